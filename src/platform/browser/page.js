// The script of the window that opens in a browser. It sends events to the server, and shows the pixels that come back.
const canvas = document.querySelector("canvas");
const context = canvas.getContext("2d", { alpha: false, desynchronized: true });
/** An unseen text field, which has the focus. Browsers compose dead keys and run input methods only in such a field. */
const field = document.querySelector("textarea");
const socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
socket.binaryType = "arraybuffer";

/** The fields of a pointer event that the server converts to inputs, beside its time and position. */
const POINTER_FIELDS = ["type", "pointerType", "pointerId", "buttons"];
const AXES = ["pressure", "tiltX", "tiltY", "altitudeAngle", "azimuthAngle", "twist", "tangentialPressure"];

/** What the keys that are not letters type on a US keyboard, without Shift and with it, by their `code`. */
const US_SIGNS = {
  ...Object.fromEntries([...")!@#$%^&*("].map((sign, digit) => [`Digit${digit}`, `${digit}${sign}`])),
  ...{ Backquote: "`~", Minus: "-_", Equal: "=+", BracketLeft: "[{", BracketRight: "]}", Backslash: "\\|" },
  ...{ Semicolon: ";:", Quote: `'"`, Comma: ",<", Period: ".>", Slash: "/?" },
};
/** The `keyCode` of a key that an input method has taken. */
const COMPOSING = 229;
/** The code of a socket that the server did not close, as when nibhost crashed or was killed. */
const CONNECTION_LOST = 1006;

/** The input of each key that is down, by its `code`. */
const heldKeys = new Map();
/** A press of the paste shortcut, which is sent after the text that it pastes. */
let pasteKey;
/** The size that the canvas must have, if it is not to fill the page. */
let exactSize;

function send(message) {
  if (!("clipboard" in message)) sendPasteKey();
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function sendState() {
  const scale = devicePixelRatio;
  const width = Math.round((exactSize?.width ?? innerWidth) * scale);
  const height = Math.round((exactSize?.height ?? innerHeight) * scale);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  Object.assign(canvas.style, { width: `${width / scale}px`, height: `${height / scale}px` });
  send({ state: { width, height, scale, visible: !document.hidden, fullScreen: Boolean(document.fullscreenElement) } });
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

/** What a key types in a Latin layout, if a shortcut may need that. A page cannot see the layout, only where the key is. */
function latinKeyOf({ key, code, keyCode, shiftKey }, modifiers) {
  const isCommand = modifiers.some((name) => name !== "shift");
  if (key === "Dead" ? !isCommand : [...key].length !== 1 || /[a-z]/i.test(key)) return undefined;
  // On a Mac, Option changes what every key types.
  const hasOption = modifiers.includes("alt");
  if (!hasOption && /^[ -~]$/.test(key)) return undefined;
  // `keyCode` follows a Latin layout that has moved its letters, as the German one has Y and Z.
  const letter = keyCode >= 65 && keyCode <= 90 ? String.fromCharCode(keyCode) : /^Key([A-Z])$/.exec(code)?.[1];
  if (!letter) return US_SIGNS[code]?.[Number(shiftKey)];
  // A layout that types a Latin letter here has the plain ones elsewhere.
  if (!hasOption && /^\p{Script=Latin}$/u.test(key)) return undefined;
  return shiftKey ? letter : letter.toLowerCase();
}

function keyInput(event) {
  const { key, ctrlKey, altKey } = event;
  const input = { ...timeAndModifiers(event), kind: "key", phase: event.type.slice(3), key };
  const hasAltGr = event.getModifierState("AltGraph");
  // Windows reports AltGr as Ctrl and Alt together.
  if (hasAltGr && ctrlKey && altKey) input.modifiers = input.modifiers.filter((name) => name === "shift");
  const modifiers = input.modifiers ?? [];
  const latinKey = hasAltGr && !modifiers.includes("alt") ? undefined : latinKeyOf(event, modifiers);
  return latinKey && latinKey !== key ? { ...input, latinKey } : input;
}

function onKey(event) {
  const input = keyInput(event);
  const { key, latinKey = key, phase, modifiers = [] } = input;
  if (phase === "up") heldKeys.delete(event.code);
  if (event.isComposing || (event.keyCode === COMPOSING && key !== "Dead")) return;
  if (phase === "down") heldKeys.set(event.code, input);

  const command = modifiers.includes("ctrl") || modifiers.includes("meta") ? latinKey.toLowerCase() : undefined;
  const isPaste = phase === "down" && (command === "v" || (key === "Insert" && modifiers.includes("shift")));
  const isForBrowser = isPaste || command === "r" || ["Dead", "Compose", "F5", "F12"].includes(key);
  if (!isForBrowser) event.preventDefault();
  if (!isPaste) return send({ inputs: [input] });
  sendPasteKey();
  pasteKey = input;
  setTimeout(sendPasteKey);
}

function sendPasteKey() {
  const input = pasteKey;
  pasteKey = undefined;
  if (input) send({ inputs: [input] });
}

function onPaste(event) {
  event.preventDefault();
  send({ clipboard: event.clipboardData.getData("text/plain") });
}

/** Sends the text that a dead key or an input method has put in the field, as a key for each character. */
function onComposed({ isComposing, timeStamp: t }) {
  if (isComposing || !field.value) return;
  const inputs = [...field.value].flatMap((key) => ["down", "up"].map((phase) => ({ t, kind: "key", phase, key })));
  field.value = "";
  send({ inputs });
}

/** The page will not hear the releases of the keys that are held, so they are sent now. */
function onBlur({ timeStamp: t }) {
  send({ inputs: [...heldKeys.values()].map((input) => ({ ...input, t, phase: "up" })), focusLost: true });
  heldKeys.clear();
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
  // The browser refuses these two unless the user has just pressed something.
  if ("clipboard" in message) navigator.clipboard?.writeText(message.clipboard).catch(() => {});
  if ("fullScreen" in message) {
    const change = message.fullScreen ? document.documentElement.requestFullscreen?.() : document.exitFullscreen?.();
    change?.catch(() => {});
  }
  if ("exact" in message) {
    exactSize = message.exact;
    sendState();
  }
};
socket.onclose = ({ code }) => document.getElementById(code === CONNECTION_LOST ? "lost" : "closed").hidden = false;

for (const type of ["down", "move", "up", "cancel", "leave"]) canvas.addEventListener(`pointer${type}`, onPointer);
canvas.addEventListener("lostpointercapture", onPointer);
canvas.addEventListener("wheel", onWheel, { passive: false });
canvas.addEventListener("contextmenu", (event) => event.preventDefault());
for (const type of ["keydown", "keyup"]) addEventListener(type, onKey);
for (const type of ["input", "compositionend"]) field.addEventListener(type, onComposed);
addEventListener("paste", onPaste);
addEventListener("blur", onBlur);
// A click would take the focus from the field.
addEventListener("mousedown", (event) => {
  if (event.target === canvas) event.preventDefault();
  field.focus({ preventScroll: true });
});
field.focus({ preventScroll: true });
document.addEventListener("fullscreenchange", sendState);
addEventListener("resize", sendState);
document.addEventListener("visibilitychange", sendState);
watchScale();
