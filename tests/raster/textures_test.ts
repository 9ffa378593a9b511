import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLess,
  assertLessOrEqual,
  assertRejects,
  assertThrows,
} from "@std/assert";
import { createRandom, createTexture, DAB_FIELDS, DAB_STRIDE, textureFromPixels } from "nibhost";
import { coverage, ink, largestDifference } from "../support/mod.ts";
import { dabArray, paintedTexture, picture, stroke, TEXTURE_SCENES } from "./scenes.ts";

// The back ends are compared in backends_test.ts, so the right values are checked on the CPU alone.
const [RED, GREEN, BLUE, BLACK, WHITE] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0], [255, 255, 255]]
  .map((rgb) => [...rgb, 255]);
const QUADRANTS = paintedTexture(16, 16, (x, y) => [[RED, GREEN], [BLUE, BLACK]][y >> 3][x >> 3]);
const LEFT_HALF = createTexture(16, 16, (x) => x < 8 ? 1 : 0);

const marks = (paint, options, brush) => picture((host) => stroke(host, paint, brush), options);
const pixelsAt = (image, ...places) => places.map(([x, y]) => image.pixel(x, y));
const row = (image, y, from, to) => Array.from({ length: to - from }, (_, i) => image.pixel(from + i, y)[1]);
const box = (x, y, width, height) => [[x, y], [x + width, y], [x + width, y + height], [x, y + height]];

Deno.test("a colour tip stamps its own colours, turned clockwise, at the mark's opacity", async () => {
  for (const scale of [1, 3]) {
    const image = await marks((out) => {
      out.dab({ x: 50, y: 64, radius: 40, tip: QUADRANTS, color: "orange" });
      out.dab({ x: 150, y: 64, radius: 40, angle: 90, tip: QUADRANTS, color: "rgb(9 9 9 / 80%)", alpha: 0.25 });
    }, { scale });
    const at = (...places) => pixelsAt(image, ...places.map((place) => place.map((part) => part * scale)));
    assertEquals(at(...box(30, 44, 40, 40), [5, 44]), [RED, GREEN, BLACK, BLUE, WHITE]);
    assertEquals(at([130, 44], [170, 44]), [[204, 204, 255, 255], [255, 204, 204, 255]]);
  }
});

Deno.test("the colour of a tip's clear texels never shows, at any size", async () => {
  const tip = paintedTexture(64, 64, (x, y) => Math.hypot(x - 32, y - 32) < 20 ? RED : [0, 255, 0, 0]);
  for (const radius of [3, 32, 150]) {
    const { data } = await marks((out) => out.dab({ x: 100, y: 75, radius, tip }), { background: "black" });
    assert(data.every((byte, at) => at % 4 !== 1 || byte === 0), `radius ${radius}`);
    assert(data.some((byte, at) => at % 4 === 0 && byte > 200));
  }
});

Deno.test("a smooth tip of fine stripes is an even grey when it is small or squashed", async () => {
  const tip = paintedTexture(301, 301, (_, y) => y % 3 ? WHITE : BLACK, {});
  for (const [radius, aspect] of [[8, 1], [13.3, 1], [21, 1], [90, 9]]) {
    const image = await marks((out) => out.dab({ x: 100.3, y: 75.4, radius, aspect, tip, color: "black" }));
    for (let y = 70; y < 81; y++) assertAlmostEquals(image.pixel(100, y)[1], 170, 6, `radius ${radius}`);
  }
});

Deno.test("a smooth tip that is much enlarged has no creases, where a plain one has", async () => {
  const plain = createTexture(5, 5, (x, y) => Number(x === 2 && y === 2));
  const sharpestBend = async (tip) => {
    const greys = row(
      await marks((out) => out.dab({ x: 100.5, y: 75.5, radius: 40, tip, color: "black" })),
      75,
      50,
      150,
    );
    assertLessOrEqual(Math.min(...greys), 2);
    return Math.max(...greys.slice(2).map((grey, i) => Math.abs(grey - 2 * greys[i + 1] + greys[i])));
  };
  assertLess(await sharpestBend({ ...plain, smooth: true }), await sharpestBend(plain) / 3);
});

