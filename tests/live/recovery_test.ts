// Crashes, hangs and full disks, in processes of their own.
import { assert, assertEquals, assertGreater, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { createHost, readImage, readTrace } from "nibhost";
import { findUnsavedDrawings } from "../../src/live/journal/unsaved.ts";
import { open } from "../../src/live/open.ts";
import { assertFailed, nibhost, ROOT, tempFolder, testWith } from "../support/mod.ts";
import { checksum, crash } from "./crashes.ts";
import { BLUE, brushSource, denoRun, desktop, eventually, offscreen, press, RED, stroke, WHITE } from "./helpers.ts";

const BARE = ["live", "--bare", "--size", "600x560"];

/** Waits until the journal in a desktop's folder has this many strokes. */
function stored(place, strokes) {
  const folder = place.folder.path("state/nibhost/journals");
  const read = ({ name }) => new TextDecoder("latin1").decode(Deno.readFileSync(join(folder, name)));
  return eventually(() => [...Deno.readDirSync(folder)].some((file) => read(file).includes(`"strokes":${strokes},`)));
}

// A busy machine may hold any thread back, so the bound of a quarter of a second is left to "deno task crashes".
Deno.test("killed while drawing, saving, reloading or recovering, it comes back as a picture that it showed", async () => {
  for (const seed of [1, 2, 3, 4]) await crash(seed, 3000);
});

testWith(
  ["x11", "fonts"],
  "a killed window's drawing is offered, with its stroke in progress and its file",
  async () => {
    await using place = await desktop({ "pics/keep": "" });
    {
      await using blank = await createHost({ width: 600, height: 560 });
      await blank.save(place.folder.path("pics/a.png"));
    }
    const first = await place.start(["live", "--bare", "--open", "pics/a.png", "--color", "blue"]);
    await first.send(stroke([100, 50], [500, 50]), stroke([100, 100], [500, 100]), press("z", "ctrl"));
    const unfinished = stroke([100, 150], [500, 150]);
    await first.send(unfinished.slice(0, 7));
    await first.shows(280, 150, BLUE);
    await first.send(unfinished[7]);
    await eventually(() => {
      const folder = place.folder.path("state/nibhost/journals");
      const { name } = [...Deno.readDirSync(folder)].find(({ name }) => name.endsWith(".picture"));
      return /"down":\[[^\]]*"x":3[78]\d[^\]]*"y":1[45]/.test(Deno.readTextFileSync(join(folder, name)));
    });
    await first.stop("SIGKILL");
    await place.server.send(unfinished.slice(8));

    const bare = await place.start(["live", "--bare"]);
    assertMatch(bare.child.output, /2 strokes in a.png.*--recover brings it back/);
    assertEquals(await bare.stop(), 0);
    const { env } = denoRun(place.folder, "", []);
    assertMatch((await nibhost(["live", "--unsaved", "list"], { env })).stdout, /^1 {2}2 strokes in a.png, from /);

    const painter = await place.start(["live", "--size", "500x500"]);
    await painter.send(press("Enter"));
    await painter.says(/Recovered 2 strokes/);
    await painter.send(press("s", "ctrl"), press("Enter"));
    await painter.says(/Saved .*pics.a.png/);
    assertEquals(await painter.stop(), 0);
    const image = await readImage(place.folder.path("pics/a.png"));
    assertEquals([image.width, ...[50, 100, 150].map((y) => image.pixel(280, y))], [600, BLUE, WHITE, BLUE]);
    assertEquals([...Deno.readDirSync(place.folder.path("state/nibhost/journals"))], []);
  },
);

testWith("x11", "the strokes before a plugin hung come back, with that plugin still loaded", async () => {
  const hangs = brushSource('(() => { while (sample.y > 300); return "red"; })()');
  await using place = await desktop({ "mine.ts": hangs });
  const flags = ["--plugin", "mine.ts", "--brush", "mine"];
  const first = await place.start([...BARE, ...flags]);
  await place.server.send([...stroke([100, 50], [500, 50]), ...stroke([100, 100], [500, 100])]);
  await place.server.send(stroke([100, 400], [500, 400]));
  await stored(place, 2);
  await first.stop("SIGKILL");
  const second = await place.start([...BARE, ...flags, "--recover"]);
  for (const y of [50, 100]) await second.shows(300, y, RED);
});

testWith(["x11", "fonts"], "a drawing that is recovered over an animated script stays", async () => {
  const script = `import { defineScript } from "nibhost";
    export default defineScript({ size: [600, 560], frames: 9, fps: 60, background: "blue", draw() {} });`;
  await using place = await desktop({ "film.ts": script });
  const first = await place.start([...BARE, "--seed", "1"]);
  await first.send(stroke([100, 50], [500, 50]));
  await first.stop();
  const second = await place.start(["live", "film.ts", "--seed", "1", "-o", "out.png"]);
  await second.send(press("Enter"));
  await second.says(/film.ts is stopped[^]*Recovered 1 stroke/);
  await Deno.writeTextFile(place.folder.path("film.ts"), script.replace("blue", "lime"));
  // Many frames would have been shown by the time that this is drawn.
  for (const input of stroke([124, 256], [524, 256], {}, 60)) await second.send(input);
  assertEquals(await second.stop(), 0);
  const image = await readImage(place.folder.path("out.png"));
  assertEquals([image.pixel(300, 50), image.pixel(300, 200), image.pixel(300, 300)], [RED, RED, WHITE]);
});

