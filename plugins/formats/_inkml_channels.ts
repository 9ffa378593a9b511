import { sphericalToTilt, wrapDegrees } from "nibhost/plugin";
import type { StrokePoint } from "./_strokes.ts";
import { descendants, type XmlElement } from "./_xml.ts";

/** Pixels in each unit of length. */
export const LENGTHS: ReadonlyMap<string | undefined, number> = new Map(Object.entries({
  m: 9600 / 2.54,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  himetric: 96 / 2540,
  in: 96,
  pc: 16,
  pt: 96 / 72,
}));

/** The factor that converts each InkML unit to nibhost's: pixels, milliseconds, degrees, or a fraction from 0 to 1. */
const UNITS = new Map([...LENGTHS, ["s", 1000], ["rad", 180 / Math.PI], ["%", 0.01]]);

interface Column {
  index: number;
  convert(reading: number): number;
}

/** The channels of a trace format, and how their readings become a pen's. */
export class InkmlChannels {
  /** How many values a point may have. */
  readonly count: number;
  /** Whether positions have a unit of length. */
  readonly hasLengthUnit: boolean;
  /** Whether times count from a timestamp, and not from the start of their trace. */
  readonly hasAbsoluteTimes: boolean;
  readonly #columns = new Map<string, Column>();

  /** With no `format`, there are just X and Y. The `source` gives the channels' resolutions. */
  constructor(format: XmlElement | undefined, source: XmlElement | undefined) {
    const channels: XmlElement["attributes"][] = format
      ? [...descendants(format, "channel")].map(({ attributes }) => attributes)
      : [{ name: "X" }, { name: "Y" }];
    const resolutions = new Map(
      [...source ? descendants(source, "channelProperty") : []]
        .filter(({ attributes }) => attributes.name === "resolution" && Number(attributes.value) > 0)
        .map(({ attributes }) => [attributes.channel, attributes]),
    );
    this.count = channels.length;
    this.hasLengthUnit = false;
    this.hasAbsoluteTimes = channels.some(({ name, respectTo }) => name === "T" && respectTo);

    for (const [index, { name = "", units, min = "0", max, orientation }] of channels.entries()) {
      const resolution = resolutions.get(name);
      const unit = resolution?.units?.replace(/^1\//, "") ?? units;
      const scale = (orientation === "-ve" ? -1 : 1) * (UNITS.get(unit) ?? 1) / Number(resolution?.value ?? 1);
      const [low, span] = [Number(min), Number(max) - Number(min)];
      const ranged = (name === "F" || name === "Z") && span > 0;
      const convert = ranged ? (reading: number) => (reading - low) / span : (reading: number) => reading * scale;
      this.#columns.set(name.toUpperCase(), { index, convert });
      if (name === "X") this.hasLengthUnit = LENGTHS.has(unit);
    }
  }

  /** The point that a row of readings gives, unless it has no position. */
  point(row: readonly number[]): StrokePoint | undefined {
    const read = (name: string) => {
      const column = this.#columns.get(name);
      return column && !Number.isNaN(row[column.index]) ? column.convert(row[column.index]) : undefined;
    };
    const [x, y, azimuth, elevation, turn] = ["X", "Y", "OA", "OE", "OR"].map(read);
    if (x === undefined || y === undefined) return undefined;
    const point: StrokePoint = { x, y };
    // Devices that cannot measure these write 0 for both, which would be a pen lying flat.
    if (azimuth !== undefined && elevation) Object.assign(point, sphericalToTilt(azimuth, elevation));
    // InkML's rotation runs counter-clockwise.
    if (turn !== undefined) point.rotation = wrapDegrees(0 - turn);
    if (read("S") === 0) point.hover = true;
    for (const [name, field] of PLAIN_CHANNELS) {
      const value = read(name.toUpperCase());
      if (value !== undefined) point[field] = value;
    }
    return point;
  }
}

/**
 * The channels that map directly to a field of a pen input. InkML has no channel for an airbrush's wheel, so
 * `tangential` is nibhost's own.
 */
const PLAIN_CHANNELS = [
  ["T", "t"],
  ["F", "pressure"],
  ["OTx", "tiltX"],
  ["OTy", "tiltY"],
  ["Z", "z"],
  ["tangential", "tangential"],
] as const;
