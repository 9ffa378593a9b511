import { assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { readImage } from "nibhost";
import { ROOT, testWith } from "../support/mod.ts";
import { BLUE, brushSource, desktop, eventually, press, RED, stroke, WHITE } from "./helpers.ts";

const GREEN = [0, 255, 0, 255];
const IMPORT = `import { ink } from "../lib/ink.ts";`;

/** Saves as many editors do: under another name first. */
async function save(folder, name, text) {
  await Deno.writeTextFile(folder.path(`${name}~`), text);
  await Deno.rename(folder.path(`${name}~`), folder.path(name));
}

testWith(
  ["x11", "fonts"],
  "a saved plugin repaints the last stroke; a broken one is shown and the old stays",
  async () => {
    const files = {
      "plugins/mine.ts": brushSource("ink(sample)", IMPORT),
      "lib/ink.ts": `export const ink = () => "red";`,
    };
    await using place = await desktop(files);
    const app = await place.start([
      "live",
      "--size",
      "600x560",
      "--plugin",
      "plugins",
      "--brush",
      "mine",
      "--set",
      "size=9",
    ]);
    await app.send(stroke([100, 200], [500, 200]), stroke([100, 300], [500, 300]));
    await app.shows(300, 300, RED);

    await save(place.folder, "lib/ink.ts", `export const ink = () => "blue";`);
    await app.shows(300, 307, BLUE);
    await app.shows(300, 200, RED);

    const banner = [58, 34, 38, 255];
    const faults = [
      ["\nexport const ink = (;", /ink\.ts:2\b/],
      [`\n\nexport const ink = () => { throw new Error("dry"); };`, /"mine" failed at .*ink\.ts:3: dry/],
      [`export const ink = ({ x }) => x > 400 ? x.no.such : "lime";`, /"mine" failed at .*ink\.ts:1: Cannot read/],
    ];
    for (const [index, [source, message]] of faults.entries()) {
      await save(place.folder, "lib/ink.ts", source);
      await app.says(message);
      await app.shows(30, 62, banner);
      await app.send(stroke([100, 350 + 50 * index], [500, 350 + 50 * index]));
      for (const y of [300, 350 + 50 * index]) await app.shows(300, y, BLUE);
    }

    await Deno.writeTextFile(place.folder.path("plugins/mine.ts"), brushSource(`"lime"`).replace("mine", "renamed"));
    await app.shows(300, 450, GREEN);
    await app.shows(30, 62, WHITE);
    await app.send(press("z", "ctrl"));
    await app.shows(300, 450, WHITE);
    await app.shows(300, 400, BLUE);
  },
);

testWith("x11", "mappings, filters and gestures reload too", async () => {
  const source = (width, shift, word) =>
    `import { defineFilter, defineGesture, defineMapping } from "nibhost/plugin";
    export default [
      defineMapping({ name: "flat", map: () => ${width} }),
      defineFilter({ name: "shift", begin: () => ({ feed: (i, out) => out.emit({ ...i, y: i.y + ${shift} }) }) }),
      defineGesture({ name: "lift", begin: () => ({ feed: (i, out) => i.phase === "up" && out.finish({ ${word}: 1 }) }) }),
    ];`;
  await using place = await desktop({ "all.ts": source(0.1, 0, "old") });
  const flags = ["--plugin", "all.ts", "--map", "width=flat", "--filter", "shift", "--gesture", "lift"];
  const app = await place.start(["live", "--bare", ...flags]);
  await app.send(stroke([100, 100], [400, 100]));
  await app.says(/lift finished {"old":1}/);
  await save(place.folder, "all.ts", source(1, 50, "fresh"));
  await app.shows(250, 154, RED);
  await app.shows(250, 100, WHITE);
  await app.send(stroke([100, 300], [400, 300]));
  await app.says(/lift finished {"fresh":1}/);
});

testWith("x11", "a script's frames play, and it starts again when what it imports is saved", async () => {
  const script = `import { defineScript } from "nibhost"; import { ink } from "./ink.ts";
    export default defineScript({ size: [300, 100], frames: 2, fps: 5, params: { y: 0 }, draw({ host, frame, params }) {
      host.setColor(ink());
      host.pen().down(50 + 200 * frame, params.y, { pressure: 1 }).lineTo(60 + 200 * frame, params.y).up();
    } });`;
  await using place = await desktop({ "film.ts": script, "ink.ts": `export const ink = () => "red";` });
  const app = await place.start(["live", "film.ts", "--bare", "--param", "y=50"]);
  const playsIn = async (color) => {
    for (const frame of [[WHITE, color], [color, WHITE]]) {
      await eventually(async () => {
        const image = await app.look();
        assertEquals([image.pixel(55, 50), image.pixel(255, 50)], frame, app.child.output);
      });
    }
  };
  await playsIn(RED);
  await save(place.folder, "ink.ts", `\nexport const ink = () => { throw new Error("dry"); };`);
  await app.says(/ink\.ts:2: dry/);
  await playsIn(RED);
  await save(place.folder, "ink.ts", `export const ink = () => "blue";`);
  await playsIn(BLUE);
  assertEquals(await app.stop(), 0, app.child.output);
});

testWith("x11", "the example script adds an action, and can be drawn on", async () => {
  await using place = await desktop();
  const app = await place.start(["live", join(ROOT, "examples/live/guides.ts"), "--bare", "-o", "out.png"]);
  await app.send(press("m", "ctrl"), stroke([200, 90], [400, 90]));
  assertEquals(await app.stop(), 0, app.child.output);
  assertMatch(app.child.output, /seed \d+/);
  const image = await readImage(place.folder.path("out.png"));
  const navy = [0, 0, 128, 255];
  assertEquals([image.pixel(300, 60), image.pixel(80, 30), image.pixel(300, 90)], [[173, 216, 230, 255], navy, navy]);
});

testWith("x11", "a brush that is a file reloads", async () => {
  const myb = (radius) => {
    const values = { radius_logarithmic: Math.log(radius), hardness: 1, opaque_multiply: 1, dabs_per_actual_radius: 4 };
    const settings = Object.entries(values).map(([name, base_value]) => [name, { base_value, inputs: {} }]);
    return JSON.stringify({ version: 3, settings: Object.fromEntries(settings) });
  };
  await using place = await desktop({ "mine.myb": myb(4) });
  const app = await place.start(["live", "--bare", "--brush", "mine.myb"]);
  await app.send(stroke([100, 100], [400, 100]));
  await app.shows(250, 100, RED);
  await app.shows(250, 112, WHITE);
  await save(place.folder, "mine.myb", myb(20));
  await app.shows(250, 112, RED);
});

testWith("x11", "a plugin's stray error leaves the window open, and a file that was missing is awaited", async () => {
  await using place = await desktop({ "mine.ts": brushSource(`"red"`) });
  const app = await place.start(["live", "--bare", "--plugin", "mine.ts", "--brush", "mine"]);
  await app.send(stroke([100, 200], [400, 200]));
  await save(place.folder, "mine.ts", brushSource(`"blue"`, `setTimeout(() => Promise.reject(new Error("stray")));`));
  await app.says(/stray/);
  await app.shows(200, 200, BLUE);
  await save(place.folder, "mine.ts", brushSource("ink", `import { ink } from "./later.ts";`));
  await app.says(/later\.ts/);
  await save(place.folder, "later.ts", `export const ink = "lime";`);
  await app.shows(200, 200, GREEN);
  assertEquals(await app.stop(), 0, app.child.output);
});
