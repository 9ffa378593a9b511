import { assert, assertAlmostEquals, assertEquals, assertGreater, assertNotEquals, assertRejects } from "@std/assert";
import { createHost, defineBrush, InputError, quickExp, quickLog } from "nibhost";
import { readBrushFile } from "../../plugins/brushes/mypaint/file.ts";
import { createInspectedHost, rasterOf } from "../support/parts.ts";
import { stroke } from "../raster/scenes.ts";
import { assertFailed, fixture, ink, nibhost, tempFolder } from "../support/mod.ts";

const json = (settings = {}) => JSON.stringify({ version: 3, settings });
const flat = (base_value) => ({ base_value, inputs: {} });
const EVENTS = [["move", 10, 10, 0], ["down", 20, 10, 0.5], ["move", 20, 20, 1]]
  .map(([phase, x, y, pressure], i) => ({ t: i * 10, kind: "pen", phase, x, y, pressure }));

/** The dabs that a brush file makes of three events. */
async function dabs(text, params, { act = (host) => host.send(EVENTS), ...options } = {}) {
  await using folder = await tempFolder({ "a.myb": text });
  await using host = await createHost({ vectors: true, raw: true, ...options });
  await host.setBrush(folder.path("a.myb"), params);
  await act(host);
  assertEquals(host.errors, []);
  return host.marks().flatMap(({ marks }) => marks);
}

async function parse(content) {
  await using folder = await tempFolder({ "a.myb": content });
  return readBrushFile(folder.path("a.myb"));
}

function assertDabs(actual, expected) {
  expected.forEach((values, i) => {
    const { x, y, radius, alpha } = actual[i];
    [x, y, radius, alpha].forEach((value, j) => assertAlmostEquals(value, values[j], 1e-4));
  });
}

Deno.test("the random numbers are libmypaint's", async () => {
  const hardness = { base_value: 0, inputs: { random: [[0, 0], [1, 1]] } };
  const made = await dabs(
    json({ hardness, anti_aliasing: flat(0), dabs_per_second: flat(1e5), opaque_multiply: flat(1) }),
  );
  const expected = [0.9370603463286893, 0.9654422751419376, 0.5065075899005305, 0.801557724682697];
  assertEquals([0, 1, 10, 1000].map((i) => made[i].hardness), expected.map(Math.fround));
});

Deno.test("pens that paint in turn, and brushes that wrap one another, each keep their own state", async () => {
  await using folder = await tempFolder({
    "a.myb": json({ offset_by_random: flat(1), smudge: flat(0.3), slow_tracking: flat(2) }),
    "b.myb": json({ radius_by_random: flat(0.5), dabs_per_second: flat(300) }),
  });
  const paint = async (events, wrap) => {
    await using host = await createHost({ vectors: true, raw: true });
    await host.setBrush(folder.path("a.myb"), { smudge: 0 });
    if (wrap) {
      await using other = await createHost({ raw: true });
      await other.setBrush(folder.path("b.myb"));
      const inner = host.registry.query("brush", folder.path("a.myb"));
      // An `out` of the wrapper's own, as programs have that were written before `out.dabs`.
      const through = (out) => ({ dab: (dab) => (other.pen().down(5, 5).lineTo(9, 9).up(), out.dab(dab)) });
      const begin = (context) => {
        const stroke = inner.begin(context);
        return { move: (sample, out) => stroke.move(sample, through(out)), end: stroke.end };
      };
      await host.setBrush(defineBrush({ ...inner, name: "wrapper", begin }), { smudge: 0 });
      host.send(events);
      assertGreater(other.strokeCount, 1);
    } else host.send(events);
    assertEquals(host.errors, []);
    return host.marks().map(({ marks }) => marks.map(({ x, y, radius, alpha }) => [x, y, radius, alpha]));
  };
  const alone = await paint(EVENTS);
  assertGreater(alone.flat().length, 1);
  assertEquals(await paint(EVENTS, true), alone);
  const both = await paint(EVENTS.flatMap((event) => [{ ...event, id: 1 }, { ...event, id: 2 }]));
  assertEquals(both, [...alone, ...alone]);
});

