import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess } from "@std/assert";
import { createHost } from "nibhost";
import { testWith } from "../support/mod.ts";
import { assertRefused, centers, paint, tap } from "./helpers.ts";
import { CORNER, FLAG, gbr, gih, isCorner, picture, png } from "./samples.ts";

const vbr = (...lines) => ["GIMP-VBR", ...lines, ""].join("\n");

Deno.test("a grey tip keeps its size and orientation, and takes the host's colour", async () => {
  const files = {
    "a.gbr": gbr(CORNER),
    "dark.png": png(picture(24, 12, (x, y) => isCorner(x, y) ? 0 : 255)),
    "opaque.PNG": png(picture(24, 12, (x, y) => [255, 255, 255, isCorner(x, y) ? 255 : 0])),
  };
  for (const [name, bytes] of Object.entries(files)) {
    const { alpha, pixel, size, params } = await paint(name, bytes, tap);
    assertEquals([params.size, size()], [24, [24, 12]], name);
    assertEquals(picture(24, 12, (x, y) => alpha(48 + x, 34 + y) > 127 ? 255 : 0), CORNER, name);
    assertEquals(pixel(60, 35), [128, 64, 32, 255], name);
  }
});

Deno.test("a colour tip keeps its colours, unless own_color is off", async () => {
  for (const [name, bytes] of [["a.gbr", gbr(FLAG)], ["a.png", png(FLAG)]]) {
    const quarters = ({ pixel }) => [pixel(54, 36), pixel(65, 36), pixel(54, 43), pixel(65, 43)];
    const own = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [0, 0, 0, 0]];
    assertEquals(quarters(await paint(name, bytes, tap)), own, name);
    const faint = await paint(name, bytes, (pen) => pen.down(60, 40).up(), { opacity: 0.5 });
    faint.pixel(65, 36).forEach((value, index) => assertAlmostEquals(value, [0, 255, 0, 128][index], 1));
    const brown = [128, 64, 32, 255];
    assertEquals(quarters(await paint(name, bytes, tap, { own_color: false })), [brown, brown, brown, own[3]], name);
  }
});

Deno.test("size and angle scale and turn a tip, and pressure does so only when it is mapped", async () => {
  assertEquals((await paint("a.gbr", gbr(CORNER), tap, { size: 48 })).size(), [48, 24]);
  const turned = await paint("a.gbr", gbr(CORNER), tap, { angle: 90 });
  assertEquals([turned.size(), turned.alpha(64, 48), turned.alpha(56, 48)], [[12, 24], 255, 0]);
  const mapped = await paint("a.gbr", gbr(CORNER), (pen, host) => {
    host.setTools({ mappings: { width: { mapping: "pressure" } } });
    pen.down(60, 40, { pressure: 0.5 }).up();
  });
  assertEquals(mapped.size(), [12, 6]);
});

Deno.test("spacing is a share of the tip's extent along the stroke, from the first dab on", async () => {
  const bar = gbr(picture(20, 6, () => 255), 200);
  const across = await paint("a.gbr", bar, (pen) => pen.down(20, 40).lineTo(110, 40).up());
  assertEquals(centers(across.row(40)), [20, 60, 100]);
  const down = await paint("a.gbr", bar, (pen) => pen.down(60, 10).lineTo(60, 50).up());
  assertEquals(centers(down.column(60)), [10, 22, 34, 46]);
});

Deno.test("dabs build up by their flow, to the stroke's opacity", async () => {
  const stroke = (pen) => pen.down(20, 40).lineTo(100, 40).up();
  const square = gbr(picture(20, 20, () => 255), 50);
  assertAlmostEquals((await paint("a.gbr", square, stroke, { flow: 0.5 })).alpha(55, 40), 191, 2);
  assertAlmostEquals((await paint("a.gbr", square, stroke, { opacity: 0.5 })).alpha(55, 40), 128, 2);
});

Deno.test("a .gbr of version 1, and a colour tip of GIMP 1, are read", async () => {
  const old = Uint8Array.from([0, 0, 0, 21, 0, 0, 0, 1, 0, 0, 0, 24, 0, 0, 0, 12, 0, 0, 0, 1, 0, ...CORNER.data]);
  const { size, params } = await paint("a.gbr", old, tap);
  assertEquals([size(), params.spacing], [[24, 12], 0.25]);
  const pattern = [0, 0, 0, 24, 0, 0, 0, 1, 0, 0, 0, 24, 0, 0, 0, 12, 0, 0, 0, 3, 71, 80, 65, 84];
  const pixmap = Uint8Array.from([...gbr(CORNER), ...pattern, ...picture(24, 12, () => [0, 200, 100]).data]);
  assertEquals((await paint("a.gbr", pixmap, tap)).pixel(60, 35), [0, 200, 100, 255]);
});

