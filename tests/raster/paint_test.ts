import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLess,
  assertLessOrEqual,
  assertStringIncludes,
} from "@std/assert";
import { createHost, createTexture, defineBrush, Image } from "nibhost";
import { coverage, ink, largestDifference, testWith } from "../support/mod.ts";
import { picture, SCENES, stroke } from "./scenes.ts";

function assertPixel(actual, expected, tolerance = 1) {
  assert(actual.every((part, i) => Math.abs(part - expected[i]) <= tolerance), `${actual} is not ${expected}`);
}

function crop(image, left, top, width, height) {
  const rows = Array.from({ length: height }, (_, y) => {
    const start = ((top + y) * image.width + left) * 4;
    return [...image.data.subarray(start, start + width * 4)];
  });
  return new Image(width, height, Uint8Array.from(rows.flat()));
}

for (const backend of ["cpu", "webgpu"]) {
  const test = (name, fn) => testWith(backend === "cpu" ? [] : backend, `${name} (${backend})`, fn);
  const marks = (paint, options, brush) => picture((host) => stroke(host, paint, brush), { backend, ...options });

  test("faint dabs build up as 1 - 0.99^n, and keep their hue", async () => {
    const counts = [1, 10, 50, 100, 250, 500];
    const image = await marks((out) => {
      counts.forEach((count, i) => {
        for (let n = 0; n < count; n++) out.dab({ x: 15 + i * 30, y: 15, radius: 10, alpha: 0.01, color: "#c86432" });
      });
    }, { background: "transparent" });
    counts.forEach((count, i) => assertPixel(image.pixel(15 + i * 30, 15), [200, 100, 50, 255 * (1 - 0.99 ** count)]));
  });

  test("a soft edge on transparency has no dark fringe", async () => {
    const dab = { x: 64, y: 64, radius: 50, hardness: 0.2, color: "#ffd040" };
    const { data } = await marks((out) => out.dab(dab), { background: "transparent" });
    let faint = 0;
    for (let i = 0; i < data.length; i += 4) {
      if (data[i + 3] > 0) assertPixel([...data.subarray(i, i + 3)], [255, 208, 64], 3);
      if (data[i + 3] > 0 && data[i + 3] < 8) faint++;
    }
    assert(faint > 100);
  });

  test("a dab fades in two straight lines of the squared distance, and a cone in one of the distance", async () => {
    for (const hardness of [0.2, 0.5, 0.8]) {
      const row = coverage(await marks((out) => out.dab({ x: 100.5, y: 0.5, radius: 80, hardness })));
      for (let d = 0; d < 90; d += 5) {
        const q = Math.min((d / 80) ** 2, 1);
        const expected = q <= hardness ? 1 - q * (1 - hardness) / hardness : hardness * (1 - q) / (1 - hardness);
        assertAlmostEquals(row[100 + d], expected, 0.005);
      }
    }
    const cone = coverage(await marks((out) => out.dab({ x: 100.5, y: 0.5, radius: 80, falloff: "cone" })));
    for (let d = 0; d < 90; d += 5) assertAlmostEquals(cone[100 + d], Math.max(1 - d / 80, 0), 0.005);
  });

  test("each shape's ink is its area, however small", async () => {
    const cases = [
      ...[0.4, 1, 2.5, 30].map((radius) => [(out) => out.dab({ x: 64.3, y: 63.8, radius }), Math.PI * radius ** 2]),
      [(out) => out.dab({ x: 90, y: 70, radius: 60, aspect: 12, angle: 30 }), Math.PI * 60 * 5],
      ...[0.15, 0.5, 6].map((r) => [
        (out) => out.segment({ x0: 20, y0: 20.2, r0: r, x1: 140, y1: 110.2, r1: r }),
        300 * r + Math.PI * r * r,
      ]),
      [(out) => out.quad({ points: [[50.3, 40], [120, 50.5], [110, 90.5], [40.3, 80]] }), 69.7 * 40 + 10.5 * 10],
    ];
    for (const [paint, area] of cases) assertAlmostEquals(ink(await marks(paint)) / area, 1, area < 10 ? 0.06 : 0.01);
  });

  test("an ellipse's angle turns it clockwise", async () => {
    const image = await marks((out) => out.dab({ x: 100, y: 75, radius: 50, aspect: 5, angle: 45 }));
    assertEquals([image.pixel(125, 100)[1], image.pixel(125, 50)[1]], [0, 255]);
  });

  test("marks over tile borders and off the edge are as they are anywhere else", async () => {
    const paintAt = (x, y) => (out) => {
      out.dab({ x: x + 20, y: y + 22, radius: 17, hardness: 0.4, aspect: 1.6, angle: 20, color: "blue" });
      out.segment({ x0: x + 3, y0: y + 40, r0: 2, x1: x + 38, y1: y + 8, r1: 6, alpha: 0.5 });
      out.quad({ points: [[x + 5, y + 5], [x + 40, y + 15], [x + 35, y + 42], [x + 12, y + 30]], color: "#0a06" });
    };
    const whole = await marks(paintAt(8, 8));
    for (const [x, y] of [[43, 41], [107, 45], [-21, -19], [177, 131]]) {
      const [left, top] = [Math.max(x, 0), Math.max(y, 0)];
      const [width, height] = [Math.min(x + 48, 200) - left, Math.min(y + 48, 150) - top];
      const moved = crop(await marks(paintAt(x, y)), left, top, width, height);
      assertLessOrEqual(largestDifference(moved, crop(whole, left - x + 8, top - y + 8, width, height)), 1);
    }
  });

  test("long diagonals and far-off ends lose no tile", async () => {
    const image = await marks((out) => out.segment({ x0: -3e7, y0: -3e7, r0: 4, x1: 3e7, y1: 3e7, r1: 4 }), {
      scale: 4,
    });
    for (let i = 0; i < 580; i++) assertEquals([image.pixel(i + 18, i)[1], image.pixel(i + 25, i)[1]], [0, 255]);
    const dab = coverage(
      await marks((out) => out.dab({ x: 100, y: 75, radius: 70, aspect: 3, angle: 40 }), { scale: 5 }),
    );
    assertAlmostEquals(dab.reduce((sum, value) => sum + value) / (Math.PI * 350 * 350 / 3), 1, 0.002);
  });

  test("quads join without a seam, however thin, in any mode", async () => {
    for (
      const [style, expected] of [[{ alpha: 1 }, [255, 0, 0]], [{ alpha: 0.5 }, [255, 128, 0]], [{
        mode: "multiply",
        color: "#888",
      }, [136, 136, 0]]]
    ) {
      const image = await picture(async (host) => {
        await stroke(host, (out) => out.dab({ x: 100, y: 75, radius: 300, color: "yellow" }));
        await stroke(host, (out) => {
          for (let x = 10, step = 0.13; x < 170; x += step, step *= 1.1) {
            out.quad({ points: [[x, 20], [x + step, 20], [x + step + 17, 90], [x + 17, 90]], ...style });
          }
        });
      }, { backend });
      for (let x = 30; x < 165; x++) assertPixel(image.pixel(x, 55), [...expected, 255]);
    }
  });

  test("a wash stays under one opacity where it overlaps itself, and builds up on other strokes", async () => {
    const cross = (style) => (out) => {
      for (let i = 0; i < 30; i++) out.segment({ x0: 10, y0: 64, r0: 8, x1: 190, y1: 64, r1: 8, ...style });
      out.dab({ x: 64, y: 64, radius: 30, ...style });
    };
    assertPixel((await marks(cross({ alpha: 0.4 }), {}, { wash: true })).pixel(64, 64), [255, 153, 153, 255]);
    assertPixel((await marks(cross({ alpha: 0.3 }), {}, { wash: 0.4 })).pixel(64, 64), [255, 153, 153, 255]);
    assertPixel((await marks(cross({ alpha: 0.5 }), {}, { wash: 0.4 })).pixel(64, 40), [255, 204, 204, 255]);
    const twice = await picture(async (host) => {
      for (let i = 0; i < 2; i++) await stroke(host, cross({ alpha: 0.4 }), { wash: true });
    }, { backend });
    assertPixel(twice.pixel(64, 64), [255, 92, 92, 255]);
  });

  test("each mode gives its formula's colour", async () => {
    const [under, over] = [[204, 102, 51], [51, 153, 255]];
    const each = (blend) => [...under.map((d, i) => 255 * blend(over[i] / 255, d / 255)), 255];
    const clear = [0, 0, 0, 0];
    const cases = {
      "normal": [[...over, 255], [...over, 255]],
      "erase": [clear, clear],
      "lock-alpha": [[...over, 255], clear],
      "behind": [[...under, 255]],
      "multiply": [each((s, d) => s * d)],
      "screen": [each((s, d) => s + d - s * d)],
      "overlay": [each((s, d) => d <= 0.5 ? 2 * s * d : 1 - 2 * (1 - s) * (1 - d))],
      "darken": [each(Math.min)],
      "lighten": [each(Math.max)],
      "difference": [each((s, d) => Math.abs(s - d))],
      "add": [each((s, d) => Math.min(s + d, 1))],
      "colorize": [[...over.map((part) => part - 18.7), 255], clear],
    };
    for (const [mode, [onPaint, onNothing = [...over, 255]]] of Object.entries(cases)) {
      const image = await marks((out) => {
        out.dab({ x: 20, y: 20, radius: 10, color: `rgb(${under})` });
        out.dab({ x: 30, y: 20, radius: 25, color: `rgb(${over})`, mode });
      }, { background: "transparent" });
      assertPixel(image.pixel(20, 20), onPaint);
      assertPixel(image.pixel(45, 20), onNothing);
    }
  });

  test("yellow over blue is green as pigment, and grey as light", async () => {
    const mix = async (mode) =>
      (await marks((out) => {
        out.dab({ x: 20, y: 20, radius: 10, color: "blue" });
        out.dab({ x: 20, y: 20, radius: 10, color: "yellow", alpha: 0.5, mode });
      })).pixel(20, 20);
    assertPixel(await mix("pigment"), [0, 58.4, 52.5, 255]);
    assertPixel(await mix("normal"), [128, 128, 128, 255]);
  });

  test("pick sees earlier marks, open washes included, and bare canvas as clear", async () => {
    const picked = [];
    await marks(
      (out) => {
        out.quad({ points: [[0, 0], [64, 0], [64, 150], [0, 150]], color: "blue", alpha: 0.8 });
        picked.push(
          out.pick(30, 64, 9),
          out.pick(64, 64, 20),
          out.pick(150, 64, 9),
          out.pick(-50, -50, 3),
          out.pick(0, 0, 9),
        );
      },
      {},
      { wash: true },
    );
    picked.forEach(({ r, b, a }, i) => {
      assertAlmostEquals(a, [0.8, 0.4, 0, 0, 0.8][i], 0.001);
      assertEquals([r, Math.round(b * 1000)], [0, a ? 1000 : 0]);
    });
  });

  test("a tip is stamped turned, and grain stays with the paper", async () => {
    const rightHalf = createTexture(16, 16, (x) => x >= 8 ? 1 : 0);
    const stamp = await marks((out) => out.dab({ x: 100, y: 75, radius: 40, angle: 90, tip: rightHalf }));
    assertEquals([stamp.pixel(130, 105)[1], stamp.pixel(130, 45)[1], stamp.pixel(100, 125)[1]], [0, 255, 255]);
    const stripes = createTexture(8, 1, (x) => x < 4 ? 1 : 0);
    const grainy = await marks((out) => out.dab({ x: 77.7, y: 75, radius: 60, grain: stripes }));
    for (let x = 30; x < 120; x++) assertEquals(grainy.pixel(x, 75)[1], x % 8 < 4 ? 0 : 255);
  });

  test("a clip keeps paint inside its rings and out of its holes", async () => {
    const image = await picture(async (host) => {
      host.setClip([[[10.5, 5], [195, 5], [195, 145], [10.5, 145]], [[20, 20], [50, 20], [20, 50]]]);
      await stroke(host, (out) => out.dab({ x: 100, y: 75, radius: 400 }));
    }, { backend });
    assertAlmostEquals(ink(image), 184.5 * 140 - 450, 2);
    assertEquals([5, 10, 25, 100].map((x) => image.pixel(x, 25)[1]), [255, 127, 255, 0]);
  });
}

