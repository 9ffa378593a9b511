import { assert, assertAlmostEquals, assertEquals, assertNotEquals } from "@std/assert";
import { createHost, createRegistry } from "nibhost";
import { coverage, ink, largestDifference, overlap, testWith } from "../support/mod.ts";
import { flourish, KEYS, MOVERS, paint, PAINTS, shrink } from "./helpers.ts";

const registry = await createRegistry();
await registry.load("brush");

for (const key of KEYS) {
  const { params: specs } = registry.query("brush", key);

  Deno.test(`${key} gives the same bytes for a seed`, async () => {
    assertEquals((await paint(key, flourish)).data, (await paint(key, flourish)).data);
  });

  Deno.test(`${key} at scale 4, scaled down, is as at scale 1, grain included`, async () => {
    const [small, large] = [await paint(key, flourish), shrink(await paint(key, flourish, { scale: 4 }), 4)];
    assertAlmostEquals(ink(small) / ink(large), 1, 0.05);
    assert(overlap(small, large) > 0.9, `${overlap(small, large)}`);
  });

  Deno.test(`${key} lays the same ink at 60 and at 240 reports a second`, async () => {
    for (const speed of [0.1, 1.5]) {
      const at = async (rate) => ink(await paint(key, (host) => flourish(host, { rate, speed })));
      assertAlmostEquals(await at(60) / await at(240), 1, 0.06);
    }
  });

  testWith("webgpu", `${key} is the same on both back ends`, async () => {
    assert(largestDifference(await paint(key, flourish), await paint(key, flourish, { backend: "webgpu" })) <= 2);
  });

  Deno.test(`${key} makes sound marks at the extremes of its params and of the pen`, async () => {
    assert(specs.size.min > 0 && specs.size.max > specs.size.default);
    const all = (end) => Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, spec[end]]));
    const mixed = [{ ...all("min"), size: specs.size.max }, { ...all("max"), size: specs.size.min }];
    for (const params of [all("min"), all("max"), ...mixed]) {
      // `paint` fails on any error, and a mark that is not finite is one.
      await paint(key, (host) => {
        host.pen().down(5, 5, { pressure: 0 }).lineTo(30, 5).up();
        host.pen({ tool: "art-pen" }).down(10, 10, { pressure: 1, tiltX: 90, tiltY: -90 })
          .lineTo(10, 10, { duration: 20, rotation: 359 }).lineTo(50, 30, { duration: 0, tiltX: -90 })
          .lineTo(10, 10, { pressure: 0 }).lineTo(-40, 10, { pressure: 1, speed: 50 }).up();
        host.pen().down(20, 20, { pressure: 0 }).up();
      }, { params, width: 48, height: 32, raw: true });
    }
  });
}

for (const key of PAINTS) {
  Deno.test(`a tap of ${key} leaves a mark`, async () => {
    const image = await paint(key, (host) => host.pen().down(100, 70).up());
    assert(Math.max(...coverage(image)) > 0.2);
  });
}

for (const key of PAINTS.filter((key) => key !== "watercolor-fill")) {
  Deno.test(`${key} shows no row of dabs, at any size or speed`, async () => {
    const { size } = registry.query("brush", key).params;
    for (const [width, speed] of [[size.default, 0.2], [size.default, 4], [Math.min(size.max, 100), 4]]) {
      const line = (host) => host.pen({ speed, rate: 60 }).down(-400, 70, { pressure: 0.7 }).lineTo(1100, 70).up();
      const params = { size: width, ...["bristle", "oil", "palette-knife"].includes(key) && { load: 200 } };
      const image = await paint(key, line, { params, width: 600 });
      assert(ripple(image) < 0.1, `size ${width}, speed ${speed}: ${ripple(image)}`);
    }
  });
}

Deno.test("the measure of ripple finds a row of dabs", async () => {
  const line = (host) => host.pen({ speed: 2, rate: 60 }).down(-400, 70).lineTo(1100, 70).up();
  assert(ripple(await paint("airbrush", line, { width: 600 })) > 0.1);
});

/** The strongest regular wave, of a period up to 60 pixels, in the ink of each column, as a share of the mean. */
function ripple(image) {
  const columns = new Float64Array(image.width);
  coverage(image).forEach((value, i) => columns[i % image.width] += value);
  const total = ink(image);
  let strongest = 0;
  for (let cycles = image.width / 60; cycles < image.width / 2; cycles++) {
    const sum = (wave) =>
      columns.reduce((all, value, x) => all + value * wave(2 * Math.PI * cycles * x / image.width), 0);
    strongest = Math.max(strongest, 2 * Math.hypot(sum(Math.cos), sum(Math.sin)) / total);
  }
  return strongest;
}

