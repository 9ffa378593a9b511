// Templates for the `shape` gesture: their JSON, and how one is learnt from a recording.
import { endsContact, isPointer, pointerKey } from "../input/contacts.ts";
import { InputError, show } from "../input/errors.ts";
import { decodeText } from "../input/text.ts";
import type { Input, Trace } from "../input/types.ts";
import { files } from "./files.ts";

/** One way to draw a shape. Its place, its size, and the order and direction of its strokes do not matter. */
export interface ShapeTemplate {
  /** What the gesture reports as `shape`. Several templates may share a name. */
  name: string;
  /** Degrees that a stroke may be turned from it either way; 180 allows any angle. */
  turn: number;
  /** Whether a stroke may have other proportions, as an ellipse has to a circle. */
  stretch: boolean;
  /** The stroke, as x and y. If there are several, they follow one another here. */
  points: readonly (readonly [x: number, y: number])[];
  /** For a shape of several strokes, the index in `points` at which each stroke after the first begins. */
  breaks?: readonly number[];
}

/** Templates as plain JSON, for the `templates` param of `shape` or for a file. */
export interface ShapeSet {
  /** Tells it from other JSON. */
  nibhost: "shapes";
  /** The format's version. It is 2 only if a template has several strokes. A higher one is refused. */
  version: 1 | 2;
  /** In order of preference. */
  templates: ShapeTemplate[];
}

/** How a shape is learnt. */
export interface LearnOptions extends Partial<Pick<ShapeTemplate, "turn" | "stretch">> {
  /** Templates to keep beside the new ones. The set itself is not changed. */
  into?: ShapeSet;
  /** Whether all of the recording's strokes are one example, as for an X. By default each stroke is an example. */
  multistroke?: boolean;
}

const VERSION = 2;
const MAX_STROKES = 32;
const USUAL = { turn: 30, stretch: false };
/** A stroke that stays within this many pixels of its start is a tap, and shows no shape. */
const MIN_REACH = 2;

/**
 * Learns a shape from a recording, in which each stroke is one example of it, unless `multistroke` is set. By default
 * a stroke may be turned 30 degrees from an example, and must have about its proportions.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * const shapes = learnShape("corner", [
 *   { t: 0, kind: "pen", phase: "down", x: 0, y: 0 },
 *   { t: 50, kind: "pen", phase: "move", x: 0, y: 90 },
 *   { t: 100, kind: "pen", phase: "up", x: 60, y: 90 },
 * ]);
 * assertEquals(shapes.templates[0].points, [[0, 0], [0, 90], [60, 90]]);
 * ```
 */
export function learnShape(name: string, recording: Trace | readonly Input[], options: LearnOptions = {}): ShapeSet {
  const { turn = USUAL.turn, stretch = USUAL.stretch, into, multistroke } = options;
  const strokes = strokesOf("inputs" in recording ? recording.inputs : recording);
  const learned = (multistroke ? [strokes] : strokes.map((stroke) => [stroke]))
    .map((example): ShapeTemplate => ({ name, turn, stretch, ...joinStrokes(example) }))
    .filter(({ points }) => points.some(([x, y]) => Math.hypot(x - points[0][0], y - points[0][1]) > MIN_REACH));
  const fault = learned.length ? templateFault(learned[0]) : "the recording has no stroke; draw the shape in one";
  if (fault) throw new InputError(`Cannot learn the shape ${show(name)}: ${fault}`);
  const templates = [...into?.templates ?? [], ...learned];
  // Readers of version 1 would join a template's strokes into one, so they must refuse a set that has such a template.
  return { ...into, nibhost: "shapes", version: templates.some(({ breaks }) => breaks?.length) ? 2 : 1, templates };
}

/**
 * The points of each of a template's strokes.
 *
 * @ignore
 */
export function strokesOfTemplate({ points, breaks = [] }: ShapeTemplate): ShapeTemplate["points"][] {
  return [0, ...breaks].map((start, index) => points.slice(start, breaks[index]));
}

