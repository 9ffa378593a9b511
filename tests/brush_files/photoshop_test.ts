import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess, assertMatch } from "@std/assert";
import { createRegistry } from "nibhost";
import { CORPUS, testWith } from "../support/mod.ts";
import { assertRefused, centers, paint, paintWith, tap } from "./helpers.ts";
import { abr, blendMode, CORNER, cornerTip, degrees, dynamics, percent, picture, roundTip } from "./samples.ts";
import { shapeDynamics, stripes } from "./samples.ts";

const one = (fields, draw, params) => paint("a.abr", abr({ Mine: fields }), draw, params);
const line = (pen) => pen.down(10, 40, { pressure: 1 }).lineTo(110, 40).up();
const thickness = (column) => column.reduce((sum, value) => sum + value / 255, 0);

Deno.test("a sampled tip keeps its size and orientation, and is scaled, turned and flipped as its brush says", async () => {
  const shapeOf = ({ alpha }) => picture(24, 12, (x, y) => alpha(48 + x, 34 + y) > 127 ? 255 : 0);
  assertEquals(shapeOf(await one({ Brsh: cornerTip() }, tap)), CORNER);
  const flipped = await one({ Brsh: cornerTip({ flipX: true }) }, tap);
  assertEquals(shapeOf(flipped), picture(24, 12, (x, y) => CORNER.data[y * 24 + 23 - x]));
  assertEquals((await one({ Brsh: cornerTip({ Rndn: percent(50) }) }, tap, { size: 48 })).size(), [48, 12]);
  // Photoshop turns a tip anticlockwise, so the top bar goes to the left.
  const turned = await one({ Brsh: cornerTip({ Angl: degrees(90) }) }, tap);
  assertEquals([turned.size(), turned.alpha(55, 32), turned.alpha(64, 32)], [[12, 24], 255, 0]);
});

Deno.test("a round tip has its size, spacing and hardness", async () => {
  const dots = await one({ Brsh: roundTip(10, { Spcn: percent(300) }) }, line);
  assertEquals([dots.params.size, dots.size()[1], centers(dots.row(40))], [10, 10, [10, 40, 70, 100]]);
  const soft = await one({ Brsh: roundTip(40, { Hrdn: percent(0) }) }, tap);
  assertEquals([60, 70, 78].map((x) => Math.round(soft.alpha(x, 40) / 128)), [2, 1, 0]);
});

Deno.test("pressure, tilt and fade drive the size, down to its minimum", async () => {
  const sized = (control, draw) =>
    one({ Brsh: roundTip(40), ...shapeDynamics({ szVr: dynamics(control), minimumDiameter: percent(20) }) }, draw);
  const tapWith = (axes) => (pen) => pen.down(60, 40, axes).up();
  assertEquals((await sized("pressure", tapWith({ pressure: 0.5 }))).size(), [24, 24]);
  assertEquals((await sized("tilt", tap)).size(), [40, 40]);
  assertEquals((await sized("tilt", tapWith({ tiltX: 45 }))).size(), [24, 24]);
  assertAlmostEquals(thickness((await sized("fade", line)).column(90)), 8, 0.5);
});

Deno.test("a tip follows the stroke's direction from its first dab", async () => {
  const fields = { Brsh: cornerTip(), ...shapeDynamics({ angleDynamics: dynamics("direction") }) };
  const down = await one(fields, (pen) => pen.down(60, 40).lineTo(60, 45).up());
  assertEquals([down.size(), down.alpha(64, 48), down.alpha(56, 48)], [[12, 24], 255, 0]);
  assertEquals((await one(fields, tap)).size(), [24, 12]);
});

Deno.test("scatter spreads several dabs across the stroke", async () => {
  const scatter = { useScatter: true, "Cnt ": 3, countDynamics: dynamics(), scatterDynamics: dynamics("off", 1000) };
  const { size, row, column } = await one({ Brsh: roundTip(4, { Spcn: percent(500) }), ...scatter }, line);
  assertAlmostEquals(size()[1], 38, 6);
  assertEquals([thickness(row(15)), thickness(column(20))], [0, 0]);
  assertGreater(Math.max(...[10, 30, 50, 70, 90].map((x) => centers(column(x)).length)), 1);
});