Deno.test("scale changes the resolution and nothing else", async () => {
  const [small, large] = [await picture(SCENES["cones"]), await picture(SCENES["cones"], { scale: 4 })];
  let total = 0;
  for (let y = 0; y < 150; y++) {
    for (let x = 0; x < 200; x++) {
      let sum = 0;
      for (let i = 0; i < 16; i++) sum += large.pixel(x * 4 + i % 4, y * 4 + (i >> 2))[1];
      total += Math.abs(sum / 16 - small.pixel(x, y)[1]);
    }
  }
  assertLess(total / (200 * 150), 1);
});

Deno.test("layers blend over the background in their own mode and opacity", async () => {
  const image = await picture(async (host) => {
    host.setLayer("ink", { mode: "multiply", opacity: 0.5 });
    await stroke(host, (out) => out.dab({ x: 50, y: 20, radius: 45, color: "cyan" }));
    host.setLayer("base");
    await stroke(host, (out) => out.dab({ x: 20, y: 20, radius: 10, color: "magenta" }));
  }, { background: "yellow" });
  assertPixel(image.pixel(20, 20), [128, 0, 255, 255]);
  assertPixel(image.pixel(70, 20), [128, 255, 0, 255]);
});

Deno.test("a bad mark is an error that names the brush, the place and the value", async () => {
  const cases = [
    [(out) => out.dab({ x: NaN, y: 1, radius: 2 }), "x = NaN"],
    [(out) => out.dab({ x: 1, y: 1 }), "radius = undefined"],
    [(out) => out.dab({ x: 1, y: 1, radius: 2, alpha: NaN }), "alpha = NaN"],
    [(out) => out.dab({ x: 1, y: 1, radius: 2, color: { r: NaN, g: 0, b: 0 } }), "r = NaN"],
    [(out) => out.dab({ x: 1, y: 1, radius: 2, color: "bleu" }), '"bleu" is not a colour'],
    [(out) => out.dab({ x: 1, y: 1, radius: 2, mode: "burn" }), '"burn" is not a mode'],
    [(out) => out.dab({ x: 1, y: 1, radius: 2, tip: {} }), "createTexture"],
    [(out) => out.segment({ x0: 0, y0: 0, r0: 1, x1: 5, y1: Infinity, r1: 1 }), "y1 = Infinity"],
    [(out) => out.quad({ points: [[0, 0], [1, 1], [2, NaN], [3, 3]] }), "y = NaN"],
    [(out) => out.quad({ points: [[0, 0]] }), "four"],
    [(out) => out.pick(1, NaN, 1), "y = NaN"],
    [(out) => Array.from({ length: 1e6 + 1 }, () => out.dab({ x: -9, y: 0, radius: 1 })), "a million marks"],
  ];
  for (const [paint, text] of cases) {
    await using host = await createHost({ onError() {} });
    await host.setBrush(defineBrush({ name: "faulty", begin: () => ({ move: (_sample, out) => paint(out) }) }));
    host.pen().down(5, 5).up();
    await host.flush();
    assertEquals(host.errors.length, 1);
    for (const part of ['Brush "faulty"', "paint_test.ts:", text]) assertStringIncludes(host.errors[0].message, part);
  }
});
