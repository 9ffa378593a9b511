// Puts paint on the paper, where it mixes with any that is still wet.
import { type Color, type PixelArea, type PixelBlock, quickLog } from "nibhost/plugin";
import { smoothstep } from "../_noise.ts";
import { asPigment } from "../_pigment.ts";
import { type CellBox, firstPixel } from "./grid.ts";
import * as numbers from "./numbers.ts";
import { PaperRow, readPaperUnder, TEXEL } from "./paper.ts";
import {
  coverageOf,
  glaze,
  granulationOf,
  MAX_DEPTH,
  mixTraits,
  packTraits,
  type WetPlanes,
  wetPlanes,
} from "./planes.ts";

const { TOOTH, RIGHT, DOWN, TEXEL_SIZE } = TEXEL;
const { atLeast, atMost, withRoom } = numbers;

/** The most water that the paper holds. */
const MAX_WATER = 3;
/** The frequency of the patches in which a coat is wetter or darker, as a share of that of the paper's fibres. */
const UNEVENNESS = 0.055;
/** A brush takes up only this share of the pigment that its own paint pushes aside. */
const LIFT = 0.25;

/** What a brush holds. */
export interface Paint {
  /** The density of its pigment, for red light. */
  red: number;
  green: number;
  blue: number;
  /** The water that a whole coat leaves. */
  water: number;
  /** From {@linkcode packTraits}. */
  traits: number;
  /** Chooses the pattern in which its water and pigment are uneven. */
  shift: number;
}

/** The params that make a {@linkcode Paint}. Without a `strength` it is clean water. */
export type PaintParams = Record<"water" | "drying" | "edge" | "granulation", number> & { strength?: number };

/** A run of output pixels, for a footprint to fill in. */
export class PixelRun {
  /** The centre of the first, and the distance from one to the next, in canvas pixels. */
  x = 0.5;
  y = 0.5;
  step = 0.5;
  count = 0;
  /** The share of the paint's pigment that the run gets. */
  strength = 1;
  /** The texel of the paper under each. */
  paper: Float32Array = new Float32Array(0);
  /** How far inside the footprint each is, in canvas pixels. It is negative outside. */
  depths: Float32Array = new Float32Array(0);
  /** The share of a whole coat that each gets. */
  doses: Float32Array = new Float32Array(0);
}

/** Where a brush meets the paper. */
export interface Footprint {
  /** An area that holds all of it. */
  bounds(): PixelArea;
  /** Prepares for the runs of an area that is no larger than a patch. Returns false if it misses the area. */
  enter(area: PixelArea): boolean;
  /** Sets the depths and doses of a run, and may lower its strength. */
  touch(run: PixelRun): void;
}

/** The depth of a pixel that is far outside a footprint. */
export const OUTSIDE = -1000;

/** Makes paint of a colour. `spent` is the share of the brush's load that has been used. */
export function mixPaint(color: Color, params: PaintParams, shift: number, spent = 0): Paint {
  const { r, g, b, a } = asPigment(color);
  const amount = a * (params.strength ?? 0) * (1 - 0.35 * spent);
  // No pigment takes all of the light.
  const density = (light: number) => Math.fround(amount * Math.max(-quickLog(0.04 + 0.96 * light), 0));
  const water = (0.2 + 1.3 * params.water) * (1 - 0.4 * spent);
  // A dry brush leaves no water to carry pigment to the edge.
  const traits = packTraits({ ...params, edge: params.edge * smoothstep(0.1, 0.5, params.water) });
  return { red: density(r), green: density(g), blue: density(b), water, traits, shift };
}

/** How much a brush with some `water` skips over the paper, from 0 to 1. */
export function drynessOf(water: number): number {
  return smoothstep(0.5, -0.1, water);
}

/** How far the texel at an index moves the edge of a wet area outward, in canvas pixels. */
export function roughness(paper: Float32Array, at: number): number {
  return 0.3 * paper[at + TOOTH] + 0.7 * paper[at + RIGHT];
}

/**
 * The depth that a point gets from how well the hairs reach the paper there. A dry brush touches only the peaks.
 *
 * @param streak How much more paint these hairs have than others, from about -1 to 1.
 * @param outward From 0 in the middle of the footprint to 1 at its edge.
 */
