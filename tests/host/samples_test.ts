import { assert, assertAlmostEquals, assertEquals, assertNotEquals, assertRejects, assertThrows } from "@std/assert";
import { createHost, defineBrush, InputError, toCss } from "nibhost";
import { picture } from "../raster/scenes.ts";
import { largestDifference } from "../support/mod.ts";

/** The samples that a brush gets from what `act` does, each with the params as they then were. */
async function samples(act, brush = {}, options = {}) {
  const seen = [];
  await picture(async (host) => {
    const begin = ({ params }) => ({ move: (sample) => seen.push({ ...sample, params: { ...params } }) });
    await host.setBrush(defineBrush({ name: "probe", begin, ...brush }));
    await act(host);
  }, options);
  return seen;
}

const line = (points, axes = {}) =>
  points.map(([x, y], i) => ({ t: i * 10, kind: "pen", phase: i ? "move" : "down", x, y, pressure: 0.7, ...axes }));

Deno.test("a sample is complete, finite and in range, whatever was reported", async () => {
  const inputs = [{ t: 3, kind: "pen", phase: "down", x: 1, y: 2, pressure: 7, tiltX: -200, rotation: -90 }];
  const [{ params: _, ...sample }] = await samples((host) => host.send(inputs), {}, { raw: true });
  // deno-fmt-ignore
  assertEquals(sample, {
    t: 3, x: 1, y: 2, pressure: 1, tiltX: -90, tiltY: 0, tangential: 0, rotation: 270, z: 0, tool: "stylus", end: "tip",
    buttons: 1, speed: 0, direction: 0, distance: 0, width: 1, color: { r: 1, g: 0, b: 0, a: 1 },
  });
});

Deno.test("the virtual pen reports steadily, and blends its axes along the way", async () => {
  const seen = await samples((host) =>
    host.pen({ rate: 100 }).down(0, 0).lineTo(0, 40, { pressure: 1, tiltX: 40, duration: 40 }).wait(100).lineTo(0, 45)
      .up()
  );
  assertEquals(seen.map(({ t, y, pressure, tiltX }) => [t, y, pressure, tiltX]), [
    [10, 0, 0.5, 0],
    [20, 10, 0.625, 10],
    [30, 20, 0.75, 20],
    [40, 30, 0.875, 30],
    [50, 40, 1, 40],
    [160, 45, 1, 40],
  ]);
  assertEquals([seen[2].speed, seen[2].direction, seen[2].distance], [1, 90, 20]);
});

Deno.test("the virtual pen follows curves and paths, and holds barrel buttons", async () => {
  const curve = await samples((host) => host.pen().down(0, 0).press().curveTo(50, 100, 100, 0).release().up());
  for (const { x, y } of curve) assertAlmostEquals(y, x * (100 - x) / 50, 0.05);
  assertEquals([curve.at(-1).x, curve.at(-1).buttons], [100, 3]);
  const path = await samples((host) => host.pen().path([[0, 0], { x: 33, y: 0, pressure: 1 }, [33, 17]]));
  assert(path.some(({ x, y, pressure }) => x === 33 && y === 0 && pressure === 1));
  assertAlmostEquals(path.at(-1).distance, 50);
});

Deno.test("the virtual pen refuses what it cannot do, and a disposed host says so", async () => {
  const host = await createHost();
  assertThrows(() => host.pen().lineTo(1, 1), InputError, "no position yet");
  assertThrows(() => host.pen().down(1, NaN), InputError, "finite");
  assertThrows(() => host.pen().down(1, 1, { pressure: NaN }), InputError, '"pressure"');
  assertThrows(() => host.pen({ tool: "quill" }), InputError, "art-pen");
  assertThrows(() => host.send({ t: 0, kind: "pen", phase: "down", x: 1 }), InputError, '"y"');
  host.dispose();
  assertThrows(() => host.pen().down(1, 1), InputError, "disposed");
});

Deno.test("a spaced brush paints the same line from reports 1 px or 50 px apart", async () => {
  const dots = defineBrush({
    name: "dots",
    spacing: (_params, { width }) => 1 + 6 * width,
    begin: () => ({ move: ({ x, y, width }, out) => out.dab({ x, y, radius: 8 * width, hardness: 0.5, alpha: 0.3 }) }),
  });
  const paint = (step) =>
    picture(async (host) => {
      await host.setBrush(dots);
      const points = Array.from({ length: 150 / step + 1 }, (_, i) => [20 + i * step * 0.8, 20 + i * step * 0.6]);
      await host.play(line(points).map((input, i) => ({ ...input, pressure: 0.2 + i * step / 200 })));
    });
  assertEquals(largestDifference(await paint(1), await paint(50)), 0);
});

Deno.test("spaced samples turn the short way, and a spacing of nothing is an error", async () => {
  const inputs = line([[0, 0], [20, 0]]).map((input, i) => ({ ...input, rotation: i ? 10 : 350 }));
  const seen = await samples((host) => host.play(inputs), { spacing: 5 });
  assertEquals(seen.map(({ rotation }) => rotation), [350, 355, 0, 5, 10]);
  await assertRejects(() => samples((host) => host.play(inputs), { spacing: 0 }), Error, "spacing is 0");
});