Deno.test("a smooth tip keeps its amount of paint at every size", async () => {
  const tip = textureFromPixels({ width: 37, height: 21, data: new Uint8Array(37 * 21).fill(255) });
  for (const radius of [2, 7, 18.5, 60]) {
    const image = await marks((out) => out.dab({ x: 100, y: 75, radius, aspect: 2, angle: 31, tip, color: "black" }));
    assertAlmostEquals(ink(image) / (2 * radius * radius), 1, 0.02);
  }
});

Deno.test("a mask moves and turns with its dab, and repeats when it is smaller", async () => {
  const dab = { y: 40, radius: 24, color: "black" };
  const image = await marks((out) => {
    out.dab({ ...dab, x: 37, mask: LEFT_HALF });
    out.dab({ ...dab, x: 100, angle: 30, mask: { texture: LEFT_HALF, angle: 60 } });
    out.dab({ ...dab, x: 160, mask: { texture: LEFT_HALF, scale: 0.5 } });
    out.dab({ ...dab, x: 100, y: 110, tip: QUADRANTS, mask: LEFT_HALF });
  });
  assertEquals(pixelsAt(image, [14, 40], [25, 40], [49, 40], [60, 40]), [BLACK, BLACK, WHITE, WHITE]);
  assertEquals(pixelsAt(image, [100, 28], [100, 52]), [BLACK, WHITE]);
  assertEquals(pixelsAt(image, [142, 40], [154, 40], [166, 40], [178, 40]), [WHITE, BLACK, WHITE, BLACK]);
  assertEquals(pixelsAt(image, ...box(88, 98, 24, 24)), [RED, WHITE, WHITE, BLUE]);
});

Deno.test("grain turns clockwise about its corner", async () => {
  const grain = { texture: LEFT_HALF, scale: 2, angle: 90, x: 5, y: 10 };
  const image = await marks((out) => out.quad({ points: box(0, 0, 200, 150), color: "black", grain }));
  for (const x of [3, 20, 130]) assertEquals(pixelsAt(image, [x, 18], [x, 34], [x, 50]), [BLACK, WHITE, BLACK]);
});

Deno.test("a quad's picture follows uv, repeats past 1, and does not bleed across its own edges", async () => {
  const image = await marks((out) => {
    out.quad({ points: box(10, 10, 80, 60), texture: QUADRANTS });
    out.quad({ points: box(110, 10, 80, 60).reverse(), texture: QUADRANTS });
    out.quad({ points: box(0, 80, 160, 20), texture: QUADRANTS, uv: box(1000, 0, 2, 0.4) });
    out.quad({ points: box(0, 110, 160, 20), texture: LEFT_HALF, color: "blue" });
  });
  assertEquals(pixelsAt(image, ...box(10, 10, 79, 59)), [RED, GREEN, BLACK, BLUE]);
  assertEquals(pixelsAt(image, ...box(110, 10, 79, 59)), [BLUE, BLACK, GREEN, RED]);
  assertEquals(pixelsAt(image, [20, 90], [60, 90], [100, 90], [140, 90]), [RED, GREEN, RED, GREEN]);
  assertEquals(pixelsAt(image, [40, 120], [120, 120]), [BLUE, WHITE]);
});

Deno.test("a picture bends evenly over a tapered quad, and a ribbon of them has no seams", async () => {
  const [a, b, c, d] = [[10, 5], [190, 60], [170, 90], [20, 145]];
  const between = (p, q, share) => p.map((part, i) => part + (q[i] - part) * share);
  const texture = paintedTexture(64, 64, (x, y) => [x * 4, y * 4, 0, 200]);
  const cutInto = (count) =>
    marks((out) => {
      for (let i = 0; i < count; i++) {
        const [from, to] = [i / count, (i + 1) / count];
        const points = [between(a, b, from), between(a, b, to), between(d, c, to), between(d, c, from)];
        out.quad({ points, texture, uv: box(from, 0, to - from, 1) });
      }
    });
  assertLessOrEqual(largestDifference(await cutInto(1), await cutInto(23)), 3);
});

