// Combines and offsets the shapes that users give.
import { combine, inflate, type Join, MAX_REACH, reachOf, type Rule } from "../geometry/outlines.ts";
import type { Position } from "../geometry/position.ts";
import { InputError, show } from "../input/errors.ts";
import { suggest } from "../plugins/suggest.ts";
import { type Shape, toRings, type XY } from "./geometry.ts";

/** How the rings of a shape are read. */
export interface RuleOptions {
  /**
   * Under `evenodd`, the default, a ring inside another is a hole. Under `nonzero`, it is a hole only if it runs the
   * other way round.
   */
  rule?: "evenodd" | "nonzero";
}

/** How a shape is offset. */
export interface OffsetOptions extends RuleOptions {
  /** The form of the corners that move outward; `round` by default. */
  join?: "round" | "miter" | "bevel";
}

const CHOICES: Record<string, readonly string[]> = { rule: ["evenodd", "nonzero"], join: ["round", "miter", "bevel"] };

/**
 * The outline of all that either shape covers, as closed rings. With `[]` as the second shape, it is the outline of the
 * first, whose rings then no longer cross.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { paths } from "nibhost";
 * const [outline] = union(paths.rect(0, 0, 20, 20), paths.rect(10, 10, 20, 20));
 * assertEquals(paths.length(outline), 120);
 * ```
 */
export function union(first: Shape, second: Shape, options?: RuleOptions): XY[][] {
  return combined("union", first, second, options);
}

/** The outline of what both shapes cover, as closed rings. There are none if the shapes do not meet. */
export function intersect(first: Shape, second: Shape, options?: RuleOptions): XY[][] {
  return combined("intersect", first, second, options);
}

/** The outline of what the first shape covers and the second does not, as closed rings. */
export function difference(first: Shape, second: Shape, options?: RuleOptions): XY[][] {
  return combined("difference", first, second, options);
}

/**
 * The outline of a shape that has grown by a distance, or shrunk if that is negative, as closed rings. There are none
 * once it has shrunk to nothing.
 */
export function offset(shape: Shape, distance: number, options?: OffsetOptions): XY[][] {
  if (!(typeof distance === "number" && Math.abs(distance) <= MAX_REACH)) {
    throw new InputError(`paths.offset takes a distance from -1e12 to 1e12, not ${show(distance)}`);
  }
  const { rule, join } = checkOptions("paths.offset", options, ["rule", "join"]);
  return closed(inflate(ringsOf(shape), distance, rule, join));
}

/** Checks a shape and its options, and returns rings that cover the same area under the rule `evenodd`. */
export function evenOddRings(call: string, shape: Shape, options?: RuleOptions): Position[][] {
  const { rule } = checkOptions(call, options, ["rule"]);
  return rule === "evenodd" ? toRings(shape) : combine("union", ringsOf(shape), [], rule);
}

function combined(name: Parameters<typeof combine>[0], first: Shape, second: Shape, options?: RuleOptions): XY[][] {
  const { rule } = checkOptions(`paths.${name}`, options, ["rule"]);
  return closed(combine(name, ringsOf(first), ringsOf(second), rule));
}

function checkOptions(call: string, options: OffsetOptions = {}, names: string[]): { rule: Rule; join: Join } {
  if (typeof options !== "object" || !options || Array.isArray(options)) {
    throw new InputError(
      `${call} takes options such as { rule: "nonzero" } as its last argument, not ${show(options)}`,
    );
  }
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) throw new InputError(`${call} has no option "${name}": ${suggest(name, names)}`);
    if (value === undefined || CHOICES[name].includes(value)) continue;
    throw new InputError(`"${name}" takes one of ${CHOICES[name].join(", ")}, not ${show(value)}`);
  }
  return { rule: options.rule ?? "evenodd", join: options.join ?? "round" };
}

function ringsOf(shape: Shape): Position[][] {
  const rings = toRings(shape);
  if (reachOf(rings) <= MAX_REACH) return rings;
  throw new InputError(`A shape reaches ${reachOf(rings)}, which is past the limit of 1e12; make it smaller`);
}

function closed(rings: Position[][]): XY[][] {
  return rings.map((ring) => [...ring, ring[0]].map(({ x, y }) => [x, y]));
}
