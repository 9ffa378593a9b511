// Watercolour that stays wet: a round brush, clean water, and a fill. The three share one sheet of wet paint.
import { defineBrush, type Sample } from "nibhost/plugin";
import { drawSegment } from "./_line.ts";
import { MIN_OUTLINE_PRESSURE } from "./_region.ts";
import { FADE_PARAM } from "./_wash.ts";
import { mixPaint } from "./wet/lay.ts";
import { OutlineFootprint } from "./wet/outline_footprint.ts";
import { MAX_DRYING } from "./wet/planes.ts";
import { rounded, roundSpacing, RoundStroke } from "./wet/round_stroke.ts";
import { DRYING_HOOKS, WetSheet } from "./wet/sheet.ts";

const PARAMS = {
  size: { default: 44, min: 1, max: 400, help: "The brush's width at full pressure, in pixels" },
  load: { default: 40, min: 1, max: 400, help: "How far it goes until it is half empty, in sizes" },
  strength: { default: 0.6, min: 0, max: 2, help: "How much pigment is in the water; at 1 it dries to the colour" },
  water: { default: 0.6, min: 0, max: 1, help: "How wet the brush is, from a dry brush to a flood" },
  drying: { default: 15, min: 1, max: MAX_DRYING, help: "About how many seconds a wash takes to dry" },
  edge: { default: 0.6, min: 0, max: 1, help: "How much the edge darkens as it dries" },
  granulation: { default: 0.5, min: 0, max: 1, help: "How much pigment settles in the paper's hollows" },
} as const;
const { size, load, strength, water, drying, edge, granulation } = PARAMS;

const round = defineBrush({
  name: "wet-watercolor",
  help: "Watercolour that stays wet: colours that touch flow together, and edges darken as they dry",
  params: PARAMS,
  spacing: roundSpacing,
  ...DRYING_HOOKS,
  begin: (context) => new RoundStroke(context),
});

const cleanWater = defineBrush({
  name: "water",
  help: "Clean water for wet-watercolor: it wets the paper, softens wet edges, and makes backruns in a damp wash",
  params: { size, load, water: { ...water, default: 0.8 }, drying, edge, granulation },
  spacing: roundSpacing,
  ...DRYING_HOOKS,
  begin: (context) => new RoundStroke(context),
});

const fill = defineBrush({
  name: "wet-watercolor-fill",
  help: "Floods the outline that the pen draws with wet-watercolor, at the lift",
  params: { strength, water, drying, edge, granulation, fade: FADE_PARAM },
  ...DRYING_HOOKS,
  begin(context) {
    const rings: Sample[][] = [[]];
    let last: Sample;
    return {
      move(sample) {
        last = sample;
        if (sample.pressure >= MIN_OUTLINE_PRESSURE) rings.at(-1)!.push(rounded(sample));
        else if (rings.at(-1)!.length) rings.push([]);
      },
      // A thin line shows where the pen has been.
      tail(out) {
        for (const ring of rings) {
          const points = ring.map(({ x, y }) => ({ x, y, radius: 0.5 }));
          for (let i = 1; i < points.length; i++) drawSegment(points[i - 1], points[i], out, { alpha: 0.4 });
        }
      },
      end(out) {
        const { params, random } = context;
        const paint = mixPaint(last.color, params, 512 * random());
        WetSheet.of(context).paint(out, new OutlineFootprint(rings, params, paint.shift), paint);
      },
    };
  },
});

export default [
  { ...round, keys: ["wet-watercolor", "wet-watercolour"] },
  cleanWater,
  { ...fill, keys: ["wet-watercolor-fill", "wet-watercolour-fill"] },
];
