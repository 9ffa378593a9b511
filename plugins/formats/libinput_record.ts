import { blankDevice, decodeEvdev, defineFormat, EVDEV, type EvdevDevice, EvdevLog, MAX_NESTING } from "nibhost/plugin";
import { isRecord, TOO_DEEP } from "./_json.ts";
import { expected, lineAt, type Reporter, truncatedLineWarning } from "./_lines.ts";

const VERSION = 1;

/** What `libinput record` writes. Several devices merge by time. */
export default defineFormat({
  name: "libinput-record",
  help: "Linux input events, from libinput record",
  extensions: [".yml", ".yaml"],
  sniff: ({ text }) => /^[ \t]*version: *\d/m.test(text) && /^[ \t]*(ndevices|libinput|devices):/m.test(text),

  async read({ text }, context) {
    const root = await parseYaml(withoutPreamble(text), context);
    if (!isRecord(root) || !Array.isArray(root.devices)) return context.fail(`expected a "devices" list`);
    if (root.version !== VERSION) context.fail(expected(`"version: ${VERSION}"`, root.version));

    let count = 0;
    const recordings = root.devices.map((entry, index) => {
      if (!isRecord(entry?.evdev)) context.fail(`device ${index + 1} has no "evdev" description`);
      const log = new EvdevLog();
      // Beside "evdev", an entry may hold the same moment as HID reports or as libinput's own events.
      for (const event of list(entry.events).flatMap((frame) => isRecord(frame) ? list(frame.evdev) : [])) {
        if (!areIntegers(event, 5)) {
          return context.fail(expected("[seconds, microseconds, type, code, value]", event), lineOfEvent(text, count));
        }
        log.push(event[0] * 1e6 + event[1], event[2], event[3], event[4]);
        count++;
      }
      return { device: describe(entry.evdev, context), log };
    });
    if (!count) context.fail("it has no events; use the device while libinput record runs");
    return decodeEvdev(recordings, context.warn);
  },
});

/** Blanks a prompt or a title above the recording, and keeps the lines' numbers. */
function withoutPreamble(text: string): string {
  const start = Math.max(text.search(/^[ \t]*version: *\d/m), 0);
  const before = text.slice(0, start);
  return /^[ \t]*devices:/m.test(before) ? text : before.replace(/[^\n]+/g, "") + text.slice(start);
}

async function parseYaml(text: string, report: Reporter): Promise<unknown> {
  const { load } = await import("js-yaml");
  const parse = (yaml: string) => load(yaml, { maxDepth: MAX_NESTING + 1, maxAliases: 0, json: true });
  const lastLine = text.lastIndexOf("\n") + 1;
  const cut = /^[ \t]*(-[^\]:]*|[a-z]+)$/.test(text.slice(lastLine));
  if (cut) report.warn(truncatedLineWarning(lineAt(text, lastLine)));
  try {
    return parse(cut ? text.slice(0, lastLine) : text);
  } catch (error) {
    const { reason = "it is damaged", mark } = error as { reason?: string; mark?: { line: number } };
    return report.fail(/maxDepth/.test(reason) ? TOO_DEEP : `it is not valid YAML: ${reason}`, mark && mark.line + 1);
  }
}

function describe({ name, id, codes, absinfo, properties }: Record<string, unknown>, report: Reporter): EvdevDevice {
  const numbers = (value: unknown) => list(value).filter(Number.isInteger) as number[];
  const declared = (type: number) => new Set(numbers(isRecord(codes) ? codes[type] : []));
  const device: EvdevDevice = {
    ...blankDevice(),
    name: typeof name === "string" ? name : undefined,
    vendor: numbers(id)[1],
    properties: new Set(numbers(properties)),
    keys: declared(EVDEV.EV.KEY),
    relative: declared(EVDEV.EV.REL),
  };
  for (const [code, range] of Object.entries(isRecord(absinfo) ? absinfo : {})) {
    if (!areIntegers(range, 5)) report.fail(expected(`[min, max, fuzz, flat, resolution] for axis ${code}`, range));
    const [min, max, _fuzz, _flat, resolution] = range as number[];
    device.axes.set(Number(code), { min, max, resolution });
  }
  return device;
}

function lineOfEvent(text: string, index: number): number | undefined {
  let seen = 0;
  for (const match of text.matchAll(/^[ \t]*- +\[/gm)) {
    if (seen++ === index) return lineAt(text, match.index);
  }
}

function list(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function areIntegers(value: unknown, length: number): value is number[] {
  return Array.isArray(value) && value.length === length && value.every(Number.isSafeInteger);
}
