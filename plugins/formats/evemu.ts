import {
  blankDevice,
  decodeEvdev,
  defineFormat,
  EVDEV,
  type EvdevDevice,
  EvdevLog,
  type FileContent,
  streamingWriter,
} from "nibhost/plugin";
import { EvemuEventScanner } from "./evemu/events.ts";
import { expected, type Reporter, scanFile } from "./_lines.ts";

const { EV } = EVDEV;
const SIGNATURE = /^[ \t]*(# EVEMU \d|E: +\d+\.\d+\s+[\da-f]{4}\s|I:( [\da-f]{4}){4})/im;

const loadWriter = (): Promise<typeof import("./evemu/writer.ts")> => import("./evemu/writer.ts" as string);

/** What `evemu-record` writes, in every version. Events with no header take it from the `.desc` file beside them. */
export default defineFormat({
  name: "evemu",
  help: "Linux input events, from evemu-record",
  extensions: [".evemu", ".events", ".ev"],
  sniff: ({ text }) => SIGNATURE.test(text),

  async read(file, context) {
    let { device, log, described } = await parse(file, context);
    if (!log.length) {
      context.fail(`it has no events ("E:" lines)${described ? ", only a device's description" : ""}; record it again`);
    }
    const description = described ? null : await context.sibling(".desc", { shorten: true });
    if (description) {
      // `NAME.desc` describes `NAME.events` and `NAME.what-was-done.events`. Any other match is a guess.
      if (!file.path.startsWith(description.path.replace(/desc$/, ""))) {
        context.warn(`it has no header, so its device is taken from ${description.path}`);
      }
      const fail = (cause: string, line?: number) => context.fail(`line ${line} of ${description.path}: ${cause}`);
      device = (await parse(description, { warn: context.warn, fail })).device;
    }
    return decodeEvdev([{ device, log }], context.warn);
  },

  write: streamingWriter(async (trace, { warn }) => (await loadWriter()).writeEvemu(trace, warn)),
});

async function parse(file: FileContent, report: Reporter) {
  const header = new EvemuHeader();
  const log = new EvdevLog();
  const events = new EvemuEventScanner(log);
  await scanFile(file, report, (start, end, text) => {
    if (text.startsWith("E:", start) && events.scan(text, start + 2, end)) return;
    const line = text.slice(start, end).trim();
    if (!line || line.startsWith("#")) return;
    if (line.startsWith("E:")) {
      if (events.scan(text, text.indexOf("E:", start) + 2, end)) return;
      return expected(`an event such as "E: 0.008000 0003 0000 1250"`, line);
    }
    if (/^[NIPBALS]:/.test(line)) return header.read(line);
    // A prompt or a title may come first, where a recording was copied from a terminal.
    if (header.started || log.length) return expected(`a line that starts with "E:", "#" or a header's letter`, line);
  });
  return { device: header.device, log, described: header.started };
}

/** Gathers a device's description from its lines. */
class EvemuHeader {
  readonly device: EvdevDevice = blankDevice();
  started = false;
  /** A bit mask spans several lines. This counts the bytes of each mask that have been read so far. */
  readonly #bytesRead = new Map<Set<number>, number>();

  /** Reads one header line, or returns what is wrong with it. LED and switch states (`L:`, `S:`) are ignored. */
  read(line: string): string | undefined {
    this.started = true;
    const { device } = this;
    if (line[0] === "N") return void (device.name = line.slice(2).trim());
    const words = line.slice(2).replace(/#.*/, "").trim().split(/\s+/);
    const hex = words.map((word) => /^[\da-f]{1,4}$/i.test(word) ? parseInt(word, 16) : NaN);

    if (line[0] === "A") {
      const numbers = words.slice(1).map((word) => /^-?\d{1,10}$/.test(word) ? Number(word) : NaN);
      if (numbers.length < 4 || [hex[0], ...numbers].some(Number.isNaN)) {
        return expected(`an axis such as "A: 00 0 32767 0 0 100"`, line);
      }
      const [min, max, _fuzz, _flat, resolution = 0] = numbers;
      device.axes.set(hex[0], { min, max, resolution });
    } else if ("IPB".includes(line[0]) && hex.some(Number.isNaN)) return expected("hexadecimal numbers", line);
    else if (line[0] === "I") device.vendor = hex[1];
    else if (line[0] === "P") this.#addBits(device.properties, hex);
    else if (line[0] === "B" && hex[0] === EV.KEY) this.#addBits(device.keys, hex.slice(1));
    else if (line[0] === "B" && hex[0] === EV.REL) this.#addBits(device.relative, hex.slice(1));
  }

  #addBits(codes: Set<number>, bytes: number[]): void {
    const before = this.#bytesRead.get(codes) ?? 0;
    this.#bytesRead.set(codes, before + bytes.length);
    bytes.forEach((byte, index) => {
      for (let bit = 0; bit < 8; bit++) if (byte & 1 << bit) codes.add(8 * (before + index) + bit);
    });
  }
}
