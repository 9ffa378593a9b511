// The page of the browser window: it sends input, and shows the pixels that come back.
const canvas = document.querySelector("canvas");
const context = canvas.getContext("2d", { alpha: false, desynchronized: true });
const socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
socket.binaryType = "arraybuffer";

const ERASER_BIT = 32;
const CONTACT_BITS = 1 | ERASER_BIT;
/** The size that the host insists on, if any. */
let exact;
/** The latest input of the pen that is near. */
let pen;
/** The mouse's buttons that are held. */
let held = 0;

function send(message) {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function sendState() {
  const scale = devicePixelRatio;
  const width = Math.round((exact?.width ?? innerWidth) * scale);
  const height = Math.round((exact?.height ?? innerHeight) * scale);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  Object.assign(canvas.style, { width: `${width / scale}px`, height: `${height / scale}px` });
  send({ state: { width, height, scale, visible: !document.hidden } });
}

function watchScale() {
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", () => {
    sendState();
    watchScale();
  }, { once: true });
}

function baseOf(event) {
  const modifiers = ["shift", "ctrl", "alt", "meta"].filter((name) => event[`${name}Key`]);
  return { t: event.timeStamp, ...modifiers.length && { modifiers } };
}

function placeOf(event) {
  return { ...baseOf(event), x: event.clientX, y: event.clientY };
}

/** A browser names no tool, so a pen that shows a wheel is an airbrush, and one that turns is an art pen. */
function penInputs(event) {
  const { type, pressure, tiltX, tiltY, twist, tangentialPressure, buttons, button } = event;
  const gone = type === "pointerleave" || type === "pointercancel";
  const was = (pen?.buttons ?? 0) & CONTACT_BITS;
  const is = gone ? 0 : buttons & CONTACT_BITS;
  const tool = tangentialPressure ? "airbrush" : twist ? "art-pen" : pen?.tool ?? "stylus";
  const input = { ...placeOf(event), kind: "pen", phase: "move", pressure, tiltX, tiltY, buttons };
  input.tool = was ? pen.tool : tool;
  input.end = (was || is) & ERASER_BIT ? "eraser" : "tip";
  if (twist || input.tool === "art-pen") input.rotation = twist;
  if (input.tool === "airbrush") input.tangential = tangentialPressure;
  const inputs = pen || gone ? [] : [{ ...input, phase: "enter", buttons: 0 }];
  if (!was !== !is) inputs.push({ ...input, phase: is ? "down" : "up", button: input.end === "eraser" ? 5 : 0 });
  else if (!gone) inputs.push(button > 0 ? { ...input, phase: "button", button } : input);
  if (gone && pen) inputs.push({ ...input, phase: "leave", buttons: 0 });
  pen = gone ? undefined : input;
  return inputs;
}

function touchInputs(event) {
  const phase = { pointerdown: "down", pointermove: "move", pointerup: "up", pointercancel: "cancel" }[event.type];
  return phase ? [{ ...placeOf(event), kind: "touch", phase, id: event.pointerId }] : [];
}

/** A second button comes as a move, so presses are told from the change in what is held. */
function mouseInputs(event) {
  if (event.type === "pointerleave") return [];
  const { buttons } = event;
  const phase = buttons === held ? "move" : buttons & ~held ? "down" : "up";
  const button = [1, 4, 2, 8, 16].findIndex((bit) => (buttons ^ held) & bit);
  held = buttons;
  return [{ ...placeOf(event), kind: "mouse", phase, buttons, ...button >= 0 && { button } }];
}

function onPointer(event) {
  if (event.type === "pointerdown" && event.isTrusted) canvas.setPointerCapture(event.pointerId);
  const coalesced = event.type === "pointermove" ? event.getCoalescedEvents?.() ?? [] : [];
  const translate = { pen: penInputs, touch: touchInputs }[event.pointerType] ?? mouseInputs;
  send({ inputs: (coalesced.length ? coalesced : [event]).flatMap(translate) });
}

function onWheel(event) {
  event.preventDefault();
  const unit = [1, 16, innerHeight][event.deltaMode];
  send({
    inputs: [{ ...placeOf(event), kind: "wheel", phase: "move", dx: event.deltaX * unit, dy: event.deltaY * unit }],
  });
}

function onKey(event) {
  if (!["F5", "F11", "F12"].includes(event.key)) event.preventDefault();
  send({ inputs: [{ ...baseOf(event), kind: "key", phase: event.type.slice(3), key: event.key }] });
}

/** Each patch is its x, y, width and height as 32-bit words, and then its pixels. */
function showPatches(buffer) {
  for (let at = 0; at < buffer.byteLength;) {
    const [x, y, width, height] = new Int32Array(buffer, at, 4);
    context.putImageData(new ImageData(new Uint8ClampedArray(buffer, at + 16, width * height * 4), width), x, y);
    at += 16 + width * height * 4;
  }
  send({ shown: true });
}

function showCursor(cursor) {
  if (!cursor) return void (canvas.style.cursor = "default");
  const { x, y, width, height, data } = cursor;
  const picture = Object.assign(document.createElement("canvas"), { width, height });
  picture.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(data), width), 0, 0);
  const scale = devicePixelRatio;
  canvas.style.cursor = `image-set(url(${picture.toDataURL()}) ${scale}x) ${x / scale} ${y / scale}, crosshair`;
}

socket.onmessage = ({ data }) => {
  if (typeof data !== "string") return showPatches(data);
  const message = JSON.parse(data);
  if ("title" in message) document.title = message.title;
  if ("cursor" in message) showCursor(message.cursor);
  if ("exact" in message) {
    exact = message.exact;
    sendState();
  }
};
socket.onclose = () => document.querySelector("p").hidden = false;

for (const type of ["down", "move", "up", "cancel", "leave"]) canvas.addEventListener(`pointer${type}`, onPointer);
canvas.addEventListener("wheel", onWheel, { passive: false });
canvas.addEventListener("contextmenu", (event) => event.preventDefault());
for (const type of ["keydown", "keyup"]) addEventListener(type, onKey);
// Space drags the view, and its release would go to another window.
addEventListener("blur", (event) => send({ inputs: [{ ...baseOf(event), kind: "key", phase: "up", key: " " }] }));
addEventListener("resize", sendState);
document.addEventListener("visibilitychange", sendState);
watchScale();
