// Reads SVG's numbers, lengths, transforms and view boxes.
import type { Box } from "../../geometry/polygon.ts";
import { PIXELS_PER_INCH } from "../../geometry/units.ts";
import { RADIANS } from "../geometry.ts";
import { IDENTITY, type Matrix, multiply } from "../matrix.ts";

const FONT_SIZE = 16;
/** A number, and the unit after it. */
const QUANTITY = /([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)([a-z]+|%)?/gi;
const PIXELS = new Map(
  Object.entries({ in: 1, cm: 1 / 2.54, mm: 1 / 25.4, q: 1 / 101.6, pt: 1 / 72, pc: 1 / 6 })
    .map(([unit, inches]) => [unit, inches * PIXELS_PER_INCH]),
).set("", 1).set("px", 1).set("rem", FONT_SIZE);
const DEGREES = new Map([["rad", 1 / RADIANS], ["turn", 360], ["grad", 0.9]]);

function quantitiesIn(text: string): [value: number, unit: string][] {
  return Array.from(text.matchAll(QUANTITY), ([, value, unit = ""]) => [Number(value), unit.toLowerCase()]);
}

/** The numbers in a list that spaces or commas part. */
export function numbersIn(text: string = ""): number[] {
  return quantitiesIn(text).map(([value]) => value);
}

/** A length in pixels, or `undefined` if the text is not one. `whole` is what 100% is. */
export function lengthOf(text: string | undefined, whole: number, fontSize: number = FONT_SIZE): number | undefined {
  if (!text || !/^\s*[+\-.\d]/.test(text)) return undefined;
  const [[value, unit] = [NaN, ""]] = quantitiesIn(text);
  const scale = unit === "%" ? whole / 100 : unit === "em" ? fontSize : unit === "ex" ? fontSize / 2 : PIXELS.get(unit);
  const length = value * (scale ?? NaN);
  return Number.isNaN(length) ? undefined : length;
}

export function isLength(text: string): boolean {
  return lengthOf(text, 1) !== undefined;
}

export function translation(x: number, y: number): Matrix {
  return [1, 0, 0, 1, x, y];
}

/** A matrix that acts about a point, and not about the origin. */
export function about(x: number, y: number, matrix: Matrix): Matrix {
  return multiply(multiply(translation(x, y), matrix), translation(-x, -y));
}

/** A list of transforms, in SVG's or CSS's form; or `undefined` if it cannot be read. */
export function transformOf(text: string, viewport: Box): Matrix | undefined {
  let matrix = IDENTITY;
  for (const call of text === "none" ? [] : text.split(")")) {
    const [name, list] = call.replace(/^[\s,]+/, "").split("(");
    if (!name) continue;
    const step = list === undefined ? undefined : stepOf(name.trim().toLowerCase(), quantitiesIn(list), viewport);
    if (!step || step.some(Number.isNaN)) return undefined;
    matrix = multiply(matrix, step);
  }
  return matrix;
}

function stepOf(name: string, values: [number, string][], viewport: Box): Matrix | undefined {
  if (values.length === 0) return undefined;
  const numbers = values.map(([value]) => value);
  const length = (at: number, whole: number) => values[at] ? lengthOf(values[at].join(""), whole) ?? NaN : 0;
  const angle = numbers[0] * (DEGREES.get(values[0][1]) ?? 1) * RADIANS;
  switch (name) {
    case "matrix":
      return numbers.length === 6 ? numbers as unknown as Matrix : undefined;
    case "translate":
    case "translatex":
      return translation(length(0, viewport.width), length(1, viewport.height));
    case "translatey":
      return translation(0, length(0, viewport.height));
    case "scale":
      return [numbers[0], 0, 0, numbers[1] ?? numbers[0], 0, 0];
    case "scalex":
      return [numbers[0], 0, 0, 1, 0, 0];
    case "scaley":
      return [1, 0, 0, numbers[0], 0, 0];
    case "rotate": {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      return about(numbers[1] ?? 0, numbers[2] ?? 0, [cos, sin, -sin, cos, 0, 0]);
    }
    case "skewx":
      return [1, 0, Math.tan(angle), 1, 0, 0];
    case "skewy":
      return [1, Math.tan(angle), 0, 1, 0, 0];
  }
}

/** The point that a `transform-origin` names. */
export function originOf(text: string, { width, height }: Box): [x: number, y: number] {
  const words = text.split(/\s+/).slice(0, 2);
  if (words.length === 1) words.push("center");
  if (/top|bottom/.test(words[0]) || /left|right/.test(words[1])) words.reverse();
  const [x, y] = words.map((word) =>
    word.replace(/left|top/, "0").replace("center", "50%").replace(/right|bottom/, "100%")
  );
  return [lengthOf(x, width) ?? 0, lengthOf(y, height) ?? 0];
}

/** A `viewBox`, or `undefined` if there is none that can be used. */
export function viewBoxOf(text: string | undefined): Box | undefined {
  const [x, y, width, height] = numbersIn(text);
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** The matrix that lays a view box on a box, as a `preserveAspectRatio` says. */
export function fitting(view: Box, box: Box, how: string = ""): Matrix {
  let [scaleX, scaleY] = [box.width / view.width, box.height / view.height];
  if (!how.includes("none")) scaleX = scaleY = (how.includes("slice") ? Math.max : Math.min)(scaleX, scaleY);
  const share = (axis: string) => how.includes(`${axis}Min`) ? 0 : how.includes(`${axis}Max`) ? 1 : 0.5;
  const x = box.x + (box.width - view.width * scaleX) * share("x") - view.x * scaleX;
  const y = box.y + (box.height - view.height * scaleY) * share("Y") - view.y * scaleY;
  return [scaleX, 0, 0, scaleY, x, y];
}
