// An A3 print. The night and the boughs run past the edges, into the bleed, and the title is written by the pen.
//   nibhost run scripts/ginkgo.ts --seed 1 --dpi 300 --bleed 3mm --crop-marks --raster -o ginkgo.pdf
import { defineScript, type DrawContext, mm, paths, type XY } from "nibhost";

const GOLDS = ["#f4b40c", "#f0a30a", "#f6c51c", "#e88c12", "#d9bb1e"];
/** The washes of the sky, and how far down the sheet each goes. */
const NIGHT = [
  { color: "#1c6a80", strength: 0.85, fade: 0.25, depth: 0.83 },
  { color: "#14275e", strength: 1, fade: 0.5, depth: 0.81 },
  { color: "#101a45", strength: 0.9, fade: 1, depth: 0.6 },
];
const UMBER = "#3d2412";
/** Whatever reaches an edge goes this far past it, so that any usual bleed is covered. */
const PAST = mm(12);

type Context = DrawContext<unknown>;

interface Leaf {
  outline: XY[];
  stalk: XY[];
  veins: XY[][];
}

export default defineScript({
  title: "Ginkgo, November",
  size: "A3",
  background: "#fbf6ea",
  params: { caption: { default: "Ginkgo, November", help: "The handwritten title" } },
  async draw(context) {
    const { host, draw, random, noise, params, seed, width, height } = context;
    const boughs = [
      paths.spline([[width + PAST, 90], [860, 215], [600, 290], [360, 450], [215, 640]]),
      paths.spline([[width + PAST, 560], [930, 690], [740, 800], [560, 990]]),
      paths.spline([[330, -PAST], [200, 70], [60, 170], [-PAST, 290]]),
    ].map((bough) => paths.resample(bough, 6));
    const leaves = random.shuffle(boughs.flatMap((bough) => leavesAlong(context, bough)));
    for (const [x, y, angle, size] of [[250, 1010, 2.3, 92], [880, 1190, 0.7, 104], [850, 1490, -0.25, 72]]) {
      leaves.unshift(leafAt(context, x, y, angle, size));
    }

    // The night is painted round the leaves, which keeps the paper white under them.
    const foliage = leaves.reduce((all: XY[][], { outline }) => paths.union(all, outline), []);
    for (const { depth, ...glaze } of NIGHT) {
      const hem = paths.trace((t): XY => [
        width + PAST - t * (width + 2 * PAST),
        depth * height + 22 * noise.fractal(3 * t, 50 * depth, 0, 5),
      ]);
      const sky = paths.difference([[-PAST, -PAST], [width + PAST, -PAST], ...hem], foliage);
      await draw.wash(sky, { ...glaze, bleed: 0, granulation: 0.9, blooms: 0.7 });
    }

    const sheet = paths.rect(-PAST, -PAST, width + 2 * PAST, height + 2 * PAST);
    await draw.clip(paths.difference(sheet, foliage), async () => {
      // Each thinner stick goes further along, so a bough narrows toward its tip.
      for (const [size, share, color] of [[22, 0.4, "#9a7350"], [15, 0.75, "#b48c5e"], [8, 1, "#d8b67e"]] as const) {
        await host.setBrush("pastel", { size });
        const pressure = [1, 0.9, share < 1 ? 0.1 : 0.8];
        for (const bough of boughs) draw.path(bough.slice(0, share * bough.length), { color, pressure, wobble: 2.5 });
      }
      await host.setBrush("ink", { size: 3.4, taper: 4 });
      for (const { stalk } of leaves) draw.path(stalk, { color: "#e2b23a", pressure: 0.7 });
    });

    // From front to back, each leaf is painted where those before it leave room.
    let covered: XY[][] = [];
    for (const { outline, veins } of leaves) {
      const shown = paths.difference(outline, covered);
      covered = paths.union(covered, outline);
      if (!shown.length) continue;
      await draw.wash(shown, { color: random.pick(GOLDS), strength: random.range(0.6, 0.95), bleed: 0, edge: 0.8 });
      await draw.clip(shown, async () => {
        const [x, y] = random.pick(outline);
        const color = random.pick(["#d9641a", "#e07f14", "#8fa524"]);
        await draw.wash(paths.circle(x, y, 55), { color, strength: 0.45, bleed: 1, size: 50 });
        await host.setBrush("ink", { size: 1.3, taper: 20 });
        draw.paths(veins, { color: "#7a400e90", wobble: 0.5 });
      });
    }

    await host.setBrush("ink", { size: 4.6, taper: 2 });
    draw.text(params.caption, mm(24), height - mm(32), {
      size: 62,
      color: UMBER,
      pressure: [0.55, 0.85, 0.5],
      wobble: 0.8,
    });
    await host.setBrush("pencil");
    draw.text(`no. ${seed}`, mm(25), height - mm(17), { size: 28, color: "#555", pressure: 0.7, wobble: 0.4 });
  },
});

/** Tufts of leaves along a bough, which mostly hang. */
function leavesAlong(context: Context, bough: XY[]): Leaf[] {
  const { random } = context;
  const leaves = [];
  for (let i = bough.length - 1, side = 1; i > 0; i -= random.int(20, 27), side = -side) {
    const count = random.int(2, 3);
    const facing = Math.PI / 2 + 0.3 + (side > 0 ? 0 : 2.6 * random.pick([-1, 1]) * random());
    for (let k = 0; k < count; k++) {
      const angle = facing + (k - (count - 1) / 2) * 1.05 + random.range(-0.15, 0.15);
      leaves.push(leafAt(context, ...bough[i], angle, random.range(80, 128)));
    }
  }
  return leaves;
}

/** A fan with a notch and a wavy rim, on a stalk that starts at a position. */
function leafAt({ random, noise }: Context, x: number, y: number, angle: number, size: number): Leaf {
  const [stalkLength, bend, spread] = [size * random.range(0.55, 1), random.range(-0.4, 0.4), random.range(0.95, 1.25)];
  const [notch, own] = [random.range(0.1, 0.42), 100 * random()];
  const toward = (
    [x, y]: XY,
    angle: number,
    length: number,
  ): XY => [x + length * Math.cos(angle), y + length * Math.sin(angle)];
  const base = toward([x, y], angle, stalkLength);
  /** A place on the blade: from -1 to 1 across it, and from 0 to 1 out to the rim. */
  const at = (across: number, out: number): XY => {
    const rim = 1 - notch * Math.exp(-Math.abs(across) * 14) - 0.12 * across ** 8 +
      0.05 * noise.fractal(4 * across, own);
    return toward(
      base,
      angle + bend + across * spread * (0.25 + 0.75 * out ** 0.8),
      size * out * (1 + (rim - 1) * out),
    );
  };
  const vein = (across: number, from = 0, to = 1) => paths.trace((t) => at(across, from + (to - from) * t), 16);
  return {
    outline: [...vein(-1), ...paths.trace((t) => at(2 * t - 1, 1), 90), ...vein(1).reverse()],
    stalk: paths.spline([[x, y], toward([x, y], angle - bend / 3, stalkLength / 2), base, at(0, 0.1)]),
    veins: Array.from({ length: 25 }, (_, i) => vein((i - 12) / 12.6, i % 3 ? random.range(0.25, 0.55) : 0.03, 0.99)),
  };
}
