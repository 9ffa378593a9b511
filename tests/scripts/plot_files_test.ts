// G-code and HPGL, as other programs read them.
import { assert, assertAlmostEquals, assertEquals, assertLess, assertMatch, assertRejects } from "@std/assert";
import Toolpath from "gcode-toolpath";
import { createHost, Drawing, mm, paths, RenderError } from "nibhost";
import { assertFailed, fixture, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { script, succeed, tool } from "./helpers.ts";
import { distanceToLines } from "./shapes.ts";

/** Draws in millimetres on a page of 100 by 50, and gives the text of a plot and the notices. */
async function plot(format, options, paint) {
  const notices = [];
  await using host = await createHost({
    width: mm(100),
    height: mm(50),
    vectors: true,
    onNotice: (text) => notices.push(text),
  });
  await host.setBrush("technical-pen");
  await paint(new Drawing(host).scale(mm(1)), host);
  return { text: new TextDecoder().decode(await host.encode(format, options)), notices };
}

/** What CNCjs's reader sees: the moves that draw, by tool. Every move across the page with the pen down must be one. */
function readGcode(text) {
  const byTool = {};
  const addLine = ({ motion, tool, units, distance }, from, to) => {
    assertEquals([units, distance], ["G21", "G90"]);
    if (from.x === to.x && from.y === to.y) return assertEquals(motion, "G0", "a vertex repeats");
    assertEquals([motion, to.z], motion === "G1" ? ["G1", 0] : ["G0", 5]);
    if (motion === "G1") (byTool[tool] ??= []).push([[from.x, from.y], [to.x, to.y]]);
  };
  new Toolpath({ addLine }).loadFromStringSync(text);
  return byTool;
}

const corner = (draw) => draw.path([[10, 10], [30, 10], [30, 40]]);

function twoDiscs(draw) {
  for (const [x, color] of [[35, "black"], [60, "red"]]) {
    const disc = paths.circle(x, 22, 20);
    draw.set({ color }).polygon(disc).hatch(disc, { gap: 4, angle: x });
  }
}

Deno.test("G-code is in absolute millimetres from the lower left, and pauses for each colour", async () => {
  const { text } = await plot("gcode", {}, (draw) => corner(draw).dot(50, 25, { color: "blue" }));
  assertEquals(
    text.split("\n").slice(1).join(" | "),
    [
      "G21 | G90 | G0 Z5",
      "; Pen 1: #ff0000 | M0 | G0 X30 Y10 | G0 Z0 | G1 X30 Y40 F3000 | G1 X10 Y40 | G0 Z5 | G0 X0 Y0",
      "; Pen 2: #0000ff | M0 | G0 X50 Y25 | G0 Z0 | G0 Z5 | G0 X0 Y0",
      "M2 | ",
    ].join(" | "),
  );
});

Deno.test("the origin may be any corner, the centre or an offset, and Y may be flipped", async () => {
  for (
    const [options, expected] of [
      [{ origin: "upper-left" }, [10, -10]],
      [{ origin: "upper-left", flipY: true }, [10, 10]],
      [{ origin: "upper-right" }, [-90, -10]],
      [{ origin: "lower-right" }, [-90, 40]],
      [{ origin: "center" }, [-40, 15]],
      [{ origin: [5, -7] }, [15, 33]],
      [{ origin: [0, 50], flipY: true }, [10, 10]],
    ]
  ) {
    const [gcode, hpgl] = await Promise.all(
      ["gcode", "hpgl"].map((format) => plot(format, options, (draw) => draw.dot(10, 10))),
    );
    assert(gcode.text.includes(`G0 X${expected[0]} Y${expected[1]}\n`), JSON.stringify(options));
    assert(hpgl.text.includes(`PU${40 * expected[0]},${40 * expected[1]};\nPD;`), JSON.stringify(options));
  }
});

testWith(["hpgl"], "hp2xx and a G-code reader see the lines that were drawn, in the same pens", async () => {
  const options = { pens: ["blue", "red", "black"], metadata: { Title: 'a";PD0,0;SP5;\n(b' } };
  await using folder = await tempFolder({ "a.hpgl": (await plot("hpgl", options, twoDiscs)).text });
  const fromGcode = readGcode((await plot("gcode", { ...options, penChange: "T{pen} M6" }, twoDiscs)).text);
  const replayed = await tool("hp2xx", ..."-q -t -x0 -y0 -c1234 -m hpgl -f -".split(" "), folder.path("a.hpgl"));
  const fromHpgl = {};
  let [pen, at] = [0, undefined];
  for (const [, command, values] of replayed.matchAll(/(SP|PU|PD)([^;]+);/g)) {
    const to = values.split(",").map((value) => value / 40);
    if (command === "PD") (fromHpgl[pen] ??= []).push([at, to]);
    if (command === "SP") pen = Number(values);
    else at = to;
  }
  for (const seen of [fromGcode, fromHpgl]) {
    assertEquals(Object.keys(seen), ["2", "3"]);
    for (const [number, x] of [[3, 35], [2, 60]]) {
      const disc = paths.circle(x, 22, 20);
      const drawn = [disc, ...paths.hatch(disc, { gap: 4, angle: x })].map((line) => line.map(([x, y]) => [x, 50 - y]));
      for (const point of seen[number].flat()) assertLess(distanceToLines(drawn, point), 0.06);
      for (const point of drawn.flat()) assertLess(distanceToLines(seen[number], point), 0.06);
    }
  }
});

Deno.test("a title stays in the comments of G-code, and out of HPGL", async () => {
  const Title = `A (b) ; <c> & "d"\nG1 X99 Y99\r\nM2\u2028%\\ Ä! ~?\x18${"long ".repeat(80)}end`;
  const [plain, titled] = [await plot("gcode", {}, corner), await plot("gcode", { metadata: { Title } }, corner)];
  assertEquals(readGcode(titled.text), readGcode(plain.text));
  assert(titled.text.endsWith(plain.text));
  const comments = titled.text.slice(0, -plain.text.length).trimEnd().split("\n");
  for (const line of comments) assertMatch(line, /^; [ "->@-}]{1,200}$/);
  const stored = comments.map((line) => line.slice(2)).join("");
  assertEquals(JSON.parse(`"${stored.replaceAll('"', '\\"')}"`), `Title: ${Title}`);
  assertEquals(await plot("hpgl", { metadata: { Title } }, corner), await plot("hpgl", {}, corner));
});

Deno.test("no vertex repeats the one before, where lines join or where they are finer than the file", async () => {
  const paint = (draw) => {
    draw.line(10, 10, 20, 10).line(20, 10, 20, 20).line(20.0002, 20, 30, 20).dot(30, 20);
    draw.line(40, 40, 40.005, 40).line(40.005, 40, 50, 45);
  };
  const VERTEX = { svg: /(?<=[ML])[\d.]+ [\d.]+/g, gcode: /X\S+ Y\S+/g, hpgl: /\d+,\d+/g };
  for (const [format, pattern] of Object.entries(VERTEX)) {
    const vertices = (await plot(format, { plotter: true }, paint)).text.match(pattern);
    assert(vertices.length >= 6 && vertices.every((vertex, i) => vertex !== vertices[i - 1]), `${format}: ${vertices}`);
  }
});

Deno.test("the estimate of the time follows the feed, the corners and the lifts", async () => {
  const seconds = async (options, paint) =>
    Number(/in about (\d+) s$/.exec((await plot("hpgl", options, paint)).notices[0])[1]);
  // The frame is 240 mm long, and it takes about a second to get there and back.
  const frame = (draw) => draw.rect(10, 5, 80, 40);
  assertAlmostEquals(await seconds({ feed: 600 }, frame), 24 + 1, 1);
  assertAlmostEquals(await seconds({ feed: 300 }, frame), 48 + 1, 1);
  const zigzag = Array.from({ length: 161 }, (_, i) => [10 + i / 2, 20 + Math.SQRT2 * (i % 2)]);
  assertLess(await seconds({}, frame) + 3, await seconds({}, (draw) => draw.path(zigzag)), "both are 240 mm long");
  assertAlmostEquals(await seconds({}, (draw) => draw.stipple(paths.rect(0, 40, 10, 10), { gap: 1 })), 30 + 6, 4);
});

Deno.test("options that are wrong, or that a format has no use for, are refused", async () => {
  for (
    const [format, options, words] of [
      ["png", { pens: ["red"] }, ".svg or .gcode or .hpgl"],
      ["hpgl", { penUp: "M5" }, "use .gcode"],
      ["svg", { plotter: true, origin: "center" }, "use .gcode or .hpgl"],
      ["svg", { feed: 100 }, "--plotter"],
      ["gcode", { feed: 0 }, "millimetres a minute"],
      ["gcode", { origin: "middle" }, "lower-left"],
      ["gcode", { origin: [1, NaN] }, "X,Y"],
      ["gcode", { pens: "red" }, "a list"],
      ["gcode", { pens: ["red", "blue", "#f00"] }, "Pens 1 and 3"],
      ["gcode", { pens: ["redd"] }, "redd"],
      ["gcode", { penDown: 3 }, "M3 S90"],
    ]
  ) await assertRejects(() => plot(format, options, corner), RenderError, words);
});

Deno.test("run and render write plots, with the machine's flags", async () => {
  await using folder = await tempFolder({ "a.ts": script("size: [96, 96],", "draw.line(0, 96, 96, 0);") });
  const commands = ["--pen-up", "M5", "--pen-down", "M3 S90", "--pen-down", "G4 P0.2", "--pen-change", "T{pen} M6"];
  await succeed(
    folder,
    "run a.ts --seed 1 --feed 1500 --origin -10,2.5 -o a.gcode --pens",
    "rgb(0, 0, 0), red",
    ...commands,
  );
  const expected = "T2 M6\nG0 X-10 Y2.5\nM3 S90\nG4 P0.2\nG1 X15.4 Y27.9 F1500\nM5\n";
  assert(Deno.readTextFileSync(folder.path("a.gcode")).includes(expected));

  await succeed(folder, "render --feed 6000 -o a.hpgl", fixture("spiral.dat"));
  assertMatch(Deno.readTextFileSync(folder.path("a.hpgl")), /^IN;PA;\nVS10;\nSP1;\nPU\d+,\d+;\nPD\d+,/);
  assertFailed(await nibhost("run a.ts --origin 3 -o b.gcode".split(" "), { cwd: folder.root }), 2, "X,Y");
});
