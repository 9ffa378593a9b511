import { assert, assertEquals, assertGreater, assertLess, assertLessOrEqual, assertMatch } from "@std/assert";
import { readImage } from "nibhost";
import { keys, painter } from "../live/controls.ts";
import { eventually } from "../live/helpers.ts";
import { MYB, preset, SIZE, zigzag } from "../presets/support.ts";
import { fixture, ink, largestDifference, ROOT, tempFolder, testWith } from "../support/mod.ts";
import { startBrowser, unpacked, write } from "./support.ts";

const ODD = `a <b> & "c" ]]> </script><!-- {{ title }} $& \n<img src=x onerror="document.title='run'">`;

/** A project whose script uses its own modules, a package, a plugin with a texture, a preset and a picture. */
const PROJECT = {
  "package.json": '{ "type": "module", "imports": { "#lib": "./art/lib.ts" } }',
  "node_modules/twice/package.json": '{ "name": "twice", "main": "main.js" }',
  "node_modules/twice/main.js": "exports.twice = (x) => typeof process === 'object' && !process ? 0 : 2 * x;",
  "art/lib.ts": `export const offset: number = Math.random() * 9;
    export const unused = () => Deno.readTextFileSync("x");`,
  "art/tips/tip.png": Deno.readFileSync(fixture("stored/preset-1.png")),
  "art/tips/stamp.ts": `import { defineBrush, loadTexture } from "nibhost/plugin";
    const tip = await loadTexture("tip.png");
    export default defineBrush({ name: "stamp", spacing: 30, begin: () => ({ move: ({ x, y }, out) => out.dab({ x, y, radius: 15, tip }) }) });`,
  "shift.ts": `import { defineFilter } from "nibhost/plugin";
    export default defineFilter({ name: "shift", params: { by: 0 },
      begin: ({ params }) => ({ feed: (input, out) => out.emit({ ...input, x: input.x + params.by }) }) });`,
  "even.myb": MYB,
  "odd.myb": MYB.replace("1.5", "0.5"),
  "art/sketch.ts": `import { defineScript, paths, readImage } from "nibhost";
    import { twice } from "twice";
    import { offset } from "#lib";
    const start = Math.random() * 20;
    export const live = () => Deno.exit(0);
    export default defineScript({
      title: ${JSON.stringify(ODD)}, size: [160, 120], plugins: ["./tips/stamp.ts"],
      params: { lines: { default: 2, min: 1, max: 9, integer: true }, wash: true, note: ${JSON.stringify(ODD)},
        [${JSON.stringify(ODD)}]: { default: "a", choices: ["a", "</script>"], help: ${JSON.stringify(ODD)} } },
      async draw({ host, draw, random, params, seed }) {
        if (seed === "bad") throw new Error("<i>no</i> such luck");
        host.drawImage(await readImage(new URL("tips/tip.png", import.meta.url), { width: 90, height: 50 }), { x: 40, y: 60 });
        for (let i = 0; i < params.lines; i++) draw.line(start, twice(i * 5) + offset, 150, 100 * random() + Math.random());
        if (params.wash) await draw.wash(paths.circle(60, 50, 20 + 5 * Math.sin(params.note.length)), { color: "teal", size: 9 });
        await host.setBrush("stamp");
        draw.line(20, 100, 140, 100);
        await host.setBrush(Number(seed) % 2 ? "odd.myb" : "even.myb");
        draw.line(10, 10, 150, 30);
      },
    });`,
};

