// The npm package gives the same results as the source does under Deno, in every place that it runs.
import { assert, assertEquals, assertGreater, assertLessOrEqual, assertMatch } from "@std/assert";
import { readImage } from "nibhost";
import { crop } from "nibhost/testing";
import { WORKER_JOBS } from "../../src/render/cpu/control.ts";
import { ink, largestDifference, LONG, overlap, testWith } from "../support/mod.ts";
import { buildProject, RECORDINGS, runPages, runProgram, serve, serveWithVite } from "./places.ts";
import { succeed } from "./support.ts";

let built, reference;
const sharedProject = () => built ??= buildProject();

Deno.test.afterAll(async () => {
  await (await built)?.[Symbol.asyncDispose]();
});

/** What the checkout's source gives. */
function expected() {
  return reference ??= sharedProject().then(async (project) => {
    await using server = serve(project.path("public"));
    return await runProgram(project, "source", "features", server.url);
  });
}

function toPicture(text) {
  return { width: 320, height: 240, data: Uint8Array.fromBase64(text) };
}

async function assertScene(text, where) {
  assertLessOrEqual(largestDifference(toPicture(text), toPicture((await expected()).scene)), 2, where);
}

/** Checks a report of `useFeatures`. The files that it encoded are read by other programs. */
async function assertFeatures(report) {
  const [wanted, project] = [await expected(), await sharedProject()];
  for (const text of [report.scene, report.sceneFromDataUrl, ...report.pictures]) await assertScene(text);
  for (const text of report.print.reopened) await assertScene(text);
  assertEquals(report.print.linearGrey, [55, 55, 55]);
  assertEquals(report.recordings, wanted.recordings);
  assertEquals(report.bundled, wanted.bundled);
  assertLessOrEqual(largestDifference(toPicture(report.textured.pixels), toPicture(wanted.textured.pixels)), 2);
  assertEquals(report.textured.stamps, 3);
  assertEquals(report.drawn, [[255, 255, 255, 255], [0, 0, 255, 255]]);
  assertEquals(report.embeddedWidth, wanted.embeddedWidth);
  assertEquals(report.plot, { gcode: wanted.plot.gcode, clips: 1 });
  assertEquals([report.userFiles.fills, report.userFiles.strokes], [wanted.userFiles.fills, 4]);
  for (const [name, amount] of Object.entries(wanted.userFiles.inks)) {
    assertLessOrEqual(Math.abs(report.userFiles.inks[name] / amount - 1), 0.02, name);
  }
  assertEquals(report.sharesClasses, true);
  assertMatch(report.missingUrl, /missing\.jsonl.*404/);

  const ffmpeg = (name) => `ffmpeg -v error -y -i ${name} read.png`;
  const READERS = {
    png: [ffmpeg("a.png"), 0.999],
    jpeg: [ffmpeg("a.jpeg"), 0.85],
    webp: [ffmpeg("a.webp"), 0.85],
    svg: ["rsvg-convert -w 320 -h 240 a.svg -o read.png", 0.6],
    pdf: ["pdftoppm -r 96 -png -singlefile a.pdf read", 0.6],
  };
  for (const [format, [line, least]] of Object.entries(READERS)) {
    await Deno.writeFile(project.path(`a.${format}`), Uint8Array.fromBase64(report.files[format]));
    const [program, ...args] = line.split(" ");
    await succeed(program, args, project.root);
    assertGreater(overlap(await readImage(project.path("read.png")), toPicture(wanted.scene)), least, format);
  }
}

Deno.test("the scene that the other tests compare with has every band, and the recordings have inputs", async () => {
  const { scene, recordings, bundled } = await expected();
  for (const y of [0, 60, 120, 180]) {
    assertGreater(ink(crop(toPicture(scene), { x: 0, y, width: 200, height: 60 })), 500);
  }
  assertGreater(ink(crop(toPicture(scene), { x: 220, y: 48, width: 30, height: 20 })), 5, "the smudge");
  assertEquals(Object.keys(recordings), Object.keys(RECORDINGS));
  for (const inputs of Object.values(recordings).flat()) assertGreater(inputs.length, 2);
  assertGreater(new Set(Object.values(bundled)).size, 20);
});

