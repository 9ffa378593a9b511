// Scenes that both back ends paint. Each is a list of strokes: how the brush is declared, and the marks that it makes.
import { createRandom, createTexture, DAB_STRIDE, defineBrush, textureFromPixels } from "nibhost";
import { createInspectedHost } from "../support/parts.ts";
import { MODES } from "../../src/render/modes.ts";

const RING = createTexture(32, 32, (x, y) => 1 - Math.abs(Math.hypot(x - 15.5, y - 15.5) - 10) / 5);
const WEAVE = createTexture(16, 12, (x, y) => (Math.sin(x * Math.PI / 4) + Math.cos(y * Math.PI / 3) + 2) / 4);

/** A texture from a function that gives the red, green, blue and opacity of each texel, 0 to 255. */
export function paintedTexture(width, height, texel, options = { color: true }) {
  const data = Uint8Array.from(
    Array.from({ length: width * height }, (_, at) => texel(at % width, at / width | 0)).flat(),
  );
  return textureFromPixels({ width, height, data }, options);
}

/** A disc with a soft rim, whose colour changes across it and down it. */
const badge = (
  x,
  y,
) => [x * 6, y * 8, x + y & 8 ? 255 : 40, Math.min(Math.max(16 - Math.hypot(x - 19.5, y - 14.5), 0) * 80, 255)];
const BADGE = paintedTexture(40, 30, badge);
const GREY_BADGE = paintedTexture(40, 30, badge, {});

/** Makes one stroke whose marks are whatever `paint` gives. */
export async function stroke(host, paint, brush = {}) {
  await host.setBrush(defineBrush({ name: "scene", ...brush, begin: () => ({ move: (_sample, out) => paint(out) }) }));
  host.pen().down(0, 0).up();
}

/** Paints strokes on a new host, and gives its picture. It fails on any error. */
export async function picture(scene, options = {}) {
  const onError = (error) => errors.push(error);
  const errors = [];
  await using host = await createInspectedHost({ width: 200, height: 150, onError, ...options });
  await scene(host);
  const image = await host.grab();
  if (errors.length) throw errors[0];
  return image;
}

function scatter(out, seed, count, style = {}) {
  const random = createRandom(seed);
  const place = () => [random() * 240 - 20, random() * 190 - 20];
  for (let i = 0; i < count; i++) {
    const own = { color: `hsl(${random() * 360} 80% 50%)`, alpha: 0.1 + 0.9 * random(), ...style };
    const [[x, y], [x1, y1]] = [place(), place()];
    const radius = 0.2 + 30 * random() ** 3;
    if (i % 4 === 0) out.segment({ x0: x, y0: y, r0: radius / 2, x1, y1, r1: 6 * random(), ...own });
    else if (i % 4 === 1) out.quad({ points: [[x, y], [x + 30, y + 5], [x1, y1], [x - 9, y + 25]], ...own });
    else {out.dab({
        x,
        y,
        radius,
        hardness: Math.min(random() * 1.5, 1),
        aspect: i % 3 ? 1 : 1 + 5 * random(),
        angle: x1,
        ...own,
      });}
  }
}

function ribbon(out, style) {
  const edge = (i) =>
    [70, 50].map((reach) => [100 + reach * Math.cos(i / 40), 75 + (reach - i / 20) * Math.sin(i / 40)]);
  for (let i = 0; i < 300; i++) out.quad({ points: [...edge(i), ...edge(i + 1).reverse()], ...style });
}

/** Polygons of several rings that cross themselves and each other, under both rules. */
function tangles(out, seed, count, style = {}) {
  const random = createRandom(seed);
  for (let i = 0; i < count; i++) {
    const [x, y, reach] = [random() * 200, random() * 150, 10 + 200 * random() ** 2];
    const ring = () =>
      Array.from({ length: 3 + i % 9 }, () => [x + reach * (random() - 0.5), y + reach * (random() - 0.5)]);
    const own = { color: `hsl(${random() * 360} 80% 50%)`, alpha: 0.3 + 0.7 * random(), ...style };
    out.polygon({ points: i % 3 ? ring() : [ring(), ring()], rule: i % 2 ? "evenodd" : "nonzero", ...own });
  }
}

