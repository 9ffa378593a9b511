import { sphericalToTilt } from "../angles.ts";
import { roughly } from "./motion.ts";
import {
  type AngleField,
  type AngleUnit,
  DEGREES,
  type KnownUnits,
  type RawInput,
  type UnitsReporter,
} from "./units.ts";

const NAMES: Record<AngleUnit, string> = {
  deg: "degrees",
  decideg: "tenths of a degree",
  centideg: "hundredths of a degree",
  rad: "radians",
};

/**
 * The angles that share a unit, with the most degrees that they plausibly reach. Devices overshoot a right angle a
 * little, and some count rotation past a full turn. Those whose range says most about their unit come first.
 */
const GROUPS: readonly { name: string; fields: readonly AngleField[]; max: number }[] = [
  { name: "altitude", fields: ["altitude"], max: 92 },
  { name: "tilt", fields: ["tiltX", "tiltY"], max: 100 },
  { name: "azimuth", fields: ["azimuth"], max: 362 },
  { name: "rotation", fields: ["rotation"], max: 1080 },
];

/** Converts angles to degrees, and replaces azimuth and altitude with tilt. */
export function settleAngles(
  inputs: RawInput[],
  known: AngleUnit | undefined,
  { usual: { angle: usual = "deg" } = {}, angles = {} }: KnownUnits,
  report: UnitsReporter,
): void {
  const guessed = new Map<AngleUnit, string[]>();
  let previous: AngleUnit | undefined;
  for (const { name, fields, max } of GROUPS) {
    const { peak, whole } = measure(inputs, fields);
    if (peak === 0) continue;
    let unit = known ?? fields.map((field) => angles[field]).find(Boolean);
    if (!unit) {
      const fits = (unit: AngleUnit) => peak * DEGREES[unit] <= max;
      // No pen lies within two degrees of the tablet throughout, and no device measures only fractions of a degree.
      const looksLikeRadians = name === "altitude" ? fits("rad") : !whole && peak * DEGREES.rad <= Math.min(max, 362);
      const follows = name === "azimuth" || name === "rotation";
      const order: (AngleUnit | false | undefined)[] = [
        follows && (previous !== "rad" || !whole || name === "azimuth") && previous,
        looksLikeRadians && "rad",
        usual,
        "deg",
        "decideg",
        "centideg",
      ];
      unit = order.find((unit) => unit && fits(unit)) || usual;
      if (unit !== usual) guessed.set(unit, [...guessed.get(unit) ?? [], `${name} reaches ${roughly(peak, 4)}`]);
    }
    previous ??= unit;
    for (const field of fields) multiply(inputs, field, DEGREES[angles[field] ?? unit]);
  }
  for (const [unit, reasons] of guessed) {
    report.warn(
      `angles have no unit and ${reasons.join(" and ")}, so they are guessed to be ${NAMES[unit]} ` +
        `(--units angle=${unit}; give another value to override it)`,
    );
  }
  inputs.forEach((input, index) => {
    if ("azimuth" in input || "altitude" in input) inputs[index] = withTilt(input);
  });
}

/** The largest size of some angles, and whether all of them are whole numbers. */
function measure(inputs: readonly RawInput[], fields: readonly AngleField[]): { peak: number; whole: boolean } {
  let peak = 0, whole = true;
  for (const field of fields) {
    for (const input of inputs) {
      const angle = input.kind === "pen" ? input[field] : undefined;
      if (!angle) continue;
      peak = Math.max(peak, Math.abs(angle));
      whole &&= Number.isInteger(angle);
    }
  }
  return { peak, whole };
}

function multiply(inputs: readonly RawInput[], field: AngleField, factor: number): void {
  if (factor === 1) return;
  for (const input of inputs) if (input.kind === "pen" && input[field]) input[field] = tidy(input[field] * factor);
}

/** A device that cannot measure altitude writes 0. Some write a negative altitude for the eraser end. */
function withTilt({ azimuth, altitude, ...input }: RawInput): RawInput {
  if (input.kind !== "pen" || azimuth === undefined || !altitude || input.tiltX || input.tiltY) return input;
  const { tiltX, tiltY } = sphericalToTilt(azimuth, Math.abs(altitude));
  return Object.assign(input, { tiltX: tidy(tiltX), tiltY: tidy(tiltY) });
}

/** Removes the rounding error of a conversion, so that 45 degrees is exactly 45. */
function tidy(degrees: number): number {
  return Math.round(degrees * 1e9) / 1e9 + 0;
}