Deno.test("a texture lies on the paper, with its scale, depth and inversion", async () => {
  const along = async (fields) => {
    const { alpha } = await one({ Brsh: roundTip(20), ...stripes(fields) }, line);
    return [36, 44, 52, 60].map((x) => Math.round(alpha(x, 40) / 255 * 4));
  };
  assertEquals(await along({}), [4, 0, 4, 0]);
  assertEquals(await along({ InvT: true }), [0, 4, 0, 4]);
  assertEquals(await along({ textureScale: percent(200) }), [4, 4, 0, 0]);
  assertEquals(await along({ textureDepth: percent(25) }), [4, 3, 4, 3]);
});

Deno.test("pressure drives opacity and flow, and the tool's options are kept", async () => {
  const light = (pen) => pen.down(10, 40, { pressure: 0.25 }).lineTo(110, 40).up();
  const transfer = (opVr, prVr) => ({ Brsh: roundTip(20), usePaintDynamics: true, opVr, prVr });
  assertAlmostEquals((await one(transfer(dynamics("pressure"), dynamics()), light)).alpha(60, 40), 64, 2);
  const flow = await one(transfer(dynamics(), dynamics("pressure")), light);
  assertAlmostEquals(flow.alpha(61, 40), 255 * (1 - 0.75 ** 10), 6);
  const { params } = await one({ Brsh: roundTip(20), toolOptions: { Opct: 40, flow: 70 } }, tap);
  assertEquals([params.opacity, params.flow], [0.4, 0.7]);
});

Deno.test("an airbrush builds up while the pen rests", async () => {
  const rest = (pen) => pen.down(60, 40).wait(400).up();
  const alpha = async (fields) => (await one({ Brsh: roundTip(20), ...fields }, rest, { flow: 0.1 })).alpha(60, 40);
  assertLess(await alpha({}), 30);
  assertGreater(await alpha({ "Rpt ": true }), 150);
});

Deno.test("colour dynamics vary each dab", async () => {
  const none = percent(0);
  const jitter = { "H   ": percent(50), Strt: none, Brgh: none, purity: none, clVr: dynamics() };
  const fields = { Brsh: roundTip(10, { Spcn: percent(300) }), useColorDynamics: true, ...jitter };
  const colors = ({ pixel }) => new Set([10, 40, 70, 100].map((x) => pixel(x, 40).join())).size;
  assertEquals(colors(await one({ ...fields, colorDynamicsPerTip: true }, line)), 4);
  assertEquals(colors(await one({ ...fields, colorDynamicsPerTip: false }, line)), 1);
});

Deno.test("what is left out is said once, and only for the brush that asks for it", async () => {
  const toolOptions = { "Md  ": blendMode("CBrn") };
  const set = abr({ Plain: { Brsh: roundTip(9) }, Wet: { Brsh: roundTip(9), Wtdg: true, toolOptions } });
  const twice = (pen) => [tap(pen), tap(pen)];
  assertEquals((await paint("a.abr", set, twice)).notices, []);
  const { notices } = await paint("a.abr/Wet", set, twice);
  assertEquals(notices.length, 1);
  assertMatch(notices[0], /a\.abr\/Wet: wet edges are left out; its mode "color burn" is taken as "normal"$/);
});

Deno.test("a broken Photoshop file is refused, and one with a brush of an unknown kind says so", async () => {
  const whole = abr({ Mine: { Brsh: roundTip(9) } });
  await assertRefused("a.abr", "no brushes here", "not a Photoshop brush file");
  await assertRefused("a.abr", whole.subarray(0, -40), "cut short");
  await assertRefused("a.abr", abr({ Mine: { Brsh: cornerTip({ sampledData: "other" }) } }), '"Mine" has lost its tip');
  const partly = await paint("a.abr", abr({ New: { Brsh: { class: "laser" } }, Old: { Brsh: roundTip(9) } }), tap);
  assertEquals(partly.params.size, 9);
  assertMatch(partly.notices.join(), /laser.*is skipped/);
});

testWith(["corpus"], "every brush in the public Photoshop files loads and paints", async () => {
  const registry = await createRegistry();
  const sizes = [];
  for (const name of ["simple", "tilt", "special"]) {
    const path = `${CORPUS}/abr/${name}.abr`;
    await registry.load("brush", path);
    for (const key of registry.members("brush", path)) {
      const { column, params } = await paintWith(key, line);
      assert(Math.max(...column(60)) > 60, key);
      sizes.push(params.size);
    }
  }
  assertEquals(sizes, [30, 30, 25, 36, 25, 71, 36, 9]);
});