for (const runtime of ["node", "deno"]) {
  Deno.test(`it paints the scene under ${runtime}`, async () => {
    await assertScene((await runProgram(await sharedProject(), runtime, "scene")).scene);
  });
}

for (const runtime of ["node", "deno"]) {
  testWith(["ffmpeg", "vectors"], `under ${runtime} it reads, draws and encodes as the source does`, async () => {
    const project = await sharedProject();
    await using server = serve(project.path("public"));
    const report = await runProgram(project, runtime, "features", server.url);
    await assertFeatures(report);
    if (runtime !== "node") return;
    assertMatch(report.absent.window, /openWindow needs Deno/);
    assertMatch(report.absent.webgpu, /Node has no WebGPU/);
    // A later Node imports TypeScript.
    assertMatch(report.absent.typescript, /cannot import TypeScript|It did not fail/);
  });
}

testWith("ffmpeg", "under node it writes films", async () => {
  const project = await sharedProject();
  assertMatch((await runProgram(project, "node", "films")).withoutFfmpeg, /ffmpeg is not on the PATH/);
  const flags = "-v error -count_frames -show_entries stream=width,height,nb_read_frames -of csv=p=0".split(" ");
  for (const format of ["mp4", "webm", "gif"]) {
    assertMatch(await succeed("ffprobe", [...flags, `film.${format}`], project.root), /^320,240,3\b/);
  }
});

Deno.test("under node a worker paints, and does not keep the process alive", async () => {
  const report = JSON.parse(await (await sharedProject()).node("threads.js", `${WORKER_JOBS}`));
  assertGreater(report.jobs, 0);
  assert(report.isSame);
  assertEquals(report.endedBeforeExit, false);
});

testWith(["webgpu", "fonts"], "under deno the package has the window and webgpu", async () => {
  const { shown, scene, page } = await runProgram(await sharedProject(), "deno", "window");
  await assertScene(shown);
  await assertScene(scene);
  assertMatch(page, /<canvas/);
});

for (const [browser, group] of [["chromium", "browser"], ["firefox", "firefox"]]) {
  testWith([group, "ffmpeg", "vectors"], `a page does the same in ${browser}, by esbuild and by Vite`, async (t) => {
    const project = await sharedProject();
    await using site = serve(project.path("dist"));
    await using isolated = serve(project.path("dist"), { isolated: true });
    // The bundlers differ in the same ways in every browser, so by default Firefox tries every feature with only one.
    const triesAll = browser === "chromium" || LONG;
    await using development = triesAll ? await serveWithVite(project) : undefined;
    const [byEsbuild, byVite, plain, threaded, inDevelopment] = await runPages(project, browser, [
      [`${site.url}esbuild.html`, triesAll ? "features" : "scene"],
      [site.url, "features"],
      [site.url, "threads"],
      [isolated.url, "threads"],
      ...triesAll ? [[development.url, "features"]] : [],
    ]);

    await t.step("it reads, draws and encodes", async () => {
      await assertFeatures(byVite);
      assertEquals(byVite.relative, byVite.recordings["pen.jsonl"][0].length);
      if (!triesAll) return await assertScene(byEsbuild.scene);
      await assertFeatures(byEsbuild);
      await assertScene(inDevelopment.scene);
      assertEquals(inDevelopment.recordings, byVite.recordings);
    });
    await t.step("what it lacks fails by name", () => {
      const { window, save, video, plugin, webgpu } = byVite.absent;
      assertMatch(window, /openWindow needs Deno/);
      assertMatch(save, /a page has no files.*host\.encode/);
      assertMatch(video, /needs ffmpeg|a page has no files/);
      assertMatch(plugin, /a page has no files; import the plugin/);
      assertMatch(webgpu, /use the cpu back end/);
    });
    await t.step("a worker paints if the page is isolated, and only then", async () => {
      assertEquals([plain.jobs, plain.isSame, threaded.isSame], [0, true, true]);
      assertGreater(threaded.jobs, 0);
      for (const { scene } of [plain, threaded]) await assertScene(scene);
    });
  });
}

testWith("browser", "a page paints with webgpu where the browser has it", async () => {
  const project = await sharedProject();
  await using site = serve(project.path("dist"));
  const [{ scene, adapters }] = await runPages(project, "chromium-webgpu", [[site.url, "webgpu"]]);
  assertGreater(adapters.length, 0);
  await assertScene(scene);
});
