import { assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { createDice, createHost, defineBrush, defineScript, drawFrame, Drawing, InputError } from "nibhost";
import { assertInk, assertNoGesture, assertNoInk, line } from "nibhost/testing";
import { assertFailed, fixture, nibhost, tempFolder, testWith } from "../support/mod.ts";

Deno.test("a slip of the pen's user is named, with its remedy", async () => {
  await using host = await createHost({ discover: false });
  const draw = new Drawing(host);
  const cases = [
    [() => host.pen().down(1, 1, { presure: 1 }), 'did you mean "pressure"'],
    [() => host.pen().down(1, 1).lineTo(9, 9, { tiltx: 1 }), 'did you mean "tiltX"'],
    [() => host.pen().down(1, 1, 0.9), "{ pressure: 0.8 }"],
    [() => host.together(host.touch(1).down(1, 1).up()), "() =>"],
    [() => createDice(1)(20, 80), "random.range"],
    [() => draw.circle(9, 9), "radius"],
    [() => draw.layer("a", {}), "draw.layer takes a function"],
    [() => line({ x: 0, y: 0 }, { x: 9, y: 9 }, { device: "cheapPen" }), "DEVICES.cheapPen"],
  ];
  for (const [slip, words] of cases) assertThrows(slip, InputError, words);
  for (const wrong of ["a.evemu", Promise.resolve([])]) {
    await assertRejects(() => host.play(wrong), InputError, "readTrace");
  }
  await assertRejects(() => createHost({ widht: 10 }), InputError, 'did you mean "width"');
  // What only looks like one is let through.
  host.pen().down(1, 1, { t: 0, x: 1, y: 1, tool: "stylus", pressure: 1 }).up();
  assertEquals([[1, 2].map(createDice(1)).length, Array.from({ length: 2 }, createDice(1)).length], [2, 2]);
});

Deno.test("a forgotten await is told of", async () => {
  let late;
  const slips = {
    "host.setBrush": ({ host, draw }) => void (late = host.setBrush("charcoal"), draw.line(0, 0, 9, 9)),
    "draw.wash": ({ draw }) => void (late = draw.wash([[0, 0], [9, 0], [9, 9]]), draw.line(0, 0, 9, 9)),
    "draw.layer": ({ draw }) => void (late = draw.layer("a", async () => await null)),
  };
  for (const [call, draw] of Object.entries(slips)) {
    const notices = [];
    await using host = await createHost({ discover: false, onNotice: (text) => notices.push(text) });
    await assertRejects(() => drawFrame(host, defineScript({ draw })), Error, `write "await ${call}(...)"`);
    assertEquals(notices.some((text) => text.includes(`await ${call}`)), call !== "draw.layer");
    await late;
  }
});

Deno.test("an async brush is refused by name, and its rejection ends nothing", async () => {
  await using host = await createHost({ discover: false, onError() {} });
  await host.setBrush(defineBrush({ name: "late", begin: () => ({ move: () => Promise.reject(new Error("oops")) }) }));
  host.pen().down(1, 1).lineTo(9, 9).up();
  await host.flush();
  assertMatch(host.errors[0].message, /"late".*move\(\) must not be async/);
});

Deno.test("an assertion of nothing does not pass on a slip, or on a flooded canvas", async () => {
  await using host = await createHost({ width: 40, height: 40, discover: false });
  const blank = await host.grab();
  for (const place of [{ x: 1, y: 1, w: 9, h: 9 }, { x: 1, y: 1, r: 9 }, { x: 1, y: 1, width: 9 }, [1, 1], {}]) {
    assertThrows(() => assertNoInk(blank, place), InputError, "A place is");
  }
  assertThrows(() => assertNoGesture([{ name: "tap", state: "finished" }], "Tap"), Error, '"tap" finished');
  await host.setBrush("pen", { size: 200 });
  host.pen().down(20, 20, { pressure: 1 }).up();
  assertInk(await host.grab(), { x: 0, y: 0 });
});

testWith(
  "fonts",
  "the command tells a plugin's file from its key, and a filter's doing from a recording's",
  async () => {
    await using folder = await tempFolder({
      "p.ts": `import { defineBrush, defineFilter, definePlugin } from "nibhost/plugin";
      export default [
        defineBrush({ name: "dots", begin: () => ({ move: (sample, out) => out.dab({ ...sample, radius: 2 }) }) }),
        definePlugin({ kind: "brush", name: "family", keys: ["fat"], create: () => null }),
        defineFilter({ name: "mute", begin: () => ({ feed() {} }) }),
      ];`,
    });
    const run = (...args) => nibhost([...args, "-o", "a.png"], { cwd: folder.root });
    assertEquals(await run("preview", "p.ts"), { code: 0, stdout: "", stderr: "" });
    assertFailed(await run("render", fixture("spiral.dat"), "--brush", "p.ts"), 2, "is a file", "--plugin");
    assertFailed(await run("render", fixture("spiral.dat"), "--plugin", "p.ts", "--filter", "mute"), 0, "the filters");
    assertFailed(await nibhost(["test", "nope/"], { cwd: folder.root }), 2, "nope/");
  },
);