Deno.test("the default brush makes libmypaint's dabs, with and without scatter", async () => {
  const plain = await dabs(json());
  assertEquals(
    plain.map(({ hardness, aspect, angle }) => [Math.fround(hardness), aspect, angle]),
    Array(5).fill([Math.fround(0.8), 1, -90]),
  );
  assertDabs(plain, [
    [13.6945, 10, 7.3891, 0.18473],
    [17.3891, 10, 7.3891, 0.11719],
    [20, 11.0836, 7.3891, 0.19614],
    [20, 14.7781, 7.3891, 0.30437],
    [20, 18.4726, 7.3891, 0.50102],
  ]);
  const scattered = await dabs(json(), { offset_by_random: 1, radius_by_random: 0.5 });
  assertDabs(scattered, [[13.5915, 2.2177, 3.7314, 0.18473], [13.4028, 5.3556, 15.1462, 0.02789], [
    23.9805,
    14.22,
    8.9097,
    0.1349,
  ]]);
  assertAlmostEquals(scattered[0].hardness, 0.732, 1e-4);
  assertEquals(scattered.length, 5);
});

Deno.test("a tiny dab and a pigment dab give libmypaint's pixels, within 2 of 32768", async () => {
  await using host = await createInspectedHost({ width: 128, height: 128 });
  await stroke(host, (out) => {
    out.dab({ x: 64.3, y: 64.6, radius: 1.5, hardness: 0.8, aspect: 2, angle: 30, falloff: "mypaint" });
    out.dab({ x: 10, y: 10, radius: 8, color: "blue", falloff: "mypaint" });
    out.dab({ x: 10, y: 10, radius: 8, color: "yellow", alpha: 0.5, mode: "pigment", falloff: "mypaint" });
  });
  await host.flush();
  const deep = rasterOf(host).reader.readDeep({ r: 0, g: 0, b: 0, a: 0 });
  const expected = [
    [64, 64, 3, 29807],
    [65, 64, 3, 27387],
    [63, 64, 3, 28524],
    [64, 65, 3, 29167],
    [65, 65, 3, 1197],
    [10, 10, 0, 0],
    [10, 10, 1, 7504],
    [10, 10, 2, 6743],
  ];
  for (const [x, y, channel, value] of expected) assertAlmostEquals(deep[(y * 128 + x) * 4 + channel] / 2, value, 2);
});

Deno.test("a seed replaces the library's sequence", async () => {
  const scatter = (seed) => dabs(json({ offset_by_random: flat(1) }), {}, { seed });
  assertEquals(await scatter(4), await scatter(4));
  assertNotEquals(await scatter(4), await scatter(5));
  assertNotEquals(await scatter(0), await scatter(undefined));
});

Deno.test("the host's colour replaces the brush's, and pigment is off unless the file or a param asks", async () => {
  const blue = json({ color_h: flat(2 / 3), color_s: flat(1), color_v: flat(1) });
  assertEquals((await dabs(blue))[0].color, { r: 1, g: 0, b: 0, a: 1 });
  assertEquals((await dabs(blue, { own_color: true }))[0].color, { r: 0, g: 0, b: 1, a: 1 });
  const modeOf = async (...args) => (await dabs(...args))[0].mode;
  assertEquals(await modeOf(json()), "normal");
  assertEquals(await modeOf(json(), { default_pigment: true }), "pigment");
  assertEquals(await modeOf(json(), { paint_mode: 1 }), "pigment");
  assertEquals(await modeOf(json({ paint_mode: flat(0) }), { default_pigment: true }), "normal");
});

Deno.test("a setting can be mapped", async () => {
  const made = await dabs(json(), {}, {
    async act(host) {
      await host.map("radius_logarithmic", ({ x }) => x < 100 ? 3 / 9 : 5 / 9);
      host.pen().down(10, 10).lineTo(200, 10).up();
    },
  });
  assertEquals([made[0], made.at(-1)].map(({ radius }) => Math.round(Math.log(radius))), [1, 3]);
});

Deno.test("strokes with no hovering between them are not joined", async () => {
  const made = await dabs(json(), {}, {
    act: (host) => [20, 200].forEach((y) => host.pen().down(10, y).lineTo(200, y).up()),
  });
  assertEquals([...new Set(made.map(({ y }) => y))], [20, 200]);
});