/** A ribbon that leaves the canvas and then curls so tightly that its quads fold over. */
function band(out, style) {
  const edge = (i) =>
    [12, -12].map((side) => {
      const reach = 105 - i * 0.7 + side;
      return [100 + reach * Math.cos(i / 9), 75 + reach * Math.sin(i / 9) * 0.8];
    });
  for (let i = 0; i < 145; i++) {
    const [[a, d], [b, c]] = [edge(i), edge(i + 1)];
    out.quad({ points: [a, b, c, d], uv: [[i / 5, 0], [(i + 1) / 5, 0], [(i + 1) / 5, 1], [i / 5, 1]], ...style });
  }
}

/** Numbers for `out.dabs`. */
export function dabArray(seed, count) {
  const random = createRandom(seed);
  const data = new Float32Array(count * DAB_STRIDE);
  for (let at = 0; at < data.length; at += DAB_STRIDE) {
    const place = [random() * 240 - 20, random() * 190 - 20, 0.2 + 30 * random() ** 3];
    data.set(
      [...place, ...Array.from({ length: 6 }, () => random()), at % 3 ? 1 : 0.5 + 4 * random(), 360 * random()],
      at,
    );
  }
  return data;
}

/** Every textured mark and a polygon, in one style. */
function assortment(out, seed, style) {
  scatter(only("dab", out, { tip: BADGE, mask: { texture: WEAVE, scale: 0.6 } }), seed, 24, style);
  scatter(only("quad", out, { texture: BADGE }), seed, 12, style);
  tangles(out, seed, 2, style);
}

/** An `out` that paints only one shape, so that the others do not hide it. */
function only(shape, out, style) {
  return { dab() {}, segment() {}, quad() {}, [shape]: (mark) => out[shape]({ ...mark, ...style }) };
}

const ground = (host) => stroke(host, (out) => scatter(out, "ground", 60));

/** The scenes of colour textures, masks, polygons and arrays of dabs. */
export const TEXTURE_SCENES = {
  "smooth tips, grey and coloured": async (host) => {
    await stroke(host, (out) => out.dab({ x: 60, y: 70, radius: 130, angle: 20, tip: BADGE }));
    await stroke(host, (out) => scatter(only("dab", out, { tip: GREY_BADGE }), 12, 120));
    await stroke(host, (out) => scatter(only("dab", out, { tip: BADGE }), 13, 120));
  },
  "masks": async (host) => {
    await stroke(
      host,
      (out) => scatter(only("dab", out, { mask: { texture: WEAVE, scale: 0.4, angle: 30 } }), 14, 120),
    );
    await stroke(host, (out) => scatter(only("dab", out, { mask: RING, falloff: "mypaint" }), 15, 80));
    await stroke(
      host,
      (out) => scatter(only("dab", out, { mask: { texture: RING, scale: 1.5 }, tip: BADGE }), 16, 80),
      {
        wash: 0.8,
      },
    );
  },
  "turned grain": (host) =>
    stroke(host, (out) => scatter(out, 17, 60, { grain: { texture: GREY_BADGE, scale: 0.7, angle: 33, x: 9, y: -4 } })),
  "textured quads": async (host) => {
    await stroke(
      host,
      (out) => scatter(only("quad", out, { texture: BADGE, uv: [[-1, 0], [1.5, 0], [2, 2], [0, 1]] }), 18, 120),
    );
    await stroke(host, (out) => band(out, { texture: BADGE }));
    await stroke(host, (out) => scatter(only("quad", out, { texture: WEAVE }), 19, 60), { wash: true });
  },
  "polygons": async (host) => {
    await stroke(host, (out) => tangles(out, 20, 30));
    await stroke(host, (out) => tangles(out, 21, 8, { grain: WEAVE }), { wash: true });
  },
  "an array of dabs": (host) => stroke(host, (out) => out.dabs(dabArray(22, 200))),
  "textures and polygons on a clipped layer": async (host) => {
    host.setLayer("top", { opacity: 0.8 });
    host.setClip([[[20, 10], [190, 40], [90, 145]]]);
    await stroke(host, (out) => (assortment(out, 23), band(out, { texture: BADGE, mode: "multiply" })));
  },
  "textures and polygons in every mode": (host) =>
    stroke(host, (out) => MODES.forEach((mode) => assortment(out, mode, { mode, alpha: 0.6 }))),
};

