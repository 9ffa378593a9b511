import { blankDevice, decodeEvdev, defineFormat, EVDEV, type EvdevAxis, EvdevLog } from "nibhost/plugin";
import { expected, readFileLines } from "./_lines.ts";

const { EV, MSC, SYN } = EVDEV;

const EVENT = /^Event: time (\d{1,10})\.(\d{1,6}),\s+(.*)/;
const FIELDS = /^type (\d{1,5}) \([^)]*\),\s+code (\d{1,5}) \(.*?\),\s+value (-?[\da-f]{1,10})\b/;
const SYNC = /^[-+>]+ (\w+(?: \w+)?) [-+<]/;
const EXAMPLE = "Event: time 12.008000, type 3 (EV_ABS), code 0 (ABS_X), value 1250";

/**
 * The code for each name of a sync event. Old versions of evtest print "Config Sync" for every sync that is not a
 * report, and the only such sync that devices sent then was SYN_MT_REPORT.
 */
const SYNCS = new Map<string, number>([
  ["SYN_REPORT", SYN.REPORT],
  ["Report Sync", SYN.REPORT],
  ["EV_SYN", SYN.REPORT],
  ["SYN_MT_REPORT", SYN.MT_REPORT],
  ["Config Sync", SYN.MT_REPORT],
  ["SYN_DROPPED", SYN.DROPPED],
]);

/** What `evtest` prints, as it is pasted into bug reports: among prompts and prose, quoted, or with no header. */
export default defineFormat({
  name: "evtest",
  help: "Linux input events, as evtest prints them",
  extensions: [".evtest", ".txt", ".log"],
  sniff: ({ text }) => /^[> \t]*(Event: time \d+\.\d+,|Input driver version is \d)/m.test(text),

  async read(file, context) {
    const runs = [new EvtestRun()];
    await readFileLines(file, context, (quoted) => {
      const line = quoted.replace(/^[>\s]+/, "").replaceAll("\u00a0", " ");
      if (line.startsWith("Event: ")) return runs.at(-1)!.readEvent(line) ? undefined : expected(`"${EXAMPLE}"`, line);
      if (/^Input (driver version|device ID|device name)/.test(line) && runs.at(-1)!.isPastHeaderStart) {
        runs.push(new EvtestRun());
      }
      runs.at(-1)!.readHeader(line);
    });
    const recordings = runs.filter(({ log }) => log.length);
    if (!recordings.length) {
      const hasHeader = runs.some(({ device }) => device.name || device.keys.size || device.axes.size);
      context.fail(`it has no events ("Event: time" lines)${hasHeader ? "; use the device while evtest runs" : ""}`);
    }
    return decodeEvdev(recordings, context.warn);
  },
});

/** The output of one run of evtest. A bug report may hold several. */
class EvtestRun {
  readonly device = blankDevice();
  readonly log = new EvdevLog();
  /** The type whose codes the header is listing, and the axis that it is describing. */
  #type: number | undefined;
  #axis: EvdevAxis | undefined;

  /** Whether the lines that open a header are behind it. If such a line comes now, it starts another run. */
  get isPastHeaderStart(): boolean {
    return this.log.length > 0 || this.#type !== undefined;
  }

  readEvent(line: string): boolean {
    const [, seconds, microseconds, rest = ""] = EVENT.exec(line) ?? [];
    const time = Number(seconds) * 1e6 + Number(microseconds);
    const fields = FIELDS.exec(rest);
    if (!fields) {
      const name = SYNC.exec(rest)?.[1];
      if (name && SYNCS.has(name)) this.log.push(time, EV.SYN, SYNCS.get(name)!, 0);
      return name !== undefined;
    }
    const [type, code] = [Number(fields[1]), Number(fields[2])];
    const inHex = type === EV.MSC && (code === MSC.SCAN || code === MSC.RAW);
    const value = inHex ? parseInt(fields[3], 16) : Number(fields[3]);
    this.log.push(time, type, code, value);
    return !Number.isNaN(value);
  }

  /** Reads a line of the device's description. Other lines, such as the prose around a pasted log, are ignored. */
  readHeader(line: string): void {
    const { device } = this;
    device.name = /^Input device name: "(.*)"/.exec(line)?.[1] ?? device.name;
    const vendor = /^Input device ID: bus \S+ vendor (0x[\da-f]+)/.exec(line)?.[1];
    if (vendor) device.vendor = Number(vendor);

    const [, label, digits] = /^([A-Z][a-z]+(?: type| code)?)\s+(-?\d{1,10})\b/.exec(line) ?? [];
    const number = Number(digits);
    if (label?.includes(" ")) this.#axis = undefined;
    if (label === "Event type") this.#type = number;
    else if (label === "Property type") device.properties.add(number);
    else if (label === "Event code") this.#declare(number);
    else if (this.#axis && ["Value", "Min", "Max", "Resolution"].includes(label)) {
      this.#axis[label.toLowerCase() as keyof EvdevAxis] = number;
    }
  }

  #declare(code: number): void {
    if (this.#type === EV.KEY) this.device.keys.add(code);
    if (this.#type === EV.REL) this.device.relative.add(code);
    if (this.#type === EV.ABS) this.device.axes.set(code, this.#axis = { min: 0, max: 0, resolution: 0 });
  }
}