Deno.test("a quad with no area, or of a vast size, paints its picture without failing", async () => {
  const image = await marks((out) => {
    out.quad({ points: box(-1e9, -1e9, 2e9, 2e9).with(2, [9e8, 8e8]), texture: QUADRANTS, uv: box(0, 0, 0.4, 0.4) });
    out.quad({ points: box(9, 9, 0, 0), texture: QUADRANTS });
    out.quad({ points: [[0, 0], [9, 0], [9, 9], [0, 0]], texture: QUADRANTS, uv: box(0, 0, 1e9, 0) });
  }, { scale: 4, width: 20, height: 20 });
  assertEquals(image.pixel(70, 70), RED);
});

/** The share of a pixel that is inside some rings, from a grid of samples. */
function sampledCoverage(rings, rule, x, y) {
  let inside = 0;
  for (let sample = 0; sample < 1024; sample++) {
    const [px, py] = [x + (sample % 32 + 0.5) / 32, y + ((sample >> 5) + 0.5) / 32];
    let winding = 0;
    for (const ring of rings) {
      ring.forEach(([bx, by], i) => {
        const [ax, ay] = ring.at(i - 1);
        if ((ay <= py) !== (by <= py) && ax + (bx - ax) * (py - ay) / (by - ay) > px) winding += Math.sign(by - ay);
      });
    }
    inside += rule === "evenodd" ? winding & 1 : Number(winding !== 0);
  }
  return inside / 1024;
}

Deno.test("a polygon covers each pixel by the area inside it, under either rule, however it crosses itself", async () => {
  const random = createRandom("polygons");
  for (const rule of ["nonzero", "evenodd"]) {
    const ring = () => Array.from({ length: 9 }, () => [random() * 110 - 15, random() * 16 - 3]);
    const rings = [ring(), ring()];
    const image = await marks((out) => out.polygon({ points: rings, rule, color: "black" }), { width: 75, height: 10 });
    coverage(image).forEach((share, at) => {
      if (at % 3 === 0) assertAlmostEquals(share, sampledCoverage(rings, rule, at % 75, at / 75 | 0), 0.03);
    });
  }
});

Deno.test("a polygon has a quad's pixels, in either form of point and at any scale or distance", async () => {
  for (const points of [[[-30.2, 10.1], [180.7, 11.3], [230, 170], [64, 128]], box(-1e9, 20.25, 1e9 + 99.5, 9e8)]) {
    const near = points.map((point) => point.map((part) => Math.max(Math.min(part, 999), -999)));
    const options = { scale: 1.5, bleed: 9 };
    const polygon = await marks((out) => out.polygon({ points: points.map(([x, y]) => ({ x, y })) }), options);
    assertLessOrEqual(largestDifference(polygon, await marks((out) => out.quad({ points: near }), options)), 1);
  }
});

Deno.test("rings of one polygon leave no seam and paint once, and a ring of many points keeps its area", async () => {
  const rings = [box(10, 10, 40.5, 50), box(50.5, 10, 40, 50).reverse(), box(20, 20, 20, 20), [], [[1, 1]]];
  const joined = await marks((out) => out.polygon({ points: rings, color: "black", alpha: 0.2 }));
  assertEquals(new Set(row(joined, 30, 10, 90)), new Set([204]));
  const points = Array.from(
    { length: 20000 },
    (_, i) => [Math.cos, Math.sin].map((part) => 75 + 60 * part(i * Math.PI / 1e4)),
  );
  assertAlmostEquals(ink(await marks((out) => out.polygon({ points, color: "black" }))), Math.PI * 3600, 3);
});

