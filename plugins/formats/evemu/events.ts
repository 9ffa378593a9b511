import type { EvdevLog } from "nibhost/plugin";

const [TAB, SPACE, HASH, MINUS, DOT] = ["\t", " ", "#", "-", "."].map((char) => char.charCodeAt(0));

/** The value of each ASCII character as a hexadecimal digit, or 99 if it is not one. */
const DIGITS = Uint8Array.from({ length: 128 }, (_, code) => {
  const digit = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(digit) ? 99 : digit;
});

/**
 * Parses evemu's `E:` lines. They are nearly all of a recording, so for speed it reads character codes, and uses no
 * substrings or regular expressions.
 */
export class EvemuEventScanner {
  #text = "";
  #at = 0;

  constructor(private readonly log: EvdevLog) {}

  /** Logs the event between `start`, just after the `E:`, and the line's `end`. Returns false if there is none. */
  scan(text: string, start: number, end: number): boolean {
    this.#text = text;
    this.#at = start;
    this.#skipBlanks();
    const seconds = this.#digits(10);
    if (!this.#take(DOT)) return false;
    const microseconds = this.#digits(10);
    this.#skipBlanks();
    const type = this.#digits(16);
    this.#skipBlanks();
    const code = this.#digits(16);
    this.#skipBlanks();
    const value = this.#take(MINUS) ? -this.#digits(10) : this.#digits(10);
    this.#skipBlanks();
    const time = seconds * 1e6 + microseconds;
    const fits = time <= Number.MAX_SAFE_INTEGER && type <= 0xffff && code <= 0xffff && Math.abs(value) < 2 ** 32;
    if (!fits || (this.#at < end && !this.#take(HASH))) return false;
    this.log.push(time, type, code, value);
    return true;
  }

  /** Reads a whole number in the given base. Returns NaN if no digit comes next. */
  #digits(base: number): number {
    const start = this.#at;
    let value = 0, at = start;
    for (let digit; (digit = DIGITS[this.#text.charCodeAt(at)]) < base; at++) value = value * base + digit;
    this.#at = at;
    return at > start ? value : NaN;
  }

  #take(char: number): boolean {
    if (this.#text.charCodeAt(this.#at) !== char) return false;
    this.#at++;
    return true;
  }

  #skipBlanks(): void {
    while (this.#take(SPACE) || this.#take(TAB));
  }
}
