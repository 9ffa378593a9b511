import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { createHost, defineBrush, defineGesture, Drawing, InputError, readImage } from "nibhost";
import { assertInk, assertNoInk } from "nibhost/testing";
import { fixture, ink, nibhost, tempFolder } from "../support/mod.ts";

const SIZE = { width: 120, height: 120, seed: 1 };

/** The notices of two strokes. */
async function noticesOf(brush, act = (host) => host.pen().down(10, 10).lineTo(90, 90).up()) {
  const notices = [];
  await using host = await createHost({ ...SIZE, onNotice: (text) => notices.push(text) });
  await host.setBrush(brush);
  act(host);
  act(host);
  await host.flush();
  assertEquals(host.errors, []);
  return notices;
}

function dabbing(mark = () => {}, fields = {}, strokeFields = {}) {
  const move = (sample, out) => out.dab({ x: sample.x, y: sample.y, radius: 3, ...mark(sample) });
  return defineBrush({ name: "mine", ...fields, begin: () => ({ move, ...strokeFields }) });
}

Deno.test("each slip of a brush gets one notice, which names the brush and the remedy", async () => {
  for (
    const [brush, words] of [
      [dabbing(({ x }) => ({ color: { r: 200, g: x, b: 0 } })), /200.*0 to 1; divide by 255/],
      [dabbing(() => ({ color: { r: 0, g: 0, b: 0, a: 255 } })), /a = 255/],
      [dabbing(({ x }) => ({ alpha: 20 + x })), /alpha = 30.*0 to 1/],
      [dabbing(() => ({ hardness: 80 })), /hardness = 80/],
      [dabbing(({ x }) => ({ radius: 50 - x })), /negative radius/],
      [dabbing(() => ({ opacity: 0.5 })), /"opacity".*did you mean "alpha"/],
      [dabbing(() => ({ colour: "red" })), /"colour".*did you mean "color"/],
      [dabbing(() => ({ hardnes: 0.5 })), /did you mean "hardness"/],
      [dabbing(() => ({ rotation: 30 })), /did you mean "angle"/],
      [dabbing(undefined, { spaceing: 3 }), /"spaceing".*did you mean "spacing"/],
      [dabbing(undefined, { tail() {} }), /"tail".*belongs on the object that begin\(\) returns/],
      [dabbing(undefined, { params: { size: { default: 3, minimum: 1 } } }), /param "size".*did you mean "min"/],
      [dabbing(undefined, {}, { tial() {} }), /did you mean "tail"/],
      [dabbing(undefined, {}, { settle() {} }), /belongs beside begin/],
    ]
  ) {
    const notices = await noticesOf(brush);
    assertEquals(notices.length, 1, `${words}: ${notices}`);
    assertMatch(notices[0], /^Brush "mine": /);
    assertMatch(notices[0], words);
  }
});

Deno.test("a mistake at the end of a stroke is noticed, however many marks came before", async () => {
  const move = ({ x, y }, out) => {
    for (let i = 0; i < 700; i++) out.dab({ x, y, radius: 1 });
  };
  const end = (out) => out.dab({ x: 9, y: 9, radius: 3, opacity: 0.5 });
  assertMatch((await noticesOf(dabbing(undefined, {}, { move, end }))).join(), /"opacity"/);
});

Deno.test("a spread sample, an author's own fields and a small overshoot get no notice", async () => {
  const mark = (sample) => ({ ...sample, life: 3, vx: 1, alpha: 1.1, color: { r: 1.01, g: 0, b: 0 } });
  const act = (host) => host.pen().down(10, 10, { pressure: 1.04 }).lineTo(50, 50).up();
  assertEquals(await noticesOf(dabbing(mark, { author: "me", version: 2 }, { points: [] }), act), []);
});

Deno.test("a colour or a pressure on another scale gets one notice, wherever it is given", async () => {
  for (
    const [act, words] of [
      [(host) => host.setColor({ r: 255, g: 128, b: 0 }), /divide by 255/],
      [(host) => host.setTools({ color: { r: 0, g: 128, b: 0 } }), /divide by 255/],
      [(host) => host.setBackground({ r: 20, g: 20, b: 20 }), /divide by 255/],
      [(host) => host.pen().down(9, 9, { pressure: 512 }).lineTo(50, 9, { pressure: 900 }).up(), /pressure is over 1/],
      [(host) => new Drawing(host).path([[9, 9], [50, 9]], { pressure: 50 }), /pressure is over 1/],
    ]
  ) {
    const notices = await noticesOf("pen", act);
    assertEquals(notices.length, 1, `${act}`);
    assertMatch(notices[0], words);
  }
});

Deno.test("a tap follows its peak pressure, even if it slides a little", async () => {
  const keys = ["watercolor", "ink", "pencil", "charcoal", "pastel", "colored-pencil", "bristle", "spray"];
  const own = defineBrush({ ...dabbing(({ width }) => ({ radius: 9 * width })).create(), spacing: 5 });
  for (const brush of [...keys, "oil", "palette-knife", own]) {
    const inkOf = async (pressures, slide = 0) => {
      await using host = await createHost(SIZE);
      await host.setBrush(brush);
      host.send([...pressures, 0].map((pressure, i) => {
        const phase = i === 0 ? "down" : pressure ? "move" : "up";
        return { t: 5 * i, kind: "pen", phase, x: 60 + slide * Math.min(i, 1), y: 60, pressure };
      }));
      return ink(await host.grab());
    };
    const steady = await inkOf([0.5, 0.5, 0.5, 0.5]);
    for (const ramp of [await inkOf([0.01, 0.01, 0.2, 0.5]), await inkOf([0.01, 0.01, 0.5, 0.2, 0.05], 1.2)]) {
      assert(ramp > 0.75 * steady && ramp < 1.35 * steady, `${brush}: ${ramp} against ${steady}`);
    }
  }
});