Deno.test("an array of dabs paints the bytes that the same dabs paint one by one", async () => {
  const data = dabArray("same", 120).subarray(20 * DAB_STRIDE);
  const styles = [undefined, { falloff: "mypaint", mode: "replace" }, { tip: QUADRANTS, mask: LEFT_HALF }, {
    color: "teal",
    alpha: 0.5,
    grain: LEFT_HALF,
  }];
  for (const style of styles) {
    const oneByOne = await marks((out) => {
      for (let at = 0; at < data.length; at += DAB_STRIDE) {
        const { r, g, b, a, ...dab } = Object.fromEntries(DAB_FIELDS.map((name, i) => [name, data[at + i]]));
        out.dab({ ...dab, color: { r, g, b, a }, ...style, alpha: dab.alpha * (style?.alpha ?? 1) });
      }
    });
    assert(ink(oneByOne) > 100);
    assertEquals(largestDifference(await marks((out) => out.dabs(data, style)), oneByOne), 0);
  }
});

Deno.test("undo and redo give back the very same pixels under and over these marks", async () => {
  await picture(async (host) => {
    const states = [await host.grab()];
    const set = host.setBrush.bind(host);
    host.setBrush = async (brush) => (states.push(await host.grab()), set(brush));
    for (const scene of Object.values(TEXTURE_SCENES).slice(0, 6)) await scene(host);
    states.splice(0, 1);
    states.push(await host.grab());
    for (const state of states.toReversed().slice(1)) {
      host.undo();
      assertEquals(largestDifference(await host.grab(), state), 0);
    }
    for (const state of states.slice(1)) {
      host.redo();
      assertEquals(largestDifference(await host.grab(), state), 0);
    }
  });
});

Deno.test("a bad texture, mask, polygon or array is an error that names the brush and the cause", async () => {
  const dab = { x: 9, y: 9, radius: 5 };
  const points = box(0, 0, 9, 9);
  const cases = [
    [(out) => out.dab({ ...dab, tip: Promise.resolve(LEFT_HALF) }), "write await before loadTexture"],
    [(out) => out.dab({ ...dab, tip: { ...QUADRANTS, colors: new Uint8Array(3) } }), "768 bytes of colors"],
    [(out) => out.dab({ ...dab, mask: "leaf.png" }), `a texture, not "leaf.png"`],
    [(out) => out.dab({ ...dab, mask: { texture: LEFT_HALF, scale: 0 } }), "a mask has scale = 0"],
    [(out) => out.dab({ ...dab, mask: { texture: LEFT_HALF, angle: NaN } }), "a mask has angle = NaN"],
    [(out) => out.dab({ ...dab, grain: { texture: LEFT_HALF, angle: NaN } }), "a grain has angle = NaN"],
    [(out) => out.quad({ points, texture: LEFT_HALF, uv: [0, 0, 1, 0, 1, 1, 0, 1] }), "four of [u, v]"],
    [(out) => out.quad({ points, texture: LEFT_HALF, uv: points.with(1, [NaN, 0]) }), "uv has x = NaN"],
    [(out) => out.polygon({ points: [0, 0, 9, 0, 9, 9] }), "a polygon needs `points`"],
    [(out) => out.polygon({ points: [points, [[1, NaN]]] }), "point has y = NaN"],
    [(out) => out.polygon({ points, rule: "even-odd" }), `use "nonzero" or "evenodd"`],
    [(out) => out.dabs([1, 2, 3]), "takes a Float32Array"],
    [(out) => out.dabs(new Float32Array(12)), "given 12 numbers; it takes 11 for each dab: x, y, radius"],
    [(out) => out.dabs(dabArray(1, 9).with(7 * DAB_STRIDE + 2, NaN)), "(index 7 of the array) has radius = NaN"],
  ];
  for (const [paint, cause] of cases) {
    const error = await assertRejects(() => marks(paint), Error, cause);
    assert(error.message.includes('"scene"'), error.message);
  }
  assertThrows(() => textureFromPixels({ width: 2, height: 2, data: new Uint8Array(12) }), Error, "one byte or four");
});
