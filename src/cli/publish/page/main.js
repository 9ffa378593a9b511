// The script of a published page: it joins the controls to the player.
import { frameInAddress, readAddress, toSeed, writeAddress } from "./address.js";
import { paramControl } from "./controls.js";
import { unpackWorker } from "./drawer.js";
import { Player } from "./player.js";

/** A larger picture is not offered, since a phone cannot hold its canvas. */
const MAX_PIXELS = 16e6;

const byId = (id) => document.getElementById(id);
const settings = JSON.parse(byId("settings").textContent);
const [main, canvas] = ["main", "canvas"].map((tag) => document.querySelector(tag));

const view = {
  show(image) {
    if (canvas.width !== image.width || canvas.height !== image.height) {
      Object.assign(canvas, { width: image.width, height: image.height });
    }
    canvas.getContext("2d").putImageData(image, 0, 0);
    byId("error").hidden = true;
  },
  setBusy(isBusy) {
    main.setAttribute("aria-busy", isBusy);
    byId("progress").removeAttribute("value");
  },
  setProgress(share) {
    if (Number.isFinite(share)) byId("progress").value = share;
  },
  fail({ message }) {
    view.setBusy(false);
    Object.assign(byId("error"), { textContent: message, hidden: false });
  },
  update({ frame, frames, playing }) {
    byId("play").textContent = playing ? "Pause" : "Play";
    byId("frame").value = frame;
    byId("frame-number").textContent = `${frame + 1} / ${frames}`;
  },
};

async function start() {
  const player = new Player(await unpackWorker(byId("worker").textContent), settings, view);
  const state = readAddress(settings);
  const showParams = addParams(state, changed);

  function show() {
    byId("seed").value = state.seed;
    showParams();
    // A drawing that builds up would have to catch up with the present frame before it showed anything.
    if (settings.accumulate && player.playing) player.frame = 0;
    player.draw(state);
  }
  function changed(changes = {}) {
    writeAddress(settings, Object.assign(state, changes));
    show();
  }

  byId("seed").onchange = ({ target }) => changed({ seed: toSeed(target.value.trim() || String(state.seed)) });
  byId("shuffle").onclick = () => changed({ seed: Math.floor(Math.random() * 1e6) });
  for (const [id, step] of [["previous", -1], ["next", 1]]) {
    byId(id).onclick = () => changed({ seed: Number.isSafeInteger(state.seed) ? state.seed + step : 1 });
  }
  byId("reset").onclick = () => changed({ params: { ...settings.params } });
  byId("save").onclick = () => save(player, state);
  addScales(state, changed);
  if (settings.frames > 1) addPlayback(player);
  else byId("playback").remove();
  show();
}

/** Adds a control for each param, and returns a function that makes them show the state. */
function addParams(state, changed) {
  const controls = Object.entries(settings.specs).map(([name, spec], index) => {
    const onChange = (value) => changed({ params: { ...state.params, [name]: value } });
    return { name, ...paramControl(`param-${index}`, name, spec, settings.params[name], onChange) };
  });
  byId("params").append(...controls.map(({ row }) => row));
  byId("params").hidden = !controls.length;
  return () => {
    for (const { name, show } of controls) show(state.params[name]);
    byId("reset").disabled = controls.every(({ name }) => state.params[name] === settings.params[name]);
  };
}

function addScales(state, changed) {
  const sizeAt = (scale) => [settings.width, settings.height].map((side) => Math.max(Math.round(side * scale), 1));
  const offered = [1, 2, 4].filter((scale) => settings.width * settings.height * scale ** 2 <= MAX_PIXELS);
  for (const scale of [...new Set([...offered, settings.scale, state.scale])].sort((a, b) => a - b)) {
    byId("scale").append(new Option(`${sizeAt(scale).join(" × ")} px`, scale, false, scale === state.scale));
  }
  byId("scale").onchange = ({ target }) => changed({ scale: Number(target.value) });
}

function addPlayback(player) {
  const frame = frameInAddress(settings);
  byId("playback").hidden = false;
  byId("frame").max = settings.frames - 1;
  byId("frame").oninput = ({ target }) => player.seek(target.valueAsNumber, false);
  byId("play").onclick = () => player.seek(player.frame, !player.playing);
  player.seek(frame ?? 0, frame === undefined && !matchMedia("(prefers-reduced-motion: reduce)").matches);
}

async function save(player, { seed }) {
  const frame = settings.frames > 1 ? `-${String(player.frame).padStart(4, "0")}` : "";
  if (player.playing) player.seek(player.frame, false);
  byId("save").disabled = true;
  try {
    const href = URL.createObjectURL(await player.png());
    Object.assign(document.createElement("a"), { href, download: `${settings.name}-${seed}${frame}.png` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    if (error.name !== "AbortError") view.fail(error);
  } finally {
    byId("save").disabled = false;
  }
}

start().catch(view.fail);
