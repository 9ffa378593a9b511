// Oil paint, and the example brushes that change pixels.
import { assert, assertEquals, assertGreater, assertLess } from "@std/assert";
import { createHost } from "nibhost";
import clone from "../../examples/plugins/clone.ts";
import liquify from "../../examples/plugins/liquify.ts";
import smear from "../../examples/plugins/smear.ts";
import { coverage, largestDifference } from "../support/mod.ts";
import { paint } from "./helpers.ts";

function meanColor(image, left, right, top = 62, bottom = 78) {
  const sums = [0, 0, 0];
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) sums.forEach((_, part) => sums[part] += image.pixel(x, y)[part]);
  }
  return sums.map((sum) => sum / (right - left) / (bottom - top));
}

const across = (host, color) => {
  host.setColor(color);
  host.pen().down(20, 70, { pressure: 0.9 }).lineTo(220, 70).up();
};

for (const key of ["oil", "palette-knife"]) {
  const overBlue = (params) =>
    paint(key, async (host) => {
      host.setColor("#1d4fa8");
      for (const x of [70, 90, 110]) host.pen().down(x, 20, { pressure: 1 }).lineTo(x, 120).up();
      await host.setBrush(key, params);
      across(host, "#f2c81e");
    });

  Deno.test(`${key} mixes with the paint that it crosses as pigment, and drags it on`, async () => {
    const [wet, dry] = [await overBlue({ load: 20 }), await overBlue({ load: 20, mix: 0 })];
    const [r, g, b] = meanColor(wet, 100, 125);
    assert(g > r && g > b + 20, `green, not ${[r, g, b]}`);
    assertLess(meanColor(wet, 140, 155)[0], meanColor(dry, 140, 155)[0] - 25);
    assertGreater(meanColor(dry, 100, 125)[0], 210);
  });

  Deno.test(`${key} with no load only moves paint`, async () => {
    const image = await overBlue({ load: 0, mix: 1 });
    assertEquals(meanColor(image, 20, 35), [255, 255, 255]);
    const [r, , b] = meanColor(image, 140, 150);
    assertGreater(b, r + 50);
  });

  Deno.test(`${key} runs dry, and then catches only on the weave`, async () => {
    const image = await paint(key, (host) => across(host, "black"), { params: { size: 40, load: 4.5 } });
    const [full, dry, spent] = [30, 150, 232].map((x) => 1 - meanColor(image, x, x + 8)[0] / 255);
    assert(full > 0.9 && dry < 0.85 && dry > 0.1 && spent < 0.02, `${[full, dry, spent]}`);
  });

  Deno.test(`the relief of ${key} catches the light, and its thickness says how much`, async () => {
    const spread = async (thickness) => {
      const image = await paint(key, (host) => across(host, "#909090"), { params: { thickness, load: 200 } });
      const column = coverage(image).filter((_, i) => i % 240 === 100).subarray(58, 82);
      return Math.max(...column) - Math.min(...column);
    };
    assertGreater(await spread(4), 1.5 * await spread(0.8));
  });
}

/** Paints stripes 4 pixels wide on the left half, then one stroke of an example brush. Gives the pictures before and after. */
async function withExample(brush, params, path, scale = 1) {
  await using host = await createHost({ width: 200, height: 100, scale, plugins: [brush] });
  await host.setBrush("technical-pen", { size: 4 });
  host.setColor("black");
  for (let y = 2; y < 100; y += 8) host.pen().path([[-5, y], [100, y]]);
  const before = await host.grab();
  await host.setBrush(brush.name, params);
  host.pen().path(path, { pressure: 1 });
  const after = await host.grab();
  assert(host.undo());
  assertEquals([host.errors, largestDifference(await host.grab(), before)], [[], 0]);
  return [before, after];
}

Deno.test("liquify pushes paint along at its centre, and leaves what is beyond its rim", async () => {
  const [before, after] = await withExample(liquify, { size: 60, strength: 1 }, [[90, 50], [130, 50]]);
  assertEquals([before.pixel(125, 50)[0], after.pixel(125, 50)[0] < 100], [255, true]);
  assertEquals(meanColor(after, 0, 200, 0, 19), meanColor(before, 0, 200, 0, 19));
});

Deno.test("clone copies pixels exactly at its centre, at any scale", async () => {
  for (const scale of [1, 1.5]) {
    const [, image] = await withExample(clone, { dx: -100, dy: 2 }, [[130, 50], [170, 50]], scale);
    for (let y = 40 * scale; y < 60 * scale; y++) {
      assertEquals(image.pixel(150 * scale, y), image.pixel(50 * scale, y + 2 * scale));
    }
  }
});

Deno.test("smear draws stripes out without blurring them", async () => {
  const [, image] = await withExample(smear, { length: 20 }, [[70, 50], [170, 50]]);
  assertLess(image.pixel(135, 50)[0], 60);
  assertGreater(image.pixel(135, 54)[0], 240);
});