Deno.test("a British spelling gives the same brush", async () => {
  assertEquals((await paint("watercolour", flourish)).data, (await paint("watercolor", flourish)).data);
});

Deno.test("another seed gives another stroke", async () => {
  for (const key of ["pencil", "spray", "bristle", "watercolor"]) {
    assertNotEquals((await paint(key, flourish)).data, (await paint(key, flourish, { seed: 2 })).data, key);
  }
});

const level = (axes) => (host) => host.pen().down(20, 70, axes).lineTo(220, 70).up();
const column = (image, x) => coverage(image).filter((_, i) => i % image.width === x);
const thickness = (image, x) => column(image, x).reduce((sum, value) => sum + value, 0);

Deno.test("a tilted pencil shades: broader and paler", async () => {
  const [upright, tilted] = [await paint("pencil", level({})), await paint("pencil", level({ tiltX: 60 }))];
  const area = (image) => coverage(image).filter((value) => value > 0.03).length;
  assert(area(tilted) > 4 * area(upright));
  assert(ink(tilted) / area(tilted) < 0.8 * ink(upright) / area(upright));
});

Deno.test("dry media darken with pressure, and with each layer", async () => {
  for (const key of ["pencil", "colored-pencil", "charcoal", "pastel"]) {
    const light = level({ pressure: 0.25 });
    const once = ink(await paint(key, light));
    assert(ink(await paint(key, level({ pressure: 0.9 }))) > 2 * once, key);
    assert(ink(await paint(key, (host) => [light(host), light(host)])) > 1.3 * once, key);
  }
});

Deno.test("ink tapers at both ends, and a technical pen keeps its width at any pressure", async () => {
  const image = await paint("ink", level({ pressure: 1 }));
  for (const x of [22, 217]) assert(thickness(image, x) < 0.4 * thickness(image, 120));
  for (const pressure of [0.1, 1]) {
    assertAlmostEquals(
      thickness(await paint("technical-pen", level({ pressure }), { params: { size: 4 } }), 120),
      4,
      0.1,
    );
  }
});

Deno.test("a broad nib is thick across its edge, thin along it, and turns with an art pen", async () => {
  const draw = async (angle, rotation) =>
    thickness(await paint("calligraphy", level({ rotation }), { params: { angle } }), 120);
  assert(await draw(90, 0) > 8 * await draw(0, 0));
  assertAlmostEquals(await draw(0, 90), await draw(90, 0), 0.01);
});

Deno.test("blue over yellow is green", async () => {
  for (const key of ["watercolor", "colored-pencil", "felt-marker", "highlighter", "bristle"]) {
    const image = await paint(key, (host) => {
      for (const color of ["yellow", "yellow", "blue"]) {
        host.setColor(color);
        level({})(host);
      }
    });
    const mean = (part) => Array.from({ length: 100 }, (_, i) => image.pixel(70 + i, 70)[part]).reduce((a, b) => a + b);
    assert(mean(1) > mean(0) && mean(1) > mean(2), `${key}: ${[0, 1, 2].map(mean)}`);
  }
});

Deno.test("watercolour is darker at its edge, but not where a stroke crosses itself", async () => {
  const params = { size: 120, bleed: 0, granulation: 0, edge: 1 };
  const cross = (host) =>
    host.pen().path([[-50, 70], [400, 70], [400, -200], [120, -200], [120, 250]], { pressure: 0.5 });
  const [rimmed, plain] = [
    await paint("watercolor", cross, { params }),
    await paint("watercolor", cross, { params: { ...params, edge: 0 } }),
  ];
  const gain = (x) => {
    const without = column(plain, x);
    return Math.max(...column(rimmed, x).map((value, y) => value - without[y]).subarray(25, 115));
  };
  assert(gain(40) > 0.15);
  assertEquals(gain(120), 0);
});

for (const key of MOVERS) {
  Deno.test(`${key} moves paint, and adds none to bare paper`, async () => {
    const [before, after] = [await paint(key, () => {}), await paint(key, level({}))];
    assert(after.pixel(85, 70)[0] < before.pixel(85, 70)[0] - 20);
    assert(after.pixel(80, 70)[0] > before.pixel(80, 70)[0] + 20);
    assertEquals(after.pixel(80, 10), before.pixel(80, 10));

    await using host = await createHost({ width: 240, height: 140 });
    await host.setBrush(key);
    level({})(host);
    assertEquals(ink(await host.grab()), 0);
  });
}
