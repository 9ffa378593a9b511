// Scenes that both back ends paint. Each is a list of strokes: how the brush is declared, and the marks that it makes.
import { createRandom, createTexture, defineBrush } from "nibhost";
import { createInspectedHost } from "../support/parts.ts";
import { MODES } from "../../src/render/modes.ts";

const RING = createTexture(32, 32, (x, y) => 1 - Math.abs(Math.hypot(x - 15.5, y - 15.5) - 10) / 5);
const WEAVE = createTexture(16, 12, (x, y) => (Math.sin(x * Math.PI / 4) + Math.cos(y * Math.PI / 3) + 2) / 4);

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

const ground = (host) => stroke(host, (out) => scatter(out, "ground", 60));

export const SCENES = {
  "every shape": (host) => stroke(host, (out) => scatter(out, 1, 300)),
  "cones": (host) => stroke(host, (out) => scatter(out, 2, 80, { falloff: "cone" })),
  "tips": (host) => stroke(host, (out) => scatter(out, 3, 80, { tip: RING })),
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
