import { createHost } from "nibhost";
import { attachCanvas } from "nibhost/web";
import vine from "./vine.ts";

const { brush, color, size, undo, redo, save } = document.querySelector("form").elements;

// The scale gives the picture one pixel for each of the screen's, so that it is sharp.
const host = await createHost({
  width: 760,
  height: 500,
  scale: devicePixelRatio,
  plugins: [vine],
});

attachCanvas(host, document.querySelector("canvas"), {
  onRepaint() {
    undo.disabled = !host.canUndo;
    redo.disabled = !host.canRedo;
  },
});

async function applySettings() {
  host.setColor(color.value);
  await host.setBrush(brush.value, { size: size.valueAsNumber });
}

async function savePicture() {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(
    new Blob([await host.encode("png")], { type: "image/png" }),
  );
  link.download = "sketch.png";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function onKey(event) {
  const key = event.key.toLowerCase();
  const action = { z: event.shiftKey ? redo : undo, y: redo, s: save }[key];
  if (!action || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  action.onclick();
}

undo.onclick = () => host.undo();
redo.onclick = () => host.redo();
save.onclick = savePicture;
document.addEventListener("input", applySettings);
document.addEventListener("keydown", onKey);
await applySettings();
document.querySelector("main").ariaBusy = "false";