export function contactDepth(tooth: number, streak: number, dryness: number, outward: number): number {
  const contact = tooth + streak + 2.4 - 2.5 * dryness - outward * outward * (0.8 + 0.5 * dryness);
  return contact * (contact < 0.15 ? 4 : 40);
}

const run = new PixelRun();
const [paperRow, unevenRow] = [new PaperRow(), new PaperRow()];
let added: Float32Array = new Float32Array(0);

/** Lays paint on the pixels of a box of cells. */
export function lay(block: PixelBlock, box: CellBox, footprint: Footprint, paint: Paint): void {
  const planes = wetPlanes(block);
  const { data, scale } = block;
  const left = firstPixel(box.left, scale), count = run.count = firstPixel(box.right, scale) - left;
  [run.x, run.step] = [(left + 0.5) / scale, 1 / scale];
  [run.depths, run.doses, added] = [
    withRoom(run.depths, count),
    withRoom(run.doses, count),
    withRoom(added, 3 * count),
  ];
  for (let y = firstPixel(box.top, scale), bottom = firstPixel(box.bottom, scale); y < bottom; y++) {
    run.y = (y + 0.5) / scale;
    run.paper = readPaperUnder(paperRow, left, y, count, scale);
    run.strength = 1;
    footprint.touch(run);
    const first = (y - block.y) * block.width + left - block.x;
    mixRun(planes, first, paint, scale);
    glaze(data, first, count, added);
  }
}

/** Mixes paint into the planes under the run, and leaves the densities that this adds in `added`. */
function mixRun(
  { depth, water, red, green, blue, traits }: WetPlanes,
  first: number,
  paint: Paint,
  scale: number,
): void {
  const { count, depths, doses, paper, strength } = run, densities = added.fill(0, 0, 3 * count);
  const uneven = unevenRow.read(UNEVENNESS * run.x + paint.shift, UNEVENNESS * run.y, UNEVENNESS * run.step, count);
  const grain = 0.15 * granulationOf(paint.traits), halfPixel = 0.5 / scale;
  for (let n = 0, i = first, at = 0; n < count; n++, i++, at += TEXEL_SIZE) {
    const inside = atMost(depths[n] + halfPixel, MAX_DEPTH);
    if (inside < 0.01) continue;
    const coat = paint.water * atLeast(1 + 0.4 * uneven[at + DOWN], 0.3);
    const wetBefore = coverageOf(depth[i], scale), covered = coverageOf(inside, scale);
    const standing = water[i], poured = doses[n] * coat * covered;
    // Dry paper takes the brush's paint as it is. On wet paper the two mix, so that a wash stays even where its
    // strokes overlap; only more than a whole coat adds extra pigment.
    const share = 3 * poured / (3 * poured + standing + 1e-9);
    const fresh = atLeast(covered - wetBefore, 0);
    const taken = (fresh + wetBefore * (share + 0.5 * atLeast(doses[n] - 1, 0))) * strength *
      atLeast(1 + 0.25 * uneven[at + RIGHT], 0.3);
    // The pigments of a paint are never quite evenly mixed, so its hue wanders.
    const cooler = 0.1 * uneven[at + DOWN];
    const r = lifted(taken * paint.red * (1 + cooler) - share * red[i]);
    const g = lifted(taken * paint.green - share * green[i]);
    const b = lifted(taken * paint.blue * (1 - cooler) - share * blue[i]);
    red[i] += r;
    green[i] += g;
    blue[i] += b;
    // A little of the grain shows at once. The rest comes as the paint dries.
    const shown = 1 - fresh * grain * paper[at + TOOTH];
    densities[3 * n] = shown * r;
    densities[3 * n + 1] = shown * g;
    densities[3 * n + 2] = shown * b;
    water[i] = atLeast(standing + poured * atLeast(1 - standing / MAX_WATER, 0), 0.5 * coat);
    depth[i] = atLeast(depth[i], inside);
    if (traits[i] !== paint.traits) {
      traits[i] = wetBefore < 1 ? paint.traits : mixTraits(traits[i], paint.traits, share);
    }
  }
}

function lifted(change: number): number {
  return change < 0 ? LIFT * change : change;
}
