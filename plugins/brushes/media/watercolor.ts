import { clamp, defineBrush, type Marks } from "nibhost/plugin";
import { lean } from "./_grip.ts";
import { join } from "./_line.ts";
import { wander } from "./_noise.ts";
import { Puddle, WATER_PARAMS } from "./_puddle.ts";
import { type Drop, shoreOf } from "./_shore.ts";

const watercolor = defineBrush({
  name: "watercolor",
  help: "A round brush of watercolour. At the lift it dries: it blooms, granulates and darkens at the edge",
  params: {
    size: { default: 44, min: 2, max: 400, help: "The brush's width at full pressure, in pixels" },
    ...WATER_PARAMS,
  },
  spacing: ({ size }) => clamp(size / 16, 1, 8),
  wash: 1,
  begin({ params, random }) {
    const puddle = new Puddle(params, random, params.size);
    const [swell, sway, tooth] = [wander(random), wander(random), wander(random)];
    const drops: Drop[] = [];

    const flood = (drop: Drop, out: Marks) => {
      join(drops.at(-1) ?? drop, drop, out, puddle.wet(drop.color));
      drops.push(drop);
    };
    // The hairs spread unevenly where the brush comes down and lifts, so that neither end is a half circle.
    const splay = ({ x, y, radius, color }: Drop, out: Marks) => {
      for (let lobe = 0, angle = 6 * random(); lobe < 5; lobe++, angle += 0.9 + 0.7 * random()) {
        const reach = radius * (0.2 + 0.25 * random());
        flood(
          { x: x + reach * Math.cos(angle), y: y + reach * Math.sin(angle), radius: 1.04 * radius - reach, color },
          out,
        );
      }
    };

    return {
      move(sample, out) {
        const { x, y, width, color, distance } = sample;
        const half = 0.3 + params.size / 2 * width * (1 + 0.5 * lean(sample));
        const along = distance / params.size;
        // The two edges waver apart from each other, because the centre sways as the width swells.
        const stray = (lane: number) => half * (0.07 * sway(1.7 * along + lane) + 0.03 * tooth(distance / 5 + lane));
        const radius = half * (1 + 0.09 * swell(1.3 * along) + 0.025 * tooth(distance / 6 - 1e3));
        const drop = { x: x + stray(0), y: y + stray(1e3), radius, color };
        if (drops.length) flood(drop, out);
        else splay(drop, out);
      },
      end(out) {
        splay(drops[drops.length - 1], out);
        puddle.dry(out, shoreOf(drops), (coat) => {
          drops.forEach((drop, i) => join(drops[i - 1] ?? drop, drop, out, coat(drop.color)));
        });
      },
    };
  },
});

export default { ...watercolor, keys: ["watercolor", "watercolour"] };
