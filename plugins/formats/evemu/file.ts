import { clamp, EVDEV } from "nibhost/plugin";
import { numberText } from "../_numbers.ts";

const { ABS_COUNT, EV, KEY_COUNT, SYN } = EVDEV;

/** Makes the text of an evemu file: its events, and a header that declares every code that they use. */
export class EvemuFile {
  /** The lines of the events since `takeText` was last called. */
  #text = "";
  /** The codes of each type of event; under `EV.SYN`, the types themselves. */
  readonly #codes = new Map<number, Set<number>>([[EV.SYN, new Set([EV.SYN])]]);
  readonly #ranges = new Map<number, [min: number, max: number, resolution: number]>();
  readonly #held = new Set<number>();
  #time = "";

  /**
   * @param start The time that is written as 0, in milliseconds.
   * @param headerOnly Whether events are only noted for the header, and make no text.
   */
  constructor(private readonly start: number, private readonly headerOnly: boolean) {}

  /** Ends the current frame, if there is one, and begins the next. */
  begin(t: number): void {
    if (this.#time) this.end();
    this.#time = ((t - this.start) / 1000).toFixed(6);
  }

  declare(type: number, code: number): void {
    if (this.#codes.get(type)?.has(code)) return;
    this.#codes.get(EV.SYN)!.add(type);
    this.#codes.set(type, (this.#codes.get(type) ?? new Set<number>()).add(code));
  }

  event(type: number, code: number, value: number): void {
    this.declare(type, code);
    if (this.headerOnly) return;
    const whole = int32(value);
    const digits = whole < 0 ? `-${numberText(-whole).padStart(3, "0")}` : numberText(whole).padStart(4, "0");
    this.#text += `E: ${this.#time} ${codeText(type)} ${codeText(code)} ${digits}\n`;
  }

  /** Writes a key event, unless the key is already in that state. */
  key(code: number, down: boolean): void {
    if (down === this.#held.has(code)) return;
    if (down) this.#held.add(code);
    else this.#held.delete(code);
    this.event(EV.KEY, code, down ? 1 : 0);
  }

  axis(code: number, value: number, min: number, max: number, resolution = 0): void {
    this.#ranges.set(code, [min, int32(max), resolution]);
    this.event(EV.ABS, code, value);
  }

  /** Returns the lines of the events since the last call. */
  takeText(): string {
    const text = this.#text;
    this.#text = "";
    return text;
  }

  /** Ends the current frame. */
  end(): void {
    this.event(EV.SYN, SYN.REPORT, 0);
  }

  /** The header for the events so far. */
  header(name: string, properties: readonly number[]): string {
    const byCode = ([a]: [number, unknown], [b]: [number, unknown]) => a - b;
    const header = [
      "# EVEMU 1.3",
      `N: ${name.replace(/[\p{Cc}\u2028\u2029]/gu, " ").trim() || "nibhost"}`,
      "I: 0006 0000 0000 0001", // The virtual bus.
      ...maskLines("P:", new Set(properties), 64),
      ...[...this.#codes].sort(byCode).flatMap(([type, codes]) =>
        maskLines(`B: ${hex(type, 2)}`, codes, type === EV.KEY ? KEY_COUNT : ABS_COUNT)
      ),
      ...[...this.#ranges].sort(byCode).map(([code, [min, max, resolution]]) =>
        `A: ${hex(code, 2)} ${min} ${max} 0 0 ${resolution}`
      ),
    ];
    return `${header.join("\n")}\n`;
  }
}

/** A bit mask, eight bytes to a line. */
function maskLines(prefix: string, codes: ReadonlySet<number>, bits: number): string[] {
  const bytes = new Uint8Array(bits / 8);
  for (const code of codes) bytes[code >> 3] |= 1 << (code & 7);
  return Array.from({ length: bits / 64 }, (_, line) => {
    return [prefix, ...Array.from(bytes.subarray(8 * line, 8 * line + 8), (byte) => hex(byte, 2))].join(" ");
  });
}

const codeTexts: string[] = [];

/** A type or a code, as an event's line has it. */
function codeText(code: number): string {
  return codeTexts[code] ??= hex(code, 4);
}

function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}

function int32(value: number): number {
  return clamp(Math.round(value), -(2 ** 31), 2 ** 31 - 1);
}