Deno.test("an image hose selects its cells as its header says", async (t) => {
  /** The cells that were stamped at some places of row 40, from 0. */
  const cells = async (count, fields, draw, places) => {
    const { alpha } = await paint("a.gih", gih(count, fields), draw);
    return places.map((x) => Math.round(alpha(x, 40) / 20) - 1);
  };
  const line = (pen) => pen.down(6, 40).lineTo(118, 40).up();
  const places = [6, 18, 30, 42, 54, 66, 78, 90, 102, 114];
  const taps = (...axes) => (pen) => axes.forEach((each, index) => pen.down(places[index], 40, each).up());
  const three = places.slice(0, 3);

  await t.step("in turn, along a stroke and from one to the next", async () => {
    for (const fields of ["", "dim:1 rank0:3 sel0:incremental"]) {
      assertEquals(await cells(3, fields, line, places), [0, 1, 2, 0, 1, 2, 0, 1, 2, 0]);
    }
    assertEquals(await cells(3, "", taps({}, {}, {}), three), [0, 1, 2]);
  });
  await t.step("at random, by the seed", async () => {
    const chosen = await cells(3, "dim:1 rank0:3 sel0:random", line, places);
    assertEquals([...new Set(chosen)].sort(), [0, 1, 2]);
    assert(chosen.some((cell, index) => cell !== index % 3));
    assertEquals(await cells(3, "dim:1 rank0:3 sel0:random", line, places), chosen);
  });
  await t.step("by direction, clockwise from up, in the first dab too", async () => {
    const draw = (pen) =>
      [[0, -2], [2, 0], [0, 2], [-2, 0]].forEach(([dx, dy], i) =>
        pen.down(places[i], 40).lineTo(places[i] + dx, 40 + dy).up()
      );
    assertEquals(await cells(4, "dim:1 rank0:4 sel0:angular", draw, places.slice(0, 4)), [0, 1, 2, 3]);
  });
  await t.step("by speed", async () => {
    const at = (speed) => (_, host) => line(host.pen({ speed }));
    const bySpeed = (speed) => cells(4, "dim:1 rank0:4 sel0:velocity", at(speed), [54]);
    assertEquals([await bySpeed(0.1), await bySpeed(3)], [[0], [3]]);
  });
  await t.step("by pressure and tilt, in several dimensions", async () => {
    const draw = taps({ pressure: 0.1, tiltX: 40 }, { pressure: 1, tiltX: -40 }, { pressure: 1, tiltX: 0 });
    assertEquals(await cells(6, "dim:2 rank0:2 sel0:pressure rank1:3 sel1:xtilt", draw, three), [2, 3, 4]);
    assertEquals(await cells(3, "dim:1 rank0:3 sel0:ytilt", taps({ tiltY: -40 }, { tiltY: 40 }), [6, 18]), [0, 2]);
  });
  await t.step("an unknown mode is told once", async () => {
    const { notices } = await paint("a.gih", gih(2, "dim:1 rank0:2 sel0:moon"), taps({}, {}));
    assertEquals(notices.map((text) => text.includes('"moon" is not known')), [true]);
  });
});

Deno.test("a .vbr has its shape, aspect ratio, hardness and angle", async () => {
  assertEquals((await paint("a.vbr", vbr("1.0", "Disc", 10, 15, 1, 1, 0), tap)).size(), [30, 30]);
  const block = await paint("a.vbr", vbr("1.5", "Block", "square", 10, 20, 2, 1, 4, 0), tap);
  assertEquals([block.size(), block.alpha(42, 36)], [[40, 10], 255]);
  // GIMP turns a tip anticlockwise, so this one rises to the right.
  const nib = await paint("a.vbr", vbr("1.0", "Nib", 10, 20, 1, 5, 45), tap);
  assertEquals([nib.alpha(70, 29), nib.alpha(70, 50)], [255, 0]);
  const star = await paint("a.vbr", vbr("1.5", "Star", "diamond", 10, 30, 3, 1, 4, 90), tap);
  assertEquals([star.alpha(60, 22), star.alpha(60, 58), star.alpha(45, 48)], [255, 0, 255]);
  const soft = await paint("a.vbr", vbr("1.0", "Soft", 10, "30,0", "0,6", 1, 0).replaceAll("\n", "\r\n"), tap);
  assertGreater(soft.alpha(60, 40), 250);
  assertAlmostEquals(soft.alpha(74, 40), 136, 6);
  assertLess(soft.alpha(88, 40), 5);
});

Deno.test("a broken or oversized GIMP brush or PNG is refused", async () => {
  const changed = (at, ...bytes) => Object.assign(gbr(CORNER), Object.fromEntries(bytes.map((b, i) => [at + i, b])));
  await assertRefused("a.gbr", "", "it is empty");
  await assertRefused("a.gbr", png(FLAG), "not a GIMP brush");
  await assertRefused("a.gbr", gbr(CORNER).subarray(0, 100), "cut short");
  await assertRefused("a.gbr", changed(8, 127), "the limit is 1 to 10000");
  await assertRefused("a.gbr", changed(19, 18), "a depth of 18");
  await assertRefused("a.gbr/more", gbr(CORNER), "it holds one brush");
  await assertRefused("a.gih", "hose\n99999999 dim:1\n", "the limit is 1 to 10000");
  await assertRefused("a.gih", gih(3, "").subarray(0, 130), "in cell 2, it is cut short");
  await assertRefused("a.vbr", vbr("2.0", "New"), 'its version is "2.0"');
  await assertRefused("a.vbr", vbr("1.0", "Huge", 10, "1e9", 1, 1, 0), "line 5 must be its radius");
  await assertRefused("a.png", "not a picture", "Cannot read the brush");
});

testWith(["gimp-brushes"], "every brush of GIMP's loads and paints, with no notice", async () => {
  const root = "/usr/share/gimp/2.0/brushes";
  const names = (folder) => [...Deno.readDirSync(folder)].map(({ name }) => `${folder}/${name}`);
  const paths = names(root).flatMap(names);
  assertGreater(paths.length, 90);
  const notices = [];
  await using host = await createHost({ width: 64, height: 48, history: 0, onNotice: (text) => notices.push(text) });
  for (const path of paths) {
    host.clear();
    await host.setBrush(path);
    host.pen().down(20, 20).lineTo(44, 30).up();
    assert((await host.grab()).data.some((value) => value < 235), path);
  }
  assertEquals([notices, host.errors], [[], []]);
});
