// Journals of version 1. They are JSON lines: a header, and then every input and change of tool. They hold no pixels of
// the strokes, so those are painted again with the plugins as they are now. A file may be larger than any string can be.
import { inflateSync } from "node:zlib";
import { counted } from "../../input/errors.ts";
import { messageOf } from "../../plugins/errors.ts";
import type { Color } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import type { Input } from "../../input/types.ts";
import { WindowClock } from "../input/clock.ts";
import type { Change, LiveDocument } from "../document/document.ts";
import { removeIfThere } from "./files.ts";
import { type CanvasSettings, parseHeader } from "./state.ts";

interface Header extends CanvasSettings {
  background: Color;
  /** How many strokes had begun, which seeds the next. */
  strokes: number;
  /** What was on the canvas, if anything: 8-bit RGBA at the output's size, deflated, in base 64. */
  picture?: string;
}

type Entry = Change | { do: "input"; inputs: Input[] } | { do: "repaint" } | { do: "saved" };

/** What a journal holds, found without parsing its inputs. */
interface Survey {
  header: Header;
  /** How many strokes show. */
  strokes: number;
  unsaved: boolean;
  lines: number;
  /** The number of the line in which the last stroke begins. */
  lastStrokeLine: number;
}

const DOWN = '"phase":"down"';
/** The window gets a turn this often during a replay. */
const TURN_MS = 50;

/** The file that is there while a journal's last stroke is being painted again. */
export function attemptMarkerOf(path: string): string {
  return `${path}.attempt`;
}

export async function surveyVersion1(path: string): Promise<Survey> {
  let header: Header | undefined;
  let [lines, strokes, undone, lastStrokeLine, unsaved] = [0, 0, 0, 0, false];
  for await (const batch of linesOf(path)) {
    for (const line of batch) {
      if (++lines === 1) header = parseHeader(line, 1) as Header | undefined;
      if (!header) throw new Error("its first line is damaged, or it is from a later version of nibhost");
      const kind = /^\{"do":"(\w+)"/.exec(line)?.[1];
      const downs = kind === "input" ? line.split(DOWN).length - 1 : 0;
      if (downs) [strokes, undone, lastStrokeLine] = [strokes + downs, 0, lines];
      if (kind === "undo" && strokes) [strokes, undone] = [strokes - 1, undone + 1];
      if (kind === "redo" && undone) [strokes, undone] = [strokes + 1, undone - 1];
      unsaved = kind !== "saved" && (unsaved || downs > 0 || ["undo", "redo", "repaint"].includes(kind!));
    }
  }
  return { header: header!, strokes, unsaved, lines, lastStrokeLine };
}

/**
 * Draws a journal on a document, in place of what is there, and lifts what it leaves down.
 *
 * @param goOn Is called with the share that is done, between turns of the window. It returns false to stop.
 * @returns A sentence for each thing that could not be brought back.
 */
export async function replayVersion1(
  document: LiveDocument,
  path: string,
  goOn: (share: number) => boolean,
): Promise<string[]> {
  const { header, lines, lastStrokeLine } = await surveyVersion1(path);
  const losses = new Set<string>();
  const attempt = (step: () => unknown) => Promise.try(step).catch((error) => void losses.add(messageOf(error)));
  const { host } = document;
  await document.restart();
  if (header.picture) await attempt(() => document.restart(pictureOf(header)));
  await attempt(() => host.setBackground(header.background));
  await attempt(() => host.strokeCount = Number(header.strokes) || 0);

  // A plugin that hung the window did so in the last stroke, and would hang every recovery there.
  const marker = attemptMarkerOf(path);
  const hungBefore = await Deno.stat(marker).then(() => true, () => false);
  const stopErrors = host.onError((error) => losses.add(error.message));
  const clock = new WindowClock();
  const damaged: number[] = [];
  let [number, turnDue] = [0, performance.now() + TURN_MS];
  replay: for await (const batch of linesOf(path)) {
    for (const line of batch) {
      if (++number === 1) continue;
      if (number === lastStrokeLine) {
        if (hungBefore) break replay;
        await Deno.writeTextFile(marker, "").catch(() => {});
      }
      const entry = parseEntry(line);
      // A crash may cut the last line short.
      if (!entry) number < lines && line && damaged.push(number);
      else if (entry.do === "input") await attempt(() => document.send(clock.toHost(host, entry.inputs)));
      else if (entry.do === "repaint") {
        await attempt(() => document.repaint({ ...host.tools, number: host.strokeCount }));
      } else if (entry.do !== "saved") await attempt(() => document.apply(entry));
      if (performance.now() < turnDue) continue;
      await new Promise((resolve) => setTimeout(resolve));
      turnDue = performance.now() + TURN_MS;
      if (!goOn(number / lines)) break replay;
    }
  }
  if (!host.disposed) {
    document.lift();
    await host.flush();
  }
  stopErrors();
  removeIfThere(marker);
  if (hungBefore) losses.add("The last stroke is left out, because an earlier recovery stopped in it");
  if (damaged.length) {
    losses.add(`${counted(damaged.length, "line")} of ${path} could not be read, from line ${damaged[0]}`);
  }
  return [...losses];
}

function parseEntry(line: string): Entry | undefined {
  try {
    const entry = JSON.parse(line);
    return typeof entry.do === "string" && (entry.do !== "input" || entry.inputs[0].kind) ? entry : undefined;
  } catch {
    return undefined;
  }
}

/** The lines of a file, many at a time. */
async function* linesOf(path: string): AsyncGenerator<string[]> {
  using file = await Deno.open(path);
  const [decoder, buffer] = [new TextDecoder(), new Uint8Array(2 ** 20)];
  let rest = "";
  for (let length; (length = await file.read(buffer)) !== null;) {
    const lines = (rest + decoder.decode(buffer.subarray(0, length), { stream: true })).split("\n");
    rest = lines.pop()!;
    yield lines;
  }
  yield [rest];
}

function pictureOf(header: Header): Pixels {
  const [width, height] = [header.width, header.height].map((side) => Math.max(Math.round(side * header.scale), 1));
  try {
    const data = inflateSync(Uint8Array.fromBase64(header.picture!), { maxOutputLength: width * height * 4 });
    if (data.length === width * height * 4) return { width, height, data };
  } catch {
    // The strokes are worth having even so.
  }
  throw new Error("The picture under its strokes is damaged");
}