function joinStrokes(strokes: ShapeTemplate["points"][]): Pick<ShapeTemplate, "points" | "breaks"> {
  let count = 0;
  const breaks = strokes.slice(0, -1).map(({ length }) => count += length);
  return { ...breaks.length ? { breaks } : {}, points: strokes.flat() };
}

/**
 * Reads and checks the JSON of a {@linkcode ShapeSet}. A template may leave out `turn` and `stretch`.
 *
 * @param file Where the text came from, for errors.
 */
export function parseShapes(json: string, file?: string): ShapeSet {
  const refuse = (cause: string) =>
    new InputError(`Cannot read the shape templates${file ? ` in ${file}` : ""}: ${cause}`);
  let set;
  try {
    set = JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw refuse(`it is not JSON (${(error as Error).message.split("\n")[0]})`);
  }
  if (set?.nibhost !== "shapes") {
    throw refuse(`it has no "nibhost": "shapes"; make it with "nibhost learn" or learnShape()`);
  }
  if (set.version > VERSION) {
    throw refuse(`it is version ${set.version}, and this reads up to ${VERSION}; update nibhost`);
  }
  if (set.version !== 1 && set.version !== 2) throw refuse(`"version" must be 1 or 2, not ${show(set.version)}`);
  if (!Array.isArray(set.templates)) throw refuse(`"templates" must be a list, not ${show(set.templates)}`);
  const templates = set.templates.map((given: ShapeTemplate, index: number) => {
    const template = { ...USUAL, ...given };
    const fault = templateFault(template);
    if (fault) throw refuse(`in template ${index + 1}, ${fault}`);
    return template;
  });
  return { ...set, templates };
}

/**
 * The templates that the `templates` param of `shape` gives: as JSON, as the path of a file, or none if it is empty.
 *
 * @ignore
 */
export function readShapes(source: string): ShapeTemplate[] {
  if (!source) return [];
  if (/^\s*[{[]/.test(source)) return parseShapes(source).templates;
  const text = decodeText(files.read(source, { what: "Cannot read the shape templates in" }));
  return parseShapes(text, source).templates;
}

function templateFault({ name, turn, stretch, points, breaks = [] }: ShapeTemplate): string | undefined {
  if (typeof name !== "string" || !name) return `"name" must be text, not ${show(name)}`;
  if (typeof turn !== "number" || !(turn >= 0 && turn <= 180)) return `"turn" must be 0 to 180, not ${show(turn)}`;
  if (typeof stretch !== "boolean") return `"stretch" must be true or false, not ${show(stretch)}`;
  const isPoint = (point: unknown) => Array.isArray(point) && point.length === 2 && point.every(Number.isFinite);
  if (!Array.isArray(points) || !points.every(isPoint)) return `"points" must be a list of [x, y], not ${show(points)}`;
  if (points.every(([x, y]) => x === points[0][0] && y === points[0][1])) return `"points" must not all be one point`;
  const isBreak = (at: number, i: number) => Number.isInteger(at) && at > (breaks[i - 1] ?? 0) && at < points.length;
  if (!Array.isArray(breaks) || !breaks.every(isBreak)) {
    return `"breaks" must be a rising list of indexes from 1 to ${points.length - 1}, not ${show(breaks)}`;
  }
  if (breaks.length >= MAX_STROKES) {
    return `a shape has at most ${MAX_STROKES} strokes, and this has ${breaks.length + 1}; record one example alone`;
  }
}

/** The course of each contact that was not canceled, to a hundredth of a pixel. */
function strokesOf(inputs: readonly Input[]): [number, number][][] {
  const strokes = new Set<[number, number][]>();
  const open = new Map<number, [number, number][]>();
  for (const input of inputs) {
    if (!isPointer(input)) continue;
    const key = pointerKey(input);
    if (input.phase === "down") open.set(key, []);
    const points = open.get(key);
    if (!points) continue;
    points.push([Math.round(input.x * 100) / 100, Math.round(input.y * 100) / 100]);
    if (input.phase === "cancel") strokes.delete(points);
    else strokes.add(points);
    if (endsContact(input)) open.delete(key);
  }
  return [...strokes];
}
