// What a journal brings back, in windows of this process.
import { assert, assertEquals, assertLess, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { defineBrush, InputError, readImage, writeImage } from "nibhost";
import { largestDifference } from "../support/mod.ts";
import { BLUE, eventually, press, RED, WHITE } from "./helpers.ts";
import { journalPlace, version1 } from "./journal_helpers.ts";

const flecks = defineBrush({
  name: "flecks",
  params: { reach: 5 },
  begin: ({ random, params }) => ({
    move: ({ x, y }, out) => out.dab({ x, y: y + params.reach * random(), radius: 3, alpha: 0.3 }),
  }),
});
const broken = defineBrush({ name: "flecks", begin: () => assert(false, "the brush ran") });
const same = async (app, picture) => assertEquals(largestDifference(await app.window.host.grab(), picture), 0);

Deno.test("a drawing comes back exactly, whether its brush is the same, has changed or is missing", async () => {
  await using place = await journalPlace();
  const first = await place.open({}, { plugins: [flecks], seed: 3, scale: 1.5, background: "ivory" });
  const { document, host } = first.window;
  host.setLayer("upper", { mode: "multiply", opacity: 0.7 });
  await document.apply({ do: "brush", key: "flecks", params: { reach: 20 } });
  await document.apply({ do: "color", color: { r: 0, g: 0, b: 1, a: 1 } });
  for (const y of [10, 30, 50]) await first.draw(y);
  await document.apply({ do: "undo" });
  const [picture, tiles] = [await host.grab(), host.readTiles()];
  assertEquals(await place.find(), [], "a running window's journal is not offered");
  await first.close();

  for (const plugins of [[broken], [], [flecks]]) {
    await using app = await place.open({ recover: 1 }, { plugins });
    await same(app, picture);
    assertEquals(app.window.host.readTiles(), tiles);
    assertEquals(app.window.host.errors, []);
    assertMatch(
      app.said[0],
      plugins[0] === flecks ? /^Recovered 2 strokes$/ : /^Recovered 2 strokes. The brush "flecks"/,
    );
    if (plugins[0] !== flecks) {
      await app.window.document.apply({ do: "brush", key: "flecks", params: {} }).catch(() => {});
    }
    assertEquals([app.window.host.color.b, app.window.host.tools.layer], [1, "upper"]);
    if (!plugins.length) break;
  }
  assertEquals(place.folder.names().length, 2, "there is never a second copy");
});

Deno.test("planes come back with the pixels, and go with the strokes that are undone after", async () => {
  const ridge = defineBrush({
    name: "ridge",
    begin: () => ({
      move: ({ x, y }, out) =>
        out.pixels({ x, y, width: 9, height: 9 }, ({ data, plane }) => {
          if (x < 100) data.fill(0.7);
          for (const name of ["height", "wet"]) plane(name).forEach((value, i, all) => all[i] = value + i / 7);
        }),
    }),
  });
  await using place = await journalPlace();
  const first = await place.open({}, { plugins: [ridge] });
  await first.window.document.apply({ do: "brush", key: "ridge", params: {} });
  const planesOf = ({ window }) =>
    window.host.readTiles().flatMap(({ x, y, planes = {} }) => Object.entries(planes).map((plane) => [x, y, plane]));
  const states = [];
  for (const y of [10, 14, 70]) states.push([await first.draw(y), planesOf(first)]);
  await first.close();

  await using app = await place.open({ recover: 1 });
  for (const [change, state] of [[undefined, 2], ["undo", 1], ["redo", 2]]) {
    if (change) await app.window.document.apply({ do: change });
    await same(app, states[state][0]);
    assertEquals(planesOf(app), states[state][1]);
  }
  assertEquals(states[2][1].length, 16);
});

Deno.test("after a recovery the tools, the random numbers, undo and redo go on as they would have", async () => {
  await using place = await journalPlace();
  await using other = await journalPlace();
  const [cut, whole] = [await place.open({}, { plugins: [flecks] }), await other.open({}, { plugins: [flecks] })];
  const pictures = [await whole.window.host.grab()];
  for (const app of [cut, whole]) await app.window.document.apply({ do: "brush", key: "flecks", params: { reach: 9 } });
  for (const y of [10, 14, 18, 22]) pictures.push(await whole.draw(y));
  for (const y of [10, 14]) await cut.draw(y);
  await Promise.all([cut.close(), whole.close()]);

  for (const [y, shown] of [[18, 3], [22, 4]]) {
    await using app = await place.open({ recover: 1 }, { plugins: [flecks] });
    assertEquals(largestDifference(await app.draw(y), pictures[shown]), 0);
    for (let strokes = shown - 1; strokes >= 0; strokes--) {
      await app.window.actions.run("edit.undo");
      await same(app, pictures[strokes]);
      assertEquals(app.window.document.strokes, strokes);
    }
    assert(!app.window.host.canUndo);
    for (let strokes = 1; strokes <= shown; strokes++) {
      await app.window.actions.run("edit.redo");
      await same(app, pictures[strokes]);
    }
  }
});

Deno.test("the recording of a recovered drawing has its inputs, without the strokes that were undone", async () => {
  await using place = await journalPlace();
  const first = await place.open();
  for (const y of [10, 20, 30.125, 40, 50]) await first.draw(y, { tiltX: -12.5, pressure: 0.33333, tool: "art-pen" });
  await first.window.actions.run("edit.undo");
  await first.close();

  let trace;
  const second = await place.open({ recover: 1, recording: true, saveInputs: (given) => trace = given });
  await second.window.actions.run("edit.undo");
  await second.draw(60);
  await second.close();
  const downs = trace.inputs.filter(({ phase }) => phase === "down");
  assertEquals([downs.map(({ y }) => y), trace.inputs.length], [[10, 20, 30.125, 60], 48]);
  assertEquals([downs[2].tiltX, downs[2].pressure, downs[2].tool, downs[3].tool], [
    -12.5,
    0.33333,
    "art-pen",
    undefined,
  ]);
  assert(trace.inputs.every(({ t }, i) => !i || t >= trace.inputs[i - 1].t));
});

Deno.test("the journal is compacted as it grows, and stays whole", async () => {
  await using place = await journalPlace();
  const first = await place.open();
  await first.window.document.apply({ do: "brush", key: "spray", params: { size: 80 } });
  let picture;
  for (let i = 0; i < 150; i++) picture = await first.draw(20 + i % 60, { pressure: 0.2 });
  await first.close();
  // Each stroke changes eight tiles of noise, some 100 KB.
  assertLess(Deno.statSync(place.file(".picture")).size, 6e6);
  await using app = await place.open({ recover: 1 });
  await same(app, picture);
  assertEquals(app.said, ["Recovered 150 strokes"]);
});

Deno.test("all that precedes damage comes back, the rest is named, and the damaged file is kept", async () => {
  await using place = await journalPlace();
  const first = await place.open();
  const pictures = [];
  for (const y of [10, 30, 50, 70, 90]) pictures.push(await first.draw(y));
  await first.close();
  const whole = Deno.readFileSync(place.file(".picture"));
  const third = new TextDecoder("latin1").decode(whole).indexOf('"strokes":3');

  Deno.writeFileSync(place.file(".picture"), whole.subarray(0, third));
  {
    await using app = await place.open({ recover: 1 });
    await same(app, pictures[1]);
    assertEquals(app.said, ["Recovered 2 strokes"], "a record that a crash cut short is no damage");
  }
  Deno.writeFileSync(place.file(".picture"), whole.with(third, 0));
  const app = await place.open({ recover: 1 });
  await same(app, pictures[1]);
  assertMatch(app.said[0], /^Recovered 2 strokes, but not the whole drawing.* the 3 strokes after could not be read/);
  const picture = await app.draw(95);
  await app.close();
  assertEquals(Deno.readFileSync(place.file(".damaged")), whole.with(third, 0));
  await using again = await place.open({ recover: 1 });
  await same(again, picture);
});

Deno.test("every unsaved drawing can be reached, and only one window gets each", async () => {
  await using place = await journalPlace();
  for (const strokes of [1, 2, 3]) {
    await using app = await place.open();
    for (let i = 0; i < strokes; i++) await app.draw(10 + 20 * i);
  }
  assertEquals((await place.find()).map(({ strokes }) => strokes), [3, 2, 1]);
  await assertRejects(() => place.open({ recover: 4 }), InputError, "no unsaved drawing 4");
  await using bare = await place.open({ recover: 3 });
  assertEquals(bare.said, ["Recovered 1 stroke"]);

  await using full = await place.open({ bare: false, width: 900, height: 640 });
  for (const key of ["Escape", "Enter"]) {
    full.window.take({}, press(key));
    await full.window.inputs.catchUp();
  }
  await eventually(() => full.said.length > 0);
  assertEquals(full.said, ["Recovered 2 strokes"]);
  assertEquals((await place.find()).map(({ strokes }) => strokes), [3]);
});

Deno.test("a repaint after a save is unsaved work, and the drawing still knows its file", async () => {
  await using place = await journalPlace();
  const path = place.folder.path("mine.png");
  const first = await place.open();
  await first.draw(50);
  await first.window.document.save(path);
  assert(!first.window.document.unsaved);
  await first.window.document.apply({ do: "color", color: { r: 0, g: 0, b: 1, a: 1 } });
  await first.window.actions.run("brush.repaint");
  await first.close();

  const second = await place.open({ recover: 1 });
  await second.window.actions.run("edit.undo");
  assertEquals((await second.window.host.grab()).pixel(100, 50), WHITE);
  await second.window.actions.run("edit.redo");
  await second.window.actions.run("file.save");
  await second.close();
  assertEquals([(await readImage(path)).pixel(100, 50), place.folder.names()], [BLUE, ["mine.png"]]);
});

Deno.test("a picture that was opened is saved to its own file, but not at another size without a question", async () => {
  await using place = await journalPlace();
  await using app = await place.open();
  const [fitting, small] = ["a.png", "small.png"].map(place.folder.path);
  await app.window.host.save(fitting);
  await writeImage(small, { width: 1, height: 1, data: Uint8Array.of(0, 0, 255, 255) });
  await app.window.document.restart(fitting);
  await app.draw(50);
  await app.window.actions.run("file.save");
  assertEquals((await readImage(fitting)).pixel(100, 50), RED);

  await app.window.document.restart(small);
  await assertRejects(
    () => app.window.actions.run("file.save"),
    InputError,
    "small.png is 1x1, and would become 200x100",
  );
  assertEquals((await readImage(small)).width, 1);
});

Deno.test("strokes that are too old to undo are still unsaved when the rest are undone", async () => {
  await using place = await journalPlace();
  await using app = await place.open({}, { history: 0.5 });
  for (let y = 5; y < 100; y += 5) await app.draw(y);
  while (app.window.host.canUndo) await app.window.actions.run("edit.undo");
  assertEquals([(await app.window.host.grab()).pixel(100, 5), app.window.document.unsaved], [RED, true]);
});

Deno.test("an output that fails at the end keeps the journal, and the other output is still written", async () => {
  await using place = await journalPlace();
  const output = place.folder.path("out.png");
  const first = await place.open({ output, recording: true, saveInputs: () => Promise.reject(new Error("no room")) });
  await first.draw(50);
  await assertRejects(first.close, Error, "no room");
  assertEquals((await readImage(output)).pixel(100, 50), RED);
  await using second = await place.open({ recover: 1, recording: true });
  assertEquals(second.window.document.trace.inputs.length, 12);
});

Deno.test("saved work is not offered, and a later version's journal is named and left alone", async () => {
  const later = `{"nibhost":"journal","version":3,"width":1,"height":1,"scale":1}\n`;
  await using place = await journalPlace({
    "1.picture": later,
    "2.jsonl": later,
    "3.jsonl": version1([9, { do: "saved" }]),
  });
  const warnings = [];
  assertEquals(await place.find((text) => warnings.push(text)), []);
  assertEquals([warnings.length, place.folder.names()], [2, ["1.picture", "2.jsonl"]]);
  assertStringIncludes(warnings[0], "a later version");
});

Deno.test("a journal that cannot be written says so once, and catches up when it can", async () => {
  await using place = await journalPlace({ blocked: "" });
  const journalFolder = place.folder.path("blocked/journals");
  const first = await place.open({ journalFolder });
  await first.draw(10);
  await eventually(() => first.window.status.error?.startsWith("Cannot keep a journal") === true);
  const picture = await first.draw(50);
  Deno.removeSync(place.folder.path("blocked"));
  await eventually(() => first.window.status.error === undefined);
  assertEquals(first.said.length, 2);
  await first.close();
  await using second = await place.open({ journalFolder, recover: 1 });
  await same(second, picture);
});

Deno.test("a journal of version 1 is replaced only by a whole successor, and its count leaves out what was undone", async () => {
  const mine = { do: "brush", key: "flecks", params: {} };
  await using place = await journalPlace({ "1.jsonl": version1([10, 30, { do: "undo" }, mine, 50]) + '{"do":"inp' });
  assertEquals((await place.find()).map(({ strokes }) => strokes), [2]);
  {
    await using lacking = await place.open({ recover: 1 });
    assertMatch(lacking.said[0], /not the whole drawing. Unknown brush "flecks".* journal is kept/);
  }
  assertEquals(place.folder.names(), ["1.jsonl"], "the part is not offered as if it were the whole");
  const app = await place.open({ recover: 1 }, { plugins: [flecks] });
  const picture = await app.window.host.grab();
  assertEquals([app.said, picture.pixel(100, 10), picture.pixel(100, 30)], [["Recovered 2 strokes"], RED, WHITE]);
  await app.close();
  assertEquals((await place.find()).map(({ version }) => version), [2]);
  await using again = await place.open({ recover: 1 });
  await same(again, picture);
});

Deno.test("a journal of version 1 with a damaged line gives the rest, and names the line", async () => {
  await using place = await journalPlace({ "1.jsonl": version1([10, '{"do":"input"}', "\0\0", 50]) });
  await using app = await place.open({ recover: 1 });
  const picture = await app.window.host.grab();
  assertEquals([picture.pixel(100, 10), picture.pixel(100, 50)], [RED, RED]);
  assertMatch(app.said[0], /2 lines of .*1.jsonl could not be read, from line 3/);
});

Deno.test("a long replay shows its progress, and one that is stopped writes nothing and keeps its journal", async () => {
  const strokes = Array.from({ length: 20_000 }, (_, i) => i % 100);
  await using place = await journalPlace({ "1.jsonl": version1(strokes) });
  const app = await place.open({ bare: false, width: 900, height: 640, output: place.folder.path("out.png") });
  app.window.take({}, press("Enter"));
  await eventually(() => /^Recovering: \d+%$/.test(app.window.status.notice));
  await app.close();
  assertEquals(place.folder.names(), ["1.jsonl"]);
});
