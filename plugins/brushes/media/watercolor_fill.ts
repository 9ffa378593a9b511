import { clamp, type Color, defineBrush, type Sample } from "nibhost/plugin";
import { smoothNoise, smoothstep } from "./_noise.ts";
import { EDGE_STEP, type EdgePoint, FADE_PARAM, type PaintStyle, WATER_PARAMS, WatercolorWash } from "./_wash.ts";
import { MIN_OUTLINE_PRESSURE, type Point, PolygonRegion } from "./_region.ts";

const fill = defineBrush({
  name: "watercolor-fill",
  help: "Floods the outline that the pen draws with watercolour, at the lift",
  params: {
    size: { default: 26, min: 2, max: 400, help: "How far it can bleed, in pixels" },
    ...WATER_PARAMS,
    fade: FADE_PARAM,
  },
  spacing: EDGE_STEP,
  wash: 1,
  begin({ params, random }) {
    const tooth = smoothNoise(random);
    const rings: Point[][] = [[]];
    let last: Sample;
    return {
      move(sample, out) {
        const { x, y, pressure, color, distance } = last = sample;
        if (pressure < MIN_OUTLINE_PRESSURE) return void (rings.at(-1)!.length && rings.push([]));
        const stray = (noiseOffset: number) =>
          0.8 * tooth(distance / 13 + noiseOffset) + 0.45 * tooth(distance / 3.5 - noiseOffset);
        // Heights are rounded to quarters of a pixel, which keeps the strips few.
        const point = { x: x + stray(1e3), y: Math.round(4 * (y + stray(2e3))) / 4 };
        rings.at(-1)!.push(point);
        // A faint line shows where the pen has been. The fill hides it later.
        const damp = color.a * params.strength * (1 - Math.abs(params.fade)) * (1 - 0.9 * params.bleed) / 12;
        out.dab({
          x: point.x,
          y: point.y,
          radius: 1,
          color: { r: color.r, g: color.g, b: color.b, a: damp },
          mode: "pigment",
        });
      },
      end(out) {
        for (const ring of rings) close(ring);
        const region = new PolygonRegion(rings);
        const [top, bottom] = [region.levels[0], region.levels.at(-1)!];
        const colorAt = (y: number): Color => {
          const paling = params.fade > 0 ? smoothstep(top, bottom + 1, y) : smoothstep(bottom + 1, top, y);
          const { r, g, b, a } = last.color;
          return { r, g, b, a: a * (1 - Math.abs(params.fade) * paling) };
        };
        const breadth = rings[0].length * EDGE_STEP / 4;
        const wash = new WatercolorWash(params, random, breadth);
        const quads = region.quads();
        const cover = (style: PaintStyle) => {
          for (const points of quads) {
            const { color, mode, grain } = style(colorAt(points[0][1]));
            out.quad({ points, color, mode, grain });
          }
          if (breadth < 2) out.dab({ x: last.x, y: last.y, radius: 2, ...style(last.color) });
        };
        cover(wash.wet);
        const reach = clamp(breadth / 2, 1, params.size);
        wash.dry(out, rings.flatMap((ring) => edgeOf(ring, region, reach, colorAt)), cover);
      },
    };
  },
});

/** Closes a ring that was left open, with a straight line back to its start. */
function close(ring: Point[]): void {
  const [from, to] = [ring.at(-1), ring[0]];
  if (!from) return;
  const steps = Math.hypot(to.x - from.x, to.y - from.y) / EDGE_STEP;
  for (let i = 1; i < steps; i++) {
    ring.push({ x: from.x + (to.x - from.x) * i / steps, y: from.y + (to.y - from.y) * i / steps });
  }
}

/** Finds, for each point of a ring, which way is in and how much room there is. */
function edgeOf(
  ring: readonly Point[],
  region: PolygonRegion,
  reach: number,
  colorAt: (y: number) => Color,
): EdgePoint[] {
  return ring.map(({ x, y }, i) => {
    const behind = ring.at((i - 2) % ring.length)!, ahead = ring[(i + 2) % ring.length];
    const angle = Math.atan2(ahead.x - behind.x, behind.y - ahead.y);
    const cos = Math.cos(angle), sin = Math.sin(angle);
    const side = region.contains(x + cos, y + sin) ? 1 : -1;
    const inX = side * cos, inY = side * sin;
    const reaches = (radius: number, inward: number, along: number) =>
      region.contains(x + radius * (inward * inX - along * inY), y + radius * (inward * inY + along * inX));
    const fits = (radius: number) => reaches(radius, 2, 0) && reaches(radius, 1, 0.8) && reaches(radius, 1, -0.8);
    return { x, y, inX, inY, room: [9, 6, 4, 2.5].find(fits) ?? 1.2, reach, color: colorAt(y) };
  });
}

export default { ...fill, keys: ["watercolor-fill", "watercolour-fill"] };