testWith(["browser", "firefox", "desktop"], "a published script", async (t) => {
  await using folder = await tempFolder(PROJECT);
  // The preset and the flags give whole paths, as the window and a shell may.
  Deno.writeTextFileSync(folder.path("a.preset.json"), preset({ brush: folder.path("even.myb"), color: "navy" }));
  const flags = [folder.path("art/sketch.ts"), "--brush", folder.path("a.preset.json"), "--size", "170x120"];
  flags.push(..."--plugin shift.ts --filter shift --set shift.by=4 --param lines=3".split(" "));
  const said = await write(folder, [...flags, "--seed", "2"], "sketch.html");
  await write(folder, [...flags, "--seed", "7", "--param", "lines=4"], "run.png");
  const byRun = await readImage(folder.path("run.png"));

  await t.step("is small, says what it carries, and holds no path of this machine", () => {
    assertMatch(said, /carries a.preset.json, art.tips.tip.png, even.myb, odd.myb\n/);
    assertLess(Deno.statSync(folder.path("sketch.html")).size, 500_000);
    const text = unpacked(folder.path("sketch.html"));
    assertMatch(text, /"brush":"[^"]*\/even.myb"/);
    for (const path of [folder.root.split("/").at(-1), ROOT, "/deno/npm/", "node_modules"]) {
      assert(!text.includes(path), path);
    }
  });

  for (const name of ["chromium", "firefox"]) {
    await using browser = await startBrowser(name);
    await t.step(`matches run in ${name}, and its slider draws it again`, async () => {
      const { page, picture, requests } = await browser.open(folder.path("sketch.html"), "?seed=7");
      assertGreater(largestDifference(await picture(), byRun), 50);
      await page.getByLabel("lines").press("ArrowRight");
      assertLessOrEqual(largestDifference(await picture(), byRun), 2);
      assertEquals([await page.evaluate("location.search"), requests], ["?seed=7&lines=4", []]);
    });
    if (name !== "chromium") continue;

    await t.step("keeps text as text, shows an error, and saves a PNG", async () => {
      const { page, picture, error } = await browser.open(folder.path("sketch.html"), "?seed=bad&lines=4");
      assertEquals(await error(), 'Script "sketch.ts" failed: <i>no</i> such luck');
      const texts = await page.evaluate(() => [
        ...["title", "h1", "[for=param-3]", "#param-3-help"].map((part) => document.querySelector(part).textContent),
        document.querySelector("textarea").value,
      ]);
      assertEquals([texts, await page.locator("img, b, i").count()], [Array(5).fill(ODD), 0]);
      await page.getByLabel("Seed").fill("7");
      await page.getByLabel("Seed").press("Enter");
      assertLessOrEqual(largestDifference(await picture(), byRun), 2);
      const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save PNG").click()]);
      assertEquals(download.suggestedFilename(), "sketch-7.png");
      assertLessOrEqual(largestDifference(await readImage(Deno.readFileSync(await download.path())), byRun), 2);
    });
  }
});

testWith(
  ["browser", "fonts"],
  "a page plays frames, has a 2D context, and paints a preset as the window did",
  async () => {
    await using folder = await tempFolder({
      "loop.ts": `import { defineScript } from "nibhost";
      export default defineScript({ size: [120, 60], frames: 4, fps: 20, accumulate: true, async draw({ host, frame }) {
        if (frame === 0) return (${zigzag})(host);
        await host.draw2d((context) => context.fillRect(frame * 20, 0, 10, 5));
      } });`,
    });
    await using app = await painter({ presetFolder: folder.root }, { ...SIZE, seed: 1, filters: ["symmetry"] });
    await app.window.document.apply({ do: "brush", key: "pencil", params: { size: 12 } });
    await app.window.document.apply({ do: "map", channel: "width", key: "pressure*speed@0:1,1:.3" });
    zigzag(app.host);
    const inWindow = await app.host.grab();
    await app.act(keys(["b", "ctrl"], ..."soft", "Enter"));
    await eventually(() => app.host.brush.preset !== undefined);
    await write(folder, ["loop.ts", "--brush", "soft.preset.json", "--seed", "1"], "loop.html");
    await using browser = await startBrowser("chromium");
    const paused = await browser.open(folder.path("loop.html"), "?frame=0");
    assertGreater(ink(inWindow), 10);
    assertLessOrEqual(largestDifference(await paused.picture(), inWindow), 2);
    await paused.page.getByLabel("Frame").fill("2");
    assertEquals(Math.round(ink(await paused.picture()) - ink(inWindow)), 100);

    const { page } = await browser.open(folder.path("loop.html"));
    for (const text of ["4 / 4", "1 / 4"]) {
      await page.waitForFunction((text) => document.querySelector("#frame-number").textContent === text, text);
    }
  },
);
