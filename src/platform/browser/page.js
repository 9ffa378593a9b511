// The script of the window that opens in a browser. It sends events to the server, and shows the pixels that come back.
const canvas = document.querySelector("canvas");
const context = canvas.getContext("2d", { alpha: false, desynchronized: true });
const socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
socket.binaryType = "arraybuffer";

/** The fields of a pointer event that the server converts to inputs, beside its time and position. */
const POINTER_FIELDS = ["type", "pointerType", "pointerId", "buttons"];
const AXES = ["pressure", "tiltX", "tiltY", "altitudeAngle", "azimuthAngle", "twist", "tangentialPressure"];

/** The size that the canvas must have, if it is not to fill the page. */
let exactSize;

function send(message) {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function sendState() {
  const scale = devicePixelRatio;
  const width = Math.round((exactSize?.width ?? innerWidth) * scale);
  const height = Math.round((exactSize?.height ?? innerHeight) * scale);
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

function timeAndModifiers(event) {
  const modifiers = ["shift", "ctrl", "alt", "meta"].filter((name) => event[`${name}Key`]);
  return { t: event.timeStamp, ...modifiers.length && { modifiers } };
}

function timeAndPosition(event) {
  return { ...timeAndModifiers(event), x: event.clientX, y: event.clientY };
}

function pick(event, names) {
  return Object.fromEntries(names.map((name) => [name, event[name]]));
}

function onPointer(event) {
  if (event.type === "pointerdown" && event.isTrusted) canvas.setPointerCapture(event.pointerId);
  const coalesced = event.type === "pointermove" ? event.getCoalescedEvents?.() ?? [] : [];
  // Some browsers leave the pointer's identity out of coalesced events.
  const pointers = (coalesced.length ? coalesced : [event])
    .map((part) => ({ ...pick(event, POINTER_FIELDS), ...pick(part, AXES), ...timeAndPosition(part) }));
  send({ pointers });
}

function onWheel(event) {
  event.preventDefault();
  const unit = [1, 16, innerHeight][event.deltaMode];
  send({
    inputs: [{
      ...timeAndPosition(event),
      kind: "wheel",
      phase: "move",
      dx: event.deltaX * unit,
      dy: event.deltaY * unit,
    }],
  });
}

function onKey(event) {
  if (!["F5", "F11", "F12"].includes(event.key)) event.preventDefault();
  send({ inputs: [{ ...timeAndModifiers(event), kind: "key", phase: event.type.slice(3), key: event.key }] });
}

/** Draws a frame. Each of its patches has x, y, width and height as 32-bit integers, followed by RGBA pixels. */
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
    exactSize = message.exact;
    sendState();
  }
};
socket.onclose = () => document.querySelector("p").hidden = false;

for (const type of ["down", "move", "up", "cancel", "leave"]) canvas.addEventListener(`pointer${type}`, onPointer);
canvas.addEventListener("lostpointercapture", onPointer);
canvas.addEventListener("wheel", onWheel, { passive: false });
canvas.addEventListener("contextmenu", (event) => event.preventDefault());
for (const type of ["keydown", "keyup"]) addEventListener(type, onKey);
// Holding Space drags the view. If the page loses focus meanwhile, it never hears the release, so one is sent now.
addEventListener(
  "blur",
  (event) => send({ inputs: [{ ...timeAndModifiers(event), kind: "key", phase: "up", key: " " }] }),
);
addEventListener("resize", sendState);
document.addEventListener("visibilitychange", sendState);
watchScale();