testWith("x11", "outputs are tried at the start, and old ones are not replaced by blanks", async () => {
  await using place = await desktop({ "old.png": "picture", "old.jsonl": "recording" });
  for (const flag of ["-o", "--record"]) {
    const path = flag === "-o" ? "/proc/a.png" : "/proc/a.jsonl";
    assertFailed(await nibhost(["live", flag, path]), 2, `Cannot write ${path}`);
  }
  const app = await place.start([...BARE, "-o", "old.png", "--record", "old.jsonl"]);
  await app.send({ t: 0, kind: "pen", phase: "move", x: 50, y: 50 });
  assertEquals(await app.stop(), 0);
  assertMatch(app.child.output, /old.jsonl is left as it was[^]*old.png is left as it was/);
  assertEquals(["old.png", "old.jsonl"].map((name) => Deno.readTextFileSync(place.folder.path(name))), [
    "picture",
    "recording",
  ]);
  assertEquals(place.folder.names(), ["old.jsonl", "old.png"]);
});

testWith("x11", "a script's picture stores its seed and params, and its empty recording is told of", async () => {
  const script = `import { defineScript } from "nibhost";
    export default defineScript({ params: { n: 1 }, draw: ({ draw }) => draw.line(0, 0, 99, 99) });`;
  await using place = await desktop({ "s.ts": script });
  const app = await place.start([
    "live",
    "s.ts",
    "--bare",
    "--seed=7",
    "--param=n=3",
    "-o",
    "a.png",
    "--record=r.jsonl",
  ]);
  assertEquals(await app.stop(), 0);
  assertMatch(app.child.output, /not the script's own strokes[^]*r.jsonl is an empty recording/);
  assertEquals((await readTrace(place.folder.path("r.jsonl"))).inputs, []);
  await nibhost(["run", "s.ts", "--seed=7", "--param=n=3", "-o", "b.png"], { cwd: place.folder.root });
  const [live, ran] = ["a.png", "b.png"].map((name) => Deno.readTextFileSync(place.folder.path(name)));
  assertStringIncludes(live, 'Params\0{"n":3}');
  assertEquals(live, ran);
});

Deno.test("a saved plugin repaints a stroke with the stroke's own brush, and keeps undo and redo", async () => {
  await using folder = await tempFolder({ "mine.ts": brushSource('"red"') });
  const watch = [folder.path("mine.ts")];
  await using app = await offscreen({ watch }, { plugins: watch });
  const column = async () => {
    const image = await app.host.grab();
    return [20, 50, 80].map((y) => image.pixel(100, y));
  };
  await app.window.document.apply({ do: "brush", key: "mine", params: {} });
  for (const y of [20, 50, 80]) app.send(stroke([10, y], [190, y]));
  await app.window.actions.run("edit.undo");
  await app.window.document.apply({ do: "brush", key: "eraser", params: {} });
  await Deno.writeTextFile(watch[0], brushSource('"blue"'));
  await eventually(() => app.said.includes("Reloaded mine"));
  assertEquals([await column(), app.host.brush.key], [[RED, BLUE, WHITE], "eraser"]);
  app.host.redo();
  assertEquals(await column(), [RED, BLUE, RED]);
  app.host.undo();
  app.host.undo();
  assertEquals(await column(), [RED, WHITE, WHITE]);
});

Deno.test("with no room to grow, the window warns, what was stored stays whole, and recovering needs no room", async () => {
  await using folder = await tempFolder({ "mine.ts": brushSource('"red"') });
  const { args, ...options } = denoRun(folder, join(ROOT, "tests/live/programs/painter.ts"), ["7", "never-save"]);
  const journalFolder = folder.path("state/nibhost/journals");
  const isStored = ({ name }) =>
    name.endsWith(".picture") && /"strokes":[1-9]/.test(Deno.readTextFileSync(join(journalFolder, name)));
  // Each of Deno's caches is a file too, so the limit is set once the program is running.
  const child = new Deno.Command(Deno.execPath(), { args, ...options, stdout: "piped" }).spawn();
  let [text, limited] = ["", false];
  for await (const piece of child.stdout.pipeThrough(new TextDecoderStream())) {
    text += piece;
    if (!limited && (limited = (text.match(/doing drawing/g)?.length ?? 0) >= 4)) {
      // On a busy machine, the journal's thread may not have started yet.
      await eventually(() => [...Deno.readDirSync(journalFolder)].some(isStored));
      await new Deno.Command("prlimit", { args: [`--pid=${child.pid}`, "--fsize=20000"] }).output();
    }
    if (/said Cannot keep a journal[^]*doing[^]*doing[^]*doing/.test(text)) child.kill("SIGKILL");
  }
  assertEquals((await child.status).signal, "SIGKILL", text);
  assertMatch(text, /Cannot keep a journal in .*: file too large. A crash would lose the latest strokes, so save now/);

  const size = () =>
    [...Deno.readDirSync(journalFolder)].map(({ name }) => Deno.statSync(join(journalFolder, name)).size)
      .reduce((sum, bytes) => sum + bytes);
  assertEquals((await findUnsavedDrawings(journalFolder, () => assert(false))).length, 1);
  const before = size();
  await using host = await createHost({ width: 256, height: 192, discover: false });
  const window = await open(host, { window: "offscreen", journal: true, journalFolder, recover: 1, say() {} });
  assertEquals(window.status.error, undefined);
  assertStringIncludes(text, `picture ${checksum(await host.grab())}`);
  assertGreater(window.document.strokes, 0);
  await window.close();
  assertGreater(before + 3000, size());
});