Deno.test("hover marks have the present clip, layer and brush", async () => {
  const hovering = (name, wash) =>
    defineBrush({
      ...dabbing().create(),
      name,
      wash,
      hover: ({ x, y }, out) => [1, 2].forEach(() => out.dab({ x, y, radius: 4, alpha: 0.5 })),
    });
  await using host = await createHost({ ...SIZE, vectors: true });
  await host.setBrush(hovering("first", false));
  host.setClip([[[0, 0], [40, 0], [40, 40], [0, 40]]]);
  const pen = host.pen().down(10, 10).up();
  host.setClip(null);
  pen.hover(60, 60);
  assertInk(await host.grab(), { x: 60, y: 60 });
  host.setLayer("upper");
  await host.setBrush(hovering("second", true));
  pen.hover(100, 100);
  assertEquals(host.marks().map(({ brush, layer, wash }) => [brush, layer, wash]).at(-1), ["second", 1, true]);
  // They are still undone with the stroke before them.
  host.undo();
  for (const at of [60, 100]) assertNoInk(await host.grab(), { x: at, y: at });
});

Deno.test("with no history, a canceled finger and a stroke that a gesture takes over still go", async () => {
  await using host = await createHost({ ...SIZE, history: 0 });
  host.pen().down(10, 50).lineTo(110, 50).up().leave().wait(2000);
  const before = (await host.grab()).data;
  const finger = host.touch().down(60, 10).lineTo(60, 110);
  assertInk(await host.grab(), { x: 60, y: 100 });
  assert(!host.canUndo);
  finger.cancel();
  assertEquals((await host.grab()).data, before);

  const feed = ({ y }, out) => y > 90 && (out.trigger({}), out.consume());
  host.canvas.grabGesture(defineGesture({ name: "down-far", begin: () => ({ feed }) }), () => {});
  host.pen().down(30, 10).lineTo(30, 110).up().leave().wait(2000);
  assertEquals((await host.grab()).data, before);
  host.touch().down(90, 10).lineTo(90, 80).up();
  assert(!host.undo());
  assertInk(await host.grab(), { x: 90, y: 20 });
});

Deno.test("a brush's memory goes back with an undo and forward with a redo, or else is made afresh", async () => {
  class Open {
    points = [];
  }
  class Private {
    #points = [];
    get points() {
      return this.#points;
    }
  }
  const fields = new WeakMap();
  class Compiled {
    constructor() {
      fields.set(this, []);
    }
    get points() {
      return fields.get(this);
    }
  }
  for (
    const [memory, goesBack] of [
      [() => ({ points: [] }), true],
      [() => new Open(), true],
      [() => new (class extends Open {})(), true],
      [() => new Private(), false],
      [() => new (class extends Private {})(), false],
      [() => new Compiled(), false],
      [() => ({ points: [], started: new Date(0) }), false],
    ]
  ) {
    const seen = [];
    await using host = await createHost(SIZE);
    await host.setBrush(defineBrush({
      name: "linking",
      memory,
      begin: ({ memory: { points } }) => ({
        move({ x, y }, out) {
          seen.push(points.map(({ x }) => x));
          const from = points.at(-1) ?? { x, y };
          out.segment({ x0: from.x, y0: from.y, r0: 2, x1: x, y1: y, r1: 2 });
          points.push({ x, y });
        },
      }),
    }));
    const tap = (x, y) => host.pen().down(x, y).up().wait(500);
    for (const [x, y] of [[10, 10], [20, 10], [30, 110]]) tap(x, y);
    assert(host.undo() && host.undo() && host.redo());
    tap(110, 110);
    assertNoInk(await host.grab(), { x: 70, y: 110 });
    assertEquals(seen.at(-1), goesBack ? [10, 20] : []);
  }
});

Deno.test("render gives one picture for a seed, though a plugin calls Math.random", async () => {
  await using folder = await tempFolder({
    "dice.ts": `import { defineBrush } from "nibhost/plugin";
      const size = 3 + Math.random();
      export default defineBrush({ name: "dice", begin: () => ({
        move: ({ x, y }, out) => out.dab({ x, y, radius: size * Math.random() }),
      }) });`,
  });
  const files = [];
  for (const seed of ["1", "1", "2"]) {
    const flags = ["--plugin", "dice.ts", "--brush", "dice", "--seed", seed, "-o", "out.png"];
    assertEquals((await nibhost(["render", fixture("spiral.dat"), ...flags], { cwd: folder.root })).code, 0);
    files.push(ink(await readImage(folder.path("out.png"))));
  }
  assert(files[0] === files[1] && files[0] !== files[2], `${files}`);
});

Deno.test("a host's methods refuse null and the like with our own error, and lose nothing", async () => {
  await using host = await createHost(SIZE);
  host.pen().down(10, 10).up();
  const calls = [
    ...[null, undefined, 5, {}, { inputs: 5 }, [null]].map((recording) => ["play", recording]),
    ...["timeLapse", "map", "drawImage", "draw2d", "open", "writeTiles", "save", "repaintLastStroke"].map((name) => [
      name,
      null,
    ]),
    ["play", [], null],
    ["setClip", [5]],
    ["setLayer", "upper", null],
    ["readTiles", 5],
    ["encode", "png", null],
  ];
  for (const [name, ...args] of calls) await assertRejects(async () => await host[name](...args), InputError);
  assertInk(await host.grab(), { x: 10, y: 10 });
});
