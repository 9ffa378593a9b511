import type { Units } from "nibhost/plugin";
import type { CanvasTransform } from "./transforms.ts";
import { LENGTHS } from "../_lengths.ts";
import type { StrokePoint } from "../_strokes.ts";
import { descendants, type XmlElement } from "../_xml.ts";

/** The factor that converts each InkML unit to nibhost's: pixels, milliseconds, degrees, or a fraction from 0 to 1. */
const UNITS = new Map([...LENGTHS, ["s", 1000], ["ms", 1], ["deg", 1], ["rad", 180 / Math.PI], ["%", 0.01]]);

/**
 * The field of a point that each channel gives, with the kind of unit that it has. InkML has no channel for an
 * airbrush's wheel, so `tangential` is nibhost's own.
 */
const CHANNELS: ReadonlyMap<string, [field: keyof StrokePoint, unit?: keyof Units]> = new Map([
  ["X", ["x", "scale"]],
  ["Y", ["y", "scale"]],
  ["OA", ["azimuth", "angle"]],
  ["OE", ["altitude", "angle"]],
  ["OR", ["rotation", "angle"]],
  ["T", ["t", "time"]],
  ["F", ["pressure", "pressure"]],
  ["OTX", ["tiltX", "angle"]],
  ["OTY", ["tiltY", "angle"]],
  ["Z", ["z"]],
  ["TANGENTIAL", ["tangential"]],
]);

interface Column {
  index: number;
  /** Whether the file states its unit. */
  hasUnit: boolean;
  convert(reading: number): number;
}

/** The channels of a trace format, and how their readings become a pen's. */
export class InkmlChannels {
  /** The name of each value of a point, in capitals. */
  readonly names: readonly string[];
  /** Whether times count from a timestamp, and not from the start of their trace. */
  readonly hasAbsoluteTimes: boolean;
  /** The pixels in the unit that the X channel declares, whatever its resolution. */
  readonly lengthUnit: number | undefined;
  readonly #columns = new Map<string, Column>();

  /**
   * With no `format`, there are just X and Y. The `source` gives the channels' resolutions. Channels whose unit the user
   * has `given` are left as they are written.
   */
  constructor(format: XmlElement | undefined, source: XmlElement | undefined, given: Units) {
    const channels: XmlElement["attributes"][] = format
      ? [...descendants(format, "channel")].map(({ attributes }) => attributes)
      : [{ name: "X" }, { name: "Y" }];
    const resolutions = new Map(
      [...source ? descendants(source, "channelProperty") : []]
        .filter(({ attributes }) => attributes.name === "resolution" && Number(attributes.value) > 0)
        .map(({ attributes }) => [attributes.channel, attributes]),
    );
    this.names = channels.map(({ name = "" }) => name.toUpperCase());
    this.hasAbsoluteTimes = channels.some(({ name, respectTo }) => name === "T" && respectTo);

    for (const [index, { name = "", units, min = "0", max, orientation }] of channels.entries()) {
      const kind = CHANNELS.get(this.names[index])?.[1];
      const isGiven = kind !== undefined && given[kind] !== undefined;
      const resolution = resolutions.get(name);
      const unit = resolution?.units?.replace(/^1\//, "") ?? units;
      const sign = orientation === "-ve" ? -1 : 1;
      const scale = isGiven ? sign : sign * (UNITS.get(unit) ?? 1) / Number(resolution?.value ?? 1);
      const [low, span] = [Number(min), Number(max) - Number(min)];
      const ranged = (name === "F" || name === "Z") && span > 0 && !isGiven;
      const convert = ranged ? (reading: number) => (reading - low) / span : (reading: number) => reading * scale;
      this.#columns.set(this.names[index], { index, convert, hasUnit: UNITS.has(unit) });
      if (this.names[index] === "X") this.lengthUnit = LENGTHS.get(unit);
    }
  }

  /** Whether any channel states a unit of this kind. */
  states(kind: keyof Units): boolean {
    return [...this.#columns].some(([name, { hasUnit }]) => hasUnit && CHANNELS.get(name)?.[1] === kind);
  }

  /**
   * The point that a row of readings gives, unless it has no position. Its rotation is still InkML's, which runs
   * counter-clockwise.
   *
   * @param canvas The channels that give the units of the transformed position.
   */
  point(row: readonly number[], transform: CanvasTransform, canvas: InkmlChannels): StrokePoint | undefined {
    const reading = (name: string) => row[this.#columns.get(name)?.index ?? -1] ?? NaN;
    const point: Record<string, number | boolean> = {};
    for (const [name, [field, kind]] of CHANNELS) {
      const formula = kind === "scale" ? transform[name] : undefined;
      const value = formula?.terms.reduce((sum, [source, factor]) => sum + factor * reading(source), formula.offset) ??
        reading(name);
      const column = (kind === "scale" ? canvas : this).#columns.get(name);
      if (column && !Number.isNaN(value)) point[field] = column.convert(value);
    }
    if (reading("S") === 0) point.hover = true;
    return "x" in point && "y" in point ? point as unknown as StrokePoint : undefined;
  }
}
