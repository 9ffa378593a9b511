import { clamp, type Color, defineBrush, mixColors, type Random, type Segment } from "nibhost/plugin";
import { trailingStroke } from "./_tool_angle.ts";
import { smoothNoise } from "./_noise.ts";
import { asPigment } from "./_pigment.ts";
import { roughPaper } from "./_textures.ts";

/**
 * Makes the hairs, from one side of the head (-1) to the other (1). Neighbours clump together, so they carry similar
 * loads of paint.
 */
function createHairs(count: number, random: Random) {
  const [clump, tint] = [smoothNoise(random), smoothNoise(random)];
  return new Array(count).fill(0).map((_, i) => {
    const aside = 2 * (i + random()) / count - 1;
    return {
      aside,
      // Neighbours are well apart along the stroke, so that the one behind always lies cleanly over the other.
      ahead: Math.max(18 / count, 0.4) * ((0.382 * i + 0.15 * random()) % 1 - 0.3) - 0.5 * aside * aside,
      load: 1 + 0.35 * clump(4 * aside) + 0.3 * (random() - 0.5) - 0.4 * aside ** 4,
      shade: 0.1 * tint(3 * aside) + 0.22 * (random() - 0.5),
      waver: smoothNoise(random),
      paint: undefined as Color | undefined,
      /** Where it last was, and its radius there. */
      x: NaN,
      y: NaN,
      radius: NaN,
    };
  }).sort((a, b) => b.ahead - a.ahead);
}

/** A ridge of paint catches the light, and a furrow is in shade. */
function shaded(color: Color, shade: number): Color {
  const light = shade > 0 ? 1 : 0;
  return mixColors(asPigment(color), { r: light, g: light, b: light, a: color.a }, Math.abs(shade));
}

/** The opacity of the paint on bare paper. */
const OPACITY = 0.97;
/** Keeps the lift of a very long stroke under the limit of marks for one input. */
const MAX_HELD_BACK = 500_000;
/** The tail is painted again for each frame, so it shows only this many of the latest marks. */
const MAX_TAIL_MARKS = 3000;
/** Where other paint covers this much of the paper, no bare paper is likely to be under the head. */
const SOLID_COVERAGE = 0.9;

export default defineBrush({
  name: "bristle",
  help: "A hog brush of thick paint: streaked, mixing with what is under it, and dragging dry as it runs out",
  params: {
    size: { default: 30, min: 2, max: 300, help: "The head's width, in pixels" },
    load: { default: 22, min: 1, max: 200, help: "How far the paint lasts, in sizes" },
    mix: { default: 0.5, min: 0, max: 1, help: "How much it mixes with paint under it; at 0 it hides that" },
  },
  spacing: ({ size }) => clamp(size / 8, 2, 6),
  wash: true,
  begin({ params, random }) {
    const hairs = createHairs(Math.round(clamp(8 * Math.sqrt(params.size), 8, 120)), random);
    const texture = roughPaper();
    let loadedColor: Color | undefined;
    let coverageBelow: number | undefined;
    // Paint is thinned so that it mixes with paint under it, but one hair may cross both paint and bare paper. So the
    // opacity that was held back goes behind the picture at the lift, where it shows only on what was bare.
    const heldBack: Segment[] = [];
    // Until then, the tail shows the part of it that lies near the edge of the other paint.
    const nearEdge: Segment[] = [];
    const stroke = trailingStroke(({ width, pressure, color, distance }, place, out) => {
      const half = params.size / 2 * (0.55 + 0.45 * width);
      const spent = 1 - Math.exp(-distance / (params.load * params.size));
      const front = place(0, half + 2);
      const found = params.mix && out.pick(front.x, front.y, half / 3).a;
      coverageBelow = 0.8 * (coverageBelow ?? found) + 0.2 * found;
      const opacity = OPACITY - 0.7 * params.mix * coverageBelow;
      const isNearEdge = Math.min(found, coverageBelow) < SOLID_COVERAGE;
      if (color !== loadedColor) { for (const hair of hairs) hair.paint = shaded(color, hair.shade); }
      loadedColor = color;
      const along = distance / (20 + params.size), thinnest = half / hairs.length;
      for (const hair of hairs) {
        const waver = hair.waver(along);
        const wet = hair.load * (0.62 + 0.6 * pressure) + 0.16 * waver - 0.95 * spent;
        const { x: x1, y: y1 } = place(half * (hair.aside + 0.03 * waver), half * hair.ahead);
        const r1 = thinnest * (1 + 1.6 * clamp(wet));
        if (Number.isNaN(hair.radius)) {
          const start = place(half * hair.aside, half * (hair.ahead - 0.9 * (1 - hair.aside ** 2)));
          hair.x = start.x;
          hair.y = start.y;
          hair.radius = r1;
        }
        const { x: x0, y: y0, radius: r0 } = hair, paint = hair.paint!;
        const thickness = clamp(0.65 + 0.4 * wet), alpha = opacity * thickness;
        const grain = { texture, scale: 0.5, level: 0.85 - wet, contrast: 3 };
        out.segment({ x0, y0, r0, x1, y1, r1, color: paint, alpha, mode: "pigment", grain });
        const missing = (OPACITY - opacity) * thickness / (1 - alpha * paint.a);
        if (missing > 0.01 && heldBack.length < MAX_HELD_BACK) {
          heldBack.push({ x0, y0, r0, x1, y1, r1, color: paint, alpha: clamp(missing), mode: "behind", grain });
          if (isNearEdge) nearEdge.push(heldBack.at(-1)!);
        }
        hair.x = x1;
        hair.y = y1;
        hair.radius = r1;
      }
    });
    return {
      move: stroke.move,
      tail(out) {
        for (const segment of nearEdge.slice(-MAX_TAIL_MARKS)) out.segment(segment);
      },
      end(out) {
        stroke.end(out);
        for (const segment of heldBack) out.segment(segment);
      },
    };
  },
});
