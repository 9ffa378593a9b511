// A user's plugin that is built on a bundled one. Draw a trunk from its tip downward, and it grows a fir in wet paint.
import { definePlugin, type Marks, type Sample } from "nibhost/plugin";

export default definePlugin({
  name: "fir",
  kind: "brush",
  keys: ["fir"],
  create(_key, subject, registry) {
    const paint = registry?.find("brush", "wet-watercolor", subject);
    if (!paint) return null;
    return {
      // It keeps the medium's params, and the hooks that make the paint flow and dry.
      ...paint,
      spacing: (_params, { distance }) => 2.5 + distance / 45,
      begin(context) {
        const { random } = context;
        const trunk = paint.begin({ ...context, params: { ...context.params, size: 2.5 } });

        /** Paints one bough: it droops from the trunk, and turns up at its tip. */
        function bough(from: Sample, length: number, out: Marks) {
          const size = 2 + Math.abs(length) * (0.14 + 0.24 * random());
          const stroke = paint!.begin({ ...context, params: { ...context.params, size } });
          const droop = Math.abs(length) * (0.15 + 0.6 * random());
          const steps = 2 + Math.ceil(Math.abs(length) / 6);
          for (let step = 0; step <= steps; step++) {
            const share = step / steps;
            const x = from.x + length * share;
            const y = from.y + droop * share * (1.7 - 1.05 * share) + 0.6 * size * (random() - 0.5);
            stroke.move({ ...from, x, y, width: (1 - share ** 2) * (0.4 + random()) / 1.4 }, out);
          }
        }

        return {
          move(sample, out) {
            trunk.move({ ...sample, width: Math.min(sample.distance / 60, 1) }, out);
            const reach = sample.pressure * 0.62 * sample.distance ** 0.9;
            for (const side of [-1, 1]) if (random() < 0.85) bough(sample, side * reach * (0.3 + 0.8 * random()), out);
          },
        };
      },
    };
  },
});
