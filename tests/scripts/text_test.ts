import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertRejects,
  assertThrows,
} from "@std/assert";
import { createHost, createRandom, Drawing, InputError, paths, readFont } from "nibhost";
import { ink } from "../support/mod.ts";
import { SVG_FONT } from "./svg_samples.ts";

const rounded = (all) =>
  all.map((path) => path.map((point) => point.map((value) => Math.round(value * 1e6) / 1e6 + 0)));
const write = (text, options) => paths.text(text, 100, 200, { size: 100, ...options });

Deno.test("text starts at its baseline, and grows with its size", () => {
  const { x, y, height } = paths.bounds(write("HELL"));
  assertAlmostEquals(x, 105, 10);
  assertAlmostEquals(y + height, 200, 4);
  assertAlmostEquals(height, 68, 6);
  assertAlmostEquals(paths.bounds(write("HELL", { size: 50 })).height, height / 2, 1e-9);
  const tail = paths.bounds(write("g"));
  assertGreater(tail.y + tail.height, 215);
  assertEquals([write(""), write(" \t\n")], [[], []]);
});

Deno.test("every printable ASCII character has strokes of its own", () => {
  const all = Array.from({ length: 94 }, (_, i) => String.fromCharCode(33 + i));
  assertEquals(new Set([...all, "日"].map((character) => JSON.stringify(write(character)))).size, 95);
});

Deno.test("accents are written whether or not the font has the letter, and however it is encoded", () => {
  assertEquals(write("e\u0301"), write("é"));
  const [plain, caron, below] = ["z", "ž", "ẓ"].map((letter) => write(letter));
  assertEquals([caron.slice(0, -1), below.slice(0, -1)], [plain, plain]);
  assert(caron.at(-1).every(([, y]) => y < paths.bounds(plain).y));
  assert(below.at(-1).every(([, y]) => y > 200));
  // The accent takes the place of the dot.
  assertEquals(write("ī").length, write("i").length);
  assertEquals(write("it’s… œ\u200d"), write("it's... oe"));
});

Deno.test("an SVG font has its advances, ligatures and kerning, and lines break and align", async () => {
  const font = await readFont(SVG_FONT);
  const starts = (text, options) => rounded(write(text, { font, ...options })).map(([first]) => first);
  assertEquals(rounded(write("L", { font })), [[[110, 130], [110, 200], [150, 200]]]);
  assertEquals(starts("LL l"), [[110, 130], [170, 130], [260, 130]]);
  assertEquals(starts("LT"), [[110, 130], [140, 130], [180, 130]]);
  assertEquals(starts("TTL").slice(2), [[180, 130], [230, 130]]);
  assertEquals(starts("LL", { letterSpacing: 0.1, align: "right" }), [[-20, 130], [50, 130]]);
  assertEquals(starts("L\r\nLL", { align: "center", lineHeight: 2 }), [[80, 130], [50, 330], [110, 330]]);
});

Deno.test("draw.text writes with the brush under the transform, and says once what the font lacks", async () => {
  const notices = [];
  await using host = await createHost({ width: 120, height: 50, onNotice: (text) => notices.push(text) });
  await host.setBrush("technical-pen");
  const draw = new Drawing(host).translate(10, 5);
  draw.paths(paths.text("Hi 日", 0, 35, { size: 40 }), { color: "red" });
  const expected = await host.grab();
  assertGreater(ink(expected), 200);
  host.clear();
  draw.text("Hi 日", 0, 35, { size: 40, color: "red" });
  assertEquals((await host.grab()).data, expected.data);
  draw.text("日", 0, 35);
  assertEquals(notices.map((text) => text.includes('lacks "日"')), [true]);

  assertThrows(() => draw.text("a", 0, 0, { size: -1 }), InputError, '"size" must be a number above 0');
  assertThrows(() => draw.text("a", 0, 0, { font: "Arial" }), InputError, "readFont");
  assertThrows(() => draw.text("a", 0, 0, { colour: "red" }), InputError, 'did you mean "color"');
  assertThrows(() => draw.text("a", 0), InputError, "two finite numbers");
  assertThrows(() => paths.text("@".repeat(5e4), 0, 0), InputError, "5 million points");
});

Deno.test("a broken font is refused", async () => {
  const refused = (text, words) => assertRejects(() => readFont(text), InputError, words);
  await refused("<svg><path d='M0 0h1'/></svg>", "no <font> element");
  await refused(SVG_FONT.slice(0, 200), "not valid XML");
  await refused(SVG_FONT.replace('em="100"', 'em="0"'), 'line 3: its "units-per-em" is "0"');
  await refused(SVG_FONT.replace("V0H50", "V0H"), 'line 5: the path data of its glyph "L" has a mistake');
  await refused(SVG_FONT.replace("H50", "H1e300"), "past a billion");
  await refused(SVG_FONT.replace(/ d="[^"]*"/g, ""), "no glyph with a path");
});

Deno.test("hatching by hand varies its spacing and tone about the same mean, and keeps near its shape", async () => {
  const square = paths.rect(10, 10, 100, 600);
  const lines = paths.hatch(square, { gap: 6, angle: 0, hand: 1, random: createRandom(3) });
  const rows = lines.map((line) => line[line.length >> 1][1]);
  const gaps = rows.slice(1).map((y, i) => y - rows[i]);
  assertAlmostEquals(lines.length, 100, 12);
  assert(Math.min(...gaps) < 4.5 && Math.max(...gaps) > 7.5);
  assert(lines.flat().every(([x, y]) => x > 4 && x < 116 && y > 4 && y < 616));
  assertEquals(paths.hatch(square, { hand: 0, jitter: 0.5 }), paths.hatch(square, { jitter: 0.5 }));
  assertThrows(() => paths.hatch(square, { hand: 3 }), InputError, '"hand" must be a number from 0 to 1');

  const spreadOfPressure = async (hand) => {
    const firmest = [];
    const begin = () => (firmest.push(0), { move: ({ pressure }) => firmest.push(Math.max(firmest.pop(), pressure)) });
    const plugins = [{ name: "probe", kind: "brush", keys: ["probe"], create: () => ({ begin }) }];
    await using host = await createHost({ width: 8, height: 8, plugins });
    await host.setBrush("probe");
    new Drawing(host).set({ pressure: 0.3 }).hatch(square, { gap: 12, angle: 0, hand });
    assertLess(Math.max(...firmest), 0.6);
    return Math.max(...firmest) - Math.min(...firmest);
  };
  assertEquals(await spreadOfPressure(0), 0);
  assertGreater(await spreadOfPressure(1), 0.15);
});
