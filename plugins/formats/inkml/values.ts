import { expected } from "../_lines.ts";

/** A prefix, then a number, a truth value, `*` (as before) or `?` (unknown). Values need no space between them. */
const VALUE = /\s*(?:([!'"])\s*)?(?:([TF*?])|(?:([-+])\s*)?(?:#([\dA-Fa-f]+)|((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)))/y;

/**
 * Decodes one channel's values along one trace. A prefix applies until the next one: `!` marks plain values, `'` marks
 * differences, and `"` marks second differences.
 */
class ChannelDecoder {
  value = NaN;
  prefix = "!";
  #velocity = 0;
  #given = NaN;

  /** Takes the next number, or `undefined` for "as before". */
  next(given = this.#given): number {
    this.#given = given;
    if (this.prefix === "!") this.#velocity = given - this.value || 0;
    else this.#velocity = given + (this.prefix === '"' ? this.#velocity : 0);
    return this.value = this.prefix === "!" ? given : (this.value || 0) + this.#velocity;
  }
}

/** Decodes the text of a `trace` element, and of those that continue it. */
export class TraceDecoder {
  readonly #channels: ChannelDecoder[];

  /** @param count The number of channels. */
  constructor(count: number) {
    this.#channels = Array.from({ length: count }, () => new ChannelDecoder());
  }

  /**
   * Returns a row of readings for each point. A reading that is unknown is NaN. A channel that a point leaves out keeps
   * its reading, and values beyond the channels are skipped.
   */
  decode(text: string, fail: (cause: string) => never): number[][] {
    const channels = this.#channels;
    // The first point of a trace is plain unless it has a prefix.
    for (const channel of channels) channel.prefix = "!";
    return text.split(",").map((point) => point.trim()).filter(Boolean).map((point) => {
      const row = channels.map(({ value }) => value);
      VALUE.lastIndex = 0;
      for (let index = 0; VALUE.lastIndex < point.length; index++) {
        const [, prefix, symbol, sign, hex, decimal] = VALUE.exec(point) ?? fail(expected("a point's values", point));
        const channel = channels[index];
        if (!channel) continue;
        channel.prefix = prefix ?? channel.prefix;
        if (symbol === "?") row[index] = NaN;
        else if (symbol === "*") row[index] = channel.next();
        else if (symbol) row[index] = channel.next(symbol === "T" ? 1 : 0);
        else row[index] = channel.next((sign === "-" ? -1 : 1) * (hex ? parseInt(hex, 16) : Number(decimal)));
        if (index === 0 && channels.length > 1 && VALUE.lastIndex === point.length) {
          fail(expected("both X and Y", point));
        }
      }
      return row;
    });
  }
}
