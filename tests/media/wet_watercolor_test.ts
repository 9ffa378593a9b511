import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess } from "@std/assert";
import { createHost, defineBrush, Drawing, paths } from "nibhost";
import { ink, largestDifference } from "../support/mod.ts";
import { paint, shrink } from "./helpers.ts";

const [YELLOW, BLUE] = ["#f2c018", "#2748a8"];
const SMALL = { width: 120, height: 100, params: { size: 40 } };

/** The dry picture that `act` leaves. It gets the host and a drawing. */
function dried(act, options) {
  return paint("wet-watercolor", async (host) => {
    await act(host, new Drawing(host, 1));
    await host.settle();
  }, { ...SMALL, ...options });
}

function band(host, color, y) {
  host.setColor(color);
  host.pen().path([[-30, y], [150, y]], { pressure: 1 });
}

/** The mean red, green and blue of a box. */
function meanOf(image, left, top, width, height) {
  const pixels = Array.from({ length: width * height }, (_, i) => image.pixel(left + i % width, top + (i / width | 0)));
  return [0, 1, 2].map((part) => pixels.reduce((sum, pixel) => sum + pixel[part], 0) / pixels.length);
}

/** Every number of the wet paint's planes. */
async function planesOf(host) {
  const copies = [];
  const area = { x: 0, y: 0, width: host.width, height: host.height };
  const copy = ({ plane }) => {
    for (const name of ["depth", "water", "red", "green", "blue", "traits"]) copies.push(...plane(`wet-${name}`));
  };
  await host.setBrush(defineBrush({ name: "reader", begin: () => ({ move: (_, out) => out.pixels(area, copy) }) }));
  host.send(["down", "up"].map((phase) => ({ t: host.now, kind: "pen", phase, x: 1, y: 1 })));
  assertGreater(copies.length, 0);
  return Float32Array.from(copies);
}

Deno.test("two wet colours that touch blend, and the same two do not once the first has dried", async () => {
  const pair = (between) =>
    dried(async (host) => {
      band(host, YELLOW, 34);
      await between(host);
      band(host, BLUE, 66);
    });
  // The blue stroke reaches up to about y = 44.
  const redAbove = (image) => meanOf(image, 0, 33, 120, 6)[0];
  const alone = await dried((host) => band(host, YELLOW, 34));
  const wet = await pair((host) => host.setBrush("wet-watercolor", { size: 41 }));
  assertLess(redAbove(wet), redAbove(alone) - 10);
  const [r, g, b] = meanOf(wet, 0, 44, 120, 8);
  assert(g > r && g > b, `they make green, not ${[r, g, b]}`);
  for (const wait of [(host) => host.settle(), (host) => host.advanceTo(host.now + 40_000)]) {
    assertAlmostEquals(redAbove(await pair(wait)), redAbove(alone), 0.5);
  }
});

Deno.test("an edge darkens as it dries, by the edge param", async () => {
  const rimOverMiddle = (image) => {
    const darkest = (x) => Math.min(...Array.from({ length: 20 }, (_, y) => image.pixel(x, 15 + y)[0]));
    const rim = Array.from({ length: 120 }, (_, x) => darkest(x)).reduce((sum, red) => sum + red) / 120;
    return meanOf(image, 0, 40, 120, 20)[0] - rim;
  };
  const stroke = (host) => band(host, BLUE, 50);
  const params = { size: 54, granulation: 0 };
  const dry = rimOverMiddle(await dried(stroke, { params }));
  assertGreater(dry, rimOverMiddle(await paint("wet-watercolor", stroke, { ...SMALL, params })) + 20);
  assertGreater(dry, rimOverMiddle(await dried(stroke, { params: { ...params, edge: 0 } })) + 15);
});

Deno.test("strokes that overlap while wet make one even wash, and over dry paint they glaze", async () => {
  const overlap = async (between) => {
    const image = await dried(async (host) => {
      band(host, BLUE, 38);
      await between(host);
      band(host, BLUE, 62);
    });
    return meanOf(image, 0, 46, 120, 8)[0] / meanOf(image, 0, 28, 120, 8)[0];
  };
  assertAlmostEquals(await overlap(() => {}), 1, 0.25);
  assertLess(await overlap((host) => host.settle()), 0.5);
});

Deno.test("water in a damp wash makes a backrun, pale within a dark front; on dry paint it does nothing", async () => {
  const dropAfter = (ms) =>
    dried(async (host, draw) => {
      await draw.wash(paths.rect(-20, -20, 160, 140), { wet: true, color: BLUE, granulation: 0 });
      if (!ms) return;
      host.advanceTo(host.now + ms);
      await host.setBrush("water", { size: 30 });
      draw.dot(60, 50, { pressure: 1 });
    });
  const [plain, backrun] = [await dropAfter(0), await dropAfter(10_000)];
  assertGreater(meanOf(backrun, 55, 45, 10, 10)[0], meanOf(plain, 55, 45, 10, 10)[0] + 40);
  const darker = plain.data.filter((red, i) => i % 4 === 0 && backrun.data[i] < red - 20).length;
  assertGreater(darker, 150);
  assertEquals(largestDifference(await dropAfter(60_000), plain), 0);
});

