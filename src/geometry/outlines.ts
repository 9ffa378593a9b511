// Combines and offsets areas, with Clipper2. It is a large library, so only the code that needs it imports this file.
import {
  booleanOp,
  ClipType,
  EndType,
  FillRule,
  inflatePaths,
  JoinType,
  type Paths64,
  simplifyPaths,
} from "clipper2-ts";
import type { Rings } from "./polygon.ts";
import type { Position } from "./position.ts";

/**
 * What is inside rings that overlap or cross. Under `evenodd`, a ring inside another is a hole. Under `nonzero`, it is a
 * hole only if it runs the other way round.
 */
export type Rule = "evenodd" | "nonzero";

/** How an offset outline goes round a corner. */
export type Join = "round" | "miter" | "bevel";

/** No coordinate may be further from 0 than this. */
export const MAX_REACH = 1e12;

// These hold the names of Clipper2's constants. Reading the constants here would stop a bundler from dropping the library.
const OPERATIONS = { union: "Union", intersect: "Intersection", difference: "Difference" } as const;
const RULES = { evenodd: "EvenOdd", nonzero: "NonZero" } as const;
const JOINS = { round: "Round", miter: "Miter", bevel: "Bevel" } as const;

/** Clipper2 works on whole numbers. Up to this size their products are exact as doubles, which is its fast path. */
const MAX_FAST_COORDINATE = 4e7;
const MIN_SCALE = 1e3;
const MAX_SCALE = 1e15;
/** A mitred corner is cut off where it would reach this many times the offset, as in SVG. */
const MITER_LIMIT = 4;
/** How far a round corner may be from the true arc, as a share of its radius. */
const ARC_TOLERANCE = 4e-4;

/**
 * The outline of two areas put together. In it no rings cross, and holes run the other way round from the rings that
 * hold them, so both rules give the same area.
 */
export function combine(operation: keyof typeof OPERATIONS, a: Rings, b: Rings, rule: Rule = "evenodd"): Position[][] {
  const scale = scaleFor(Math.max(reachOf(a), reachOf(b)));
  const type = ClipType[OPERATIONS[operation]];
  return fromGrid(booleanOp(type, toGrid(a, scale), toGrid(b, scale), FillRule[RULES[rule]]), scale);
}

/** The outline of an area that has grown by a distance, or shrunk if that is negative. */
export function inflate(rings: Rings, distance: number, rule: Rule, join: Join): Position[][] {
  const scale = scaleFor(reachOf(rings) + Math.abs(distance));
  // Offsetting takes a ring's direction to say which side is inside, and a union sets those directions.
  const outline = booleanOp(ClipType.Union, toGrid(rings, scale), null, FillRule[RULES[rule]]);
  const tolerance = Math.max(Math.abs(distance) * scale * ARC_TOLERANCE, 1);
  const moved = inflatePaths(outline, distance * scale, JoinType[JOINS[join]], EndType.Polygon, MITER_LIMIT, tolerance);
  // Each offset doubles the points of a curve. Without this, an offset of an offset of an offset would grow without end.
  return fromGrid(simplifyPaths(moved, tolerance).filter((ring) => ring.length > 2), scale);
}

/** How far from 0 the furthest coordinate is. */
export function reachOf(rings: Rings): number {
  let reach = 0;
  for (const ring of rings) for (const { x, y } of ring) reach = Math.max(reach, Math.abs(x), Math.abs(y));
  return reach;
}

/** It suits the size of the shapes, which may be in any unit. It is a power of ten, so that round numbers stay round. */
function scaleFor(reach: number): number {
  let scale = MIN_SCALE;
  while (scale < MAX_SCALE && reach * scale * 10 <= MAX_FAST_COORDINATE) scale *= 10;
  return scale;
}

function toGrid(rings: Rings, scale: number): Paths64 {
  return rings.map((ring) =>
    joinHorizontals(ring.map(({ x, y }) => ({ x: Math.round(x * scale), y: Math.round(y * scale) })))
  );
}

/**
 * Makes one edge of each run of horizontal ones, which leaves the area as it is. Where such a run doubles back,
 * clipper2-ts can give a wrong outline or never return.
 */
function joinHorizontals(ring: Position[]): Position[] {
  return ring.filter(({ y }, i) => y !== ring.at(i - 1)!.y || y !== ring[(i + 1) % ring.length].y);
}

function fromGrid(rings: Paths64, scale: number): Position[][] {
  // Adding 0 turns -0 into 0.
  return rings.map((ring) => ring.map(({ x, y }) => ({ x: x / scale + 0, y: y / scale + 0 })));
}