export const SCENES = {
  ...TEXTURE_SCENES,
  "every shape": (host) => stroke(host, (out) => scatter(out, 1, 300)),
  "cones": (host) => stroke(host, (out) => scatter(out, 2, 80, { falloff: "cone" })),
  "tips": (host) => stroke(host, (out) => scatter(only("dab", out, { tip: RING }), 3, 160)),
  "grain": (host) => stroke(host, (out) => scatter(out, 4, 80, { grain: { texture: WEAVE, scale: 1.7, contrast: 3 } })),
  "a ribbon of thin quads": (host) => stroke(host, (out) => ribbon(out, { color: "teal", alpha: 0.6 })),
  "thousands of faint dabs on one tile": (host) =>
    stroke(host, (out) => {
      for (let i = 0; i < 9000; i++) {
        out.dab({ x: 20 + i % 30, y: 30, radius: 15, hardness: 0.4, alpha: 0.001, color: "navy" });
      }
      out.dab({ x: 30, y: 30, radius: 3, color: "lime" });
    }),
  "washes": async (host) => {
    await stroke(host, (out) => scatter(out, 5, 60), { wash: true });
    await stroke(host, (out) => scatter(out, 6, 60, { grain: WEAVE }), { wash: 0.5 });
    await stroke(host, (out) => ribbon(out, { color: "gold", mode: "multiply" }), { wash: 0.7 });
  },
  "a smudge that picks as it goes": async (host) => {
    await ground(host);
    await stroke(host, (out) => {
      for (let x = 10; x < 190; x += 2) {
        out.dab({ x, y: 70, radius: 14, hardness: 0.5, alpha: 0.5, mode: "replace", color: out.pick(x - 4, 70, 8) });
      }
    });
  },
  "layers and a clip": async (host) => {
    await ground(host);
    host.setLayer("top", { mode: "multiply", opacity: 0.8 });
    host.setClip([[[20, 10], [190, 40], [90, 145]], [[80, 50], [120, 60], [95, 90]]]);
    await stroke(host, (out) => scatter(out, 7, 60));
    await stroke(host, (out) => scatter(out, 8, 20), { wash: true });
  },
  "blocks of pixels among marks, with relief, past every edge": async (host) => {
    await ground(host);
    await host.flush();
    host.setClip([[[-20, 10], [230, -20], [190, 170], [10, 140]]]);
    await stroke(host, (out) => {
      for (const [x, y] of [[-15, -10], [40, 45], [150, 100], [110, -30]]) {
        scatter(out, x, 8);
        out.pixels({ x, y, width: 70.5, height: 66 }, ({ data, plane, width }) => {
          for (let i = 0; i < data.length; i += 4) data[i] = data[i + 3] - data[i];
          plane("height").forEach((height, i, all) => all[i] = height + Math.abs(i % width % 12 - 6) / 3);
        });
      }
    });
    await host.flush();
    await stroke(host, (out) => scatter(out, 12, 12));
  },
  "an undone stroke": async (host) => {
    await ground(host);
    await host.flush();
    await stroke(host, (out) => scatter(out, 9, 40), { wash: 0.8 });
    await host.flush();
    host.undo();
    await stroke(host, (out) => scatter(out, 10, 10));
  },
  "MyPaint's dabs, and a hard one whose rim just misses a pixel's centre": async (host) => {
    await stroke(host, (out) => scatter(out, 11, 40, { falloff: "mypaint" }));
    await stroke(host, (out) => {
      // The pixel 12 across and 16 down is 20 away, and first in its run of 8.
      out.dab({ x: 44.5, y: 70.5, radius: 19.9995, hardness: 1, color: "black", falloff: "mypaint" });
    });
  },
  ...Object.fromEntries(MODES.map((mode) => [`the mode ${mode}`, async (host) => {
    await ground(host);
    await stroke(host, (out) => scatter(out, mode, 40, { mode }));
    await stroke(host, (out) => scatter(out, `${mode} wash`, 12, { mode }), { wash: 0.6 });
  }])),
};