Deno.test("each bundled mapping gives its documented value", async () => {
  const axes = { pressure: 0.3, tiltX: -30, tiltY: 0, tangential: 0.5, rotation: 90, z: 0.2 };
  const inputs = line([[0, 0], [0, 10], [0, 20]], axes);
  const expected = {
    "pressure": 0.3,
    "tangential": 1,
    "tilt": 0.5,
    "tilt-x": 0.25,
    "tilt-y": 0.5,
    "none": 1,
    "rotation": 0.25,
    "azimuth": 0.5,
    "altitude": 2 / 3,
    "speed": 0.5,
    "acceleration": 0.5,
    "direction": 0.25,
    "distance": 0.04,
    "time": 0.02,
    "z": 0.2,
    "pressure@0:0,.5:.2,1:1": 0.12,
    "pressure@.4:.9,1:0": 0.9,
  };
  const widthBy = async (key, given = inputs) =>
    (await samples((host) => host.map("width", key).then(() => host.play(given)))).at(-1).width;
  for (const [key, value] of Object.entries(expected)) assertAlmostEquals(await widthBy(key), value, 1e-9, key);
  for (const [tangential, value] of [[0.5, 0.75], [-1, 0.01]]) {
    assertEquals(await widthBy("tangential", line([[0, 0]], { tool: "airbrush", tangential })), value);
  }
});

Deno.test("the chance mappings follow the seed", async () => {
  const widths = async (key, seed) =>
    (await samples(
      async (host) => {
        await host.map("width", key);
        for (const y of [0, 9]) host.pen().down(0, y).lineTo(200, y).up();
      },
      {},
      { seed },
    )).map(({ width }) => width);
  for (const key of ["random", "stroke-random", "noise"]) {
    assertEquals(await widths(key, 1), await widths(key, 1));
    assertNotEquals(await widths(key, 1), await widths(key, 2));
  }
  assertEquals(new Set(await widths("stroke-random", 1)).size, 2);
  assertEquals(new Set(await widths("random", 1)).size, 162);
  const noise = (await widths("noise", 1)).slice(0, 81);
  assert(noise.every((value, i) => !i || Math.abs(value - noise[i - 1]) < 0.07) && new Set(noise).size > 70);
});

Deno.test("mappings reach every channel, and any param with a range", async () => {
  const params = { size: { default: 5, min: 1, max: 11 }, alpha: { default: 1, min: 0, max: 2 }, bare: 3 };
  const mapped = async (channel, map) => {
    const [sample] = await samples(async (host) => {
      host.setColor("rgb(255 0 0 / 80%)");
      await host.map(channel, map);
      host.pen().down(0, 0).up();
    }, { params });
    return [toCss(sample.color), sample.params];
  };
  const resting = { size: 5, alpha: 1, bare: 3 };
  assertEquals(await mapped("alpha", "pressure"), ["#ff000066", resting]);
  assertEquals(await mapped("hue", "pressure"), ["#00ffffcc", resting]);
  assertEquals(await mapped("saturation", "pressure"), ["#ff8080cc", resting]);
  assertEquals(await mapped("value", "pressure"), ["#800000cc", resting]);
  assertEquals(await mapped("size", () => 0.9), ["#ff0000cc", { ...resting, size: 10 }]);
  assertEquals(await mapped("size", "none"), ["#ff0000cc", resting]);
  await assertRejects(() => mapped("bare", "pressure"), InputError, "has no range");
  await assertRejects(() => mapped("widht", "pressure"), InputError, 'did you mean "width"');
  await assertRejects(() => mapped("width", "pressure@1:1,0:0"), InputError, "is not a curve");
  await assertRejects(() => mapped("width", () => NaN), Error, 'Mapping "width" failed');
});

Deno.test("a brush's own mappings stand until the host's replace them", async () => {
  const seen = await samples(async (host) => {
    host.pen().down(0, 0, { tiltX: 15 }).up();
    await host.map("width", "pressure");
    host.pen().down(0, 0, { tiltX: 15 }).up();
  }, { mappings: { width: "tilt" } });
  assertEquals(seen.map(({ width }) => width), [0.25, 0.5]);
});

Deno.test("a brush's own mapping can have params, which are checked", async () => {
  const draw = (host) => host.send(line([[0, 0], [10, 0], [40, 0]]));
  const seen = await samples(draw, { mappings: { width: ["distance", { length: 80 }] } }, { raw: true });
  assertEquals(seen.map(({ width }) => width), [0, 0.125, 0.5]);
  await assertRejects(() => samples(draw, { mappings: { width: ["distance", { lenth: 80 }] } }), InputError, "length");
});

Deno.test("a brush can take hover samples, and remember across strokes for each pen", async () => {
  const log = [];
  await using host = await createHost();
  await host.setBrush(defineBrush({
    name: "trail",
    memory: () => ({ strokes: 0 }),
    hover: ({ x, pressure }, _out, { memory }) => log.push(`hover ${x} ${pressure} ${memory.strokes}`),
    begin: ({ memory }) => ({ move: () => log.push(`stroke ${++memory.strokes}`) }),
  }));
  host.pen().hover(1, 1).down(2, 2).up().down(3, 3).up();
  host.pen({ id: 7 }).down(4, 4);
  await host.flush();
  assertEquals(
    log.join(", "),
    "hover 1 0 0, hover 1 0 0, stroke 1, hover 2 0 1, stroke 2, hover 3 0 2, hover 4 0 0, stroke 1",
  );
});