Deno.test("text files of both versions are read, with their old names", async () => {
  const second = await parse(`# mypaint brush file\r\nversion 2\r\ndescription soft%20%C3%A9\r
hardness 0.6 | pressure (0.0 -0.2), (1.0 0.3) | speed1 (0 0), (4 0.1)\r\ncolor_value 1 | random (0 0), (1 2)\r
stroke_treshold 0.1\r\nadapt_color_from_image 0.0\r\nopaque lots\r\n`);
  assertEquals(second.settings, {
    anti_aliasing: { base: 0, curves: {} },
    hardness: { base: 0.6, curves: { pressure: [[0, -0.2], [1, 0.3]], speed1: [[0, 0], [4, 0.1]] } },
    change_color_v: { base: 0.5, curves: { random: [[0, 0], [1, 1]] } },
    stroke_threshold: { base: 0.1, curves: {} },
  });
  assertEquals([second.description, second.warnings], ["soft é", [
    'line 8, the setting "opaque", has "lots" where a number belongs',
  ]]);

  const first = await parse(
    "# old\ncolor 0 255 0\nopaque 0.5 | pressure 0.5 0.2 1 0.4 0 0 0 0\npainting_time 3\nspeed 1\n",
  );
  assertEquals(first.settings.opaque, { base: 0.5, curves: { pressure: [[0, 0], [0.5, 0.2], [1, 0.4]] } });
  assertEquals([first.settings.color_h.base, first.settings.color_s.base, first.warnings], [1 / 3, 1, []]);
});

Deno.test("a file reads the same with a byte-order mark or as UTF-16, and unknown names are skipped", async () => {
  const text = json({
    opaque: { base_value: 0.3, inputs: { surfacemap_x: [[0, 0], [1, 1]], pressure: [] } },
    glitter: 7,
  });
  const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (char) => char.charCodeAt(0)).buffer);
  for (const content of [text, `\ufeff${text}`, `\n ${text}`, utf16(text), utf16(`\ufeff${text}`)]) {
    assertEquals((await parse(content)).settings, { opaque: { base: 0.3, curves: {} } });
  }
});

Deno.test("a broken file names itself and the setting", async () => {
  const curve = (points) => json({ hardness: { base_value: 1, inputs: { pressure: points } } });
  const cases = [
    ["", "empty"],
    ["<xml/>", 'starts with "{" or "#"'],
    ['{"version": 4, "settings": {}}', '"version" is 4'],
    ['{"version": 3}', '"settings"'],
    ['{"version": 3, "settings": {\n"hardness": {"base_value": 0.', 'line 2, in or after the setting "hardness"'],
    ['{"version": 3, "settings": {"hardness": {"base_value": nan, "inputs": {}}, "smudge": {}}}', '"hardness"'],
    [json({ hardness: 1 }), 'setting "hardness" must be an object'],
    [json({ hardness: flat("soft") }), 'setting "hardness" needs a number'],
    [json({ hardness: flat(1e60) }), 'setting "hardness" needs a number'],
    [json({ hardness: { base_value: 1 } }), 'setting "hardness" needs an object'],
    [curve([[0, 0]]), '"hardness" has a bad curve for "pressure"'],
    [curve([[1, 0], [0, 1]]), "x falls"],
    [curve([[0, 0], [1, null]]), "two numbers"],
    ["# text\nversion 2\nhardness soft", 'the setting "hardness"'],
  ];
  for (const [content, part] of cases) {
    const { message } = await assertRejects(() => parse(content), InputError, part);
    assert(message.includes("a.myb"), message);
  }
});

Deno.test("the command finds a user's brush by key or by path, and exits 2 on a broken one", async () => {
  await using folder = await tempFolder({
    "data/mypaint/brushes/own/soft.myb": json(),
    "bad.myb": json({ smudge: flat([]) }),
  });
  const options = { cwd: folder.root, env: { XDG_DATA_HOME: folder.path("data") } };
  const render = (brush) => nibhost(["render", fixture("spiral.dat"), "--brush", brush, "-o", "a.png"], options);
  for (const brush of ["mypaint/own/soft", "data/mypaint/brushes/own/soft.myb"]) {
    assertEquals((await render(brush)).code, 0);
  }
  await using host = await createHost();
  await host.open(folder.path("a.png"));
  assertGreater(ink(await host.grab()), 5000);
  assertFailed(await render("bad.myb"), 2, "bad.myb", '"smudge"');
  assertFailed(await render("gone.myb"), 2, "gone.myb", "no such file");
});

Deno.test("the inline functions are as exact as 32-bit numbers", () => {
  for (let x = -30; x < 30; x += 0.0137) {
    assertAlmostEquals(quickExp(x) / Math.exp(x), 1, 1e-8);
    assertAlmostEquals(quickLog(Math.exp(x)), x, 1e-8);
  }
  assertEquals([quickExp(-Infinity), quickLog(0), quickLog(1)], [0, -Infinity, 0]);
});