Deno.test("paint spreads over paper that water has wetted, and no further", async () => {
  const line = (wetted) =>
    dried(async (host, draw) => {
      if (wetted) await draw.wash(paths.rect(-20, 20, 160, 40), { wet: true, strength: 0 });
      await host.setBrush("wet-watercolor", { size: 8, strength: 1 });
      band(host, BLUE, 50);
    });
  const [onDry, onWet] = [await line(false), await line(true)];
  assertEquals(meanOf(onDry, 0, 36, 120, 4)[0], 255);
  assertLess(meanOf(onWet, 0, 36, 120, 4)[0], 245);
  assertEquals(meanOf(onWet, 0, 64, 120, 4)[0], 255);
});

Deno.test("granulation roughens a wash and keeps its tone", async () => {
  const wash = (granulation) =>
    dried((_, draw) => draw.wash(paths.rect(-20, -20, 160, 140), { wet: true, color: BLUE, granulation }));
  const roughness = ({ data }) => data.reduce((sum, value, i) => sum + Math.abs(value - (data[i + 8] ?? value)), 0);
  const [smooth, rough] = [await wash(0), await wash(1)];
  assertGreater(roughness(rough), 4 * roughness(smooth));
  assertAlmostEquals(ink(rough) / ink(smooth), 1, 0.06);
});

Deno.test("a wet wash with a fade pales toward its bottom, or toward its top", async () => {
  for (const fade of [1, -1]) {
    const image = await dried((_, draw) => draw.wash(paths.rect(0, 0, 120, 100), { wet: true, color: BLUE, fade }));
    assertGreater(fade * (meanOf(image, 10, 85, 100, 10)[0] - meanOf(image, 10, 5, 100, 10)[0]), 100);
  }
});

Deno.test("a wet wash leaves its holes dry, keeps within a clip, and may be far larger than the canvas", async () => {
  const image = await dried(async (host, draw) => {
    await draw.clip(paths.rect(0, 0, 100, 100), async () => {
      await draw.wash([paths.rect(-3000, -3000, 6000, 6000), paths.circle(40, 50, 15)], { wet: true, color: BLUE });
    });
    await host.settle();
    assert((await planesOf(host)).every((value) => value === 0), "dry paper has nothing in its planes");
  });
  assertLess(meanOf(image, 70, 0, 28, 100)[0], 160);
  assertEquals([meanOf(image, 34, 44, 12, 12)[0], meanOf(image, 100, 0, 20, 100)[0]], [255, 255]);
});

Deno.test("undo and redo restore wet paint exactly, and it goes on drying", async () => {
  await using host = await createHost({ width: 120, height: 100, seed: 1 });
  const state = async () => [(await host.grab()).data, await planesOf(host)];
  await host.setBrush("wet-watercolor");
  band(host, YELLOW, 34);
  host.advanceTo(host.now + 500);
  const first = await state();
  await host.setBrush("wet-watercolor");
  host.pen().down(60, 20, { pressure: 1 }).lineTo(60, 90).up();
  await host.settle();
  const second = await state();
  assert(first[1].some((value) => value > 0) && second[1].every((value) => value === 0));

  host.undo();
  assertEquals(await state(), first);
  host.redo();
  assertEquals(await state(), second);
  host.undo();
  await host.settle();
  assert((await planesOf(host)).every((value) => value === 0));
  assertEquals(host.errors, []);
});

Deno.test("wet paint that is erased does not come back as it dries", async () => {
  const image = await dried(async (host) => {
    band(host, BLUE, 50);
    await host.setBrush("eraser", { size: 100 });
    band(host, BLUE, 50);
  });
  assertGreater(meanOf(image, 0, 25, 120, 50)[0], 250);
});

Deno.test("the dry picture is the same at other scales", async () => {
  const pair = (host) => [band(host, YELLOW, 34), band(host, BLUE, 66)];
  const usual = await dried(pair);
  const meanDifference = (a, b) =>
    a.data.reduce((sum, value, i) => sum + Math.abs(value - b.data[i]), 0) / a.data.length;
  assertLess(meanDifference(shrink(await dried(pair, { scale: 3 }), 3), usual), 2.5);
  assertLess(meanDifference(await dried(pair, { scale: 0.25 }), shrink(usual, 4)), 6);
});
