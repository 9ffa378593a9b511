import { assert, assertEquals, assertGreater, assertNotEquals } from "@std/assert";
import { createHost, defineScript, drawFrame, readImage, toCss } from "nibhost";
import { keys, LIMIT, painter, tap } from "../live/controls.ts";
import { eventually, stroke } from "../live/helpers.ts";
import { journalPlace } from "../live/journal_helpers.ts";
import { ink, largestDifference, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { preset, SIZE, zigzag, ZIGZAG_FLAGS, zigzagRecording } from "./support.ts";

/** Opens the mapping editor, and gives a pen for it. Places on the graph are from 0 to 1, as the curve's points are. */
async function editor(app) {
  await app.act(keys("m"));
  const { x, y } = await app.part("mapping editor");
  const onGraph = ([across, up]) => [x + 189 + across * 223, y + 86 + (1 - up) * 188];
  const act = async (inputs) => void (await app.window.nextFrame(), await app.act(600, inputs));
  return {
    press: (left, top) => act(tap(x + left, y + top)),
    drag: (from, to) => act(stroke(onGraph(from), onGraph(to))),
  };
}

const mappingOf = ({ host }, channel) => host.brush.mappingChoices[channel]?.mapping;

testWith("fonts", "a pen picks factors and drags their curves, on a channel and on a param", async () => {
  await using app = await painter({}, { brush: "pen" });
  const { press, drag } = await editor(app);
  await drag([0.5, 0.2], [0.6, 0.25]);
  await drag([0, 0], [0, 0.1]);
  assertEquals(mappingOf(app, "width"), "pressure@0:0.1,0.6:0.25,1:1");
  await press(295, 55); // Multiply…
  await press(340, 99); // speed
  await press(478, 189); // Invert
  assertEquals(mappingOf(app, "width"), "pressure@0:0.1,0.6:0.25,1:1*speed@0:1,1:0");

  await press(185, 55); // The first factor
  await drag([0.6, 0.25], [1.04, 0.25]);
  assertEquals(mappingOf(app, "width"), "pressure@0:0.1,1:0.25,1:1*speed@0:1,1:0");
  await press(478, 219); // Delete point
  assertEquals(mappingOf(app, "width"), "pressure@0:0.1,1:1*speed@0:1,1:0");

  await press(60, 42 + 5 * 36 + 18); // size
  await press(220, 99); // pressure
  assertEquals(mappingOf(app, "size"), "pressure");
  assert(!await app.hasInk());
});

testWith("fonts", "a preset that the window saves paints the same under render and in a script", async () => {
  await using folder = await tempFolder({ "pen.jsonl": zigzagRecording() });
  const options = [{ presetFolder: folder.path("presets") }, {
    ...SIZE,
    seed: 1,
    filters: [["smooth", { cutoff: 5 }]],
  }];
  const path = folder.path("presets/Soft & wide.preset.json");
  await using app = await painter(...options);
  const { host, window: { document } } = app;
  await document.apply({ do: "brush", key: "pencil", params: { size: 12 } });
  await document.apply({ do: "map", channel: "width", key: "pressure*speed@0:1,1:.3", params: { max: 1 } });
  host.setColor("teal");
  zigzag(host);
  const inWindow = await host.grab();
  assertGreater(ink(inWindow), 10);

  await app.act(keys(["b", "ctrl"], ..."../x", "Enter"));
  await app.act(keys(["a", "ctrl"], ..."Soft & wide", "Enter"));
  await eventually(() => host.brush.key === path, LIMIT);
  assertEquals(folder.names(), ["pen.jsonl", "presets"]);

  const { code, stderr } = await nibhost(["render", ...ZIGZAG_FLAGS, "--brush", path, "-o", "a.png"], {
    cwd: folder.root,
  });
  assertEquals(code, 0, stderr);
  assertEquals(largestDifference(await readImage(folder.path("a.png")), inWindow), 0);
  await using other = await createHost({ ...SIZE, seed: 1, discover: false });
  await drawFrame(other, defineScript({ draw: ({ host }) => host.setBrush(path).then(() => zigzag(host)) }));
  assertEquals(largestDifference(await other.grab(), inWindow), 0);

  await saveOver(app, path);
  await using next = await painter(options[0]);
  await next.act(keys("/", ..."soft &", "Enter"));
  await eventually(() => next.host.brush.key === path, LIMIT);
  assertEquals([next.host.brush.params.size, next.host.brush.preset.brush], [20, "pencil"]);
});

/** Changes the chosen preset, and saves it over itself. */
async function saveOver(app, path) {
  await app.window.document.setParam("size", 20);
  await app.act(keys(["b", "ctrl"], "Enter"), keys("Enter"));
  await eventually(() => JSON.parse(Deno.readTextFileSync(path)).params.size === 20, LIMIT);
}

testWith("fonts", "the window sets its own mappings and colour aside while a preset is chosen", async () => {
  const text = preset({ brush: "pen", mappings: { width: "speed" }, color: "teal" });
  await using folder = await tempFolder({ "swift.preset.json": text });
  await using app = await painter({ presetFolder: folder.root }, { brush: "marker" });
  const { host, window: { document } } = app;
  const tools = () => [host.brush.mappings.width, host.brush.mappings.alpha, toCss(host.color)];
  await document.apply({ do: "map", channel: "width", key: "tilt" });
  const before = tools();
  const choosePreset = async () => {
    await app.act(keys("/", ..."swift", "Enter"));
    await eventually(() => host.brush.preset !== undefined, LIMIT);
  };

  await choosePreset();
  assertEquals(tools(), ["speed", "tangential", "#008080"]);
  await document.apply({ do: "map", channel: "alpha", key: "pressure" });
  await document.setParam("size", 9);
  await app.chooseBrush("marker");
  assertEquals(tools(), before);
  await choosePreset();
  assertEquals(tools(), ["speed", "pressure", "#008080"]);
  host.setColor("navy");
  await document.setParam("size", 11);
  assertEquals(toCss(host.color), "#000080");
});

Deno.test("a recovered drawing has its preset again, with the colour that was chosen after it", async () => {
  await using folder = await tempFolder({
    "a.preset.json": preset({ brush: "pen", params: { size: 7 }, color: "teal" }),
  });
  await using place = await journalPlace();
  await using first = await place.open();
  await first.window.document.apply({ do: "brush", key: folder.path("a.preset.json"), params: {} });
  await first.window.document.apply({ do: "color", color: "navy" });
  await first.draw(30);
  await first.close();
  await using second = await place.open({ recover: 1 });
  const { brush, color } = second.window.host;
  assertEquals([brush.key, brush.params.size, toCss(color)], [folder.path("a.preset.json"), 7, "#000080"]);
  assertNotEquals(brush.preset, undefined);
});
