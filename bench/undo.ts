/** How the time to undo and redo every stroke grows with the number of strokes. */
import { createHost, createRandom, type Host } from "nibhost";
import { printTable, type Suite, time, type Verdict } from "./measure.ts";

const COUNTS = [2_000, 8_000, 20_000];
/** What a step may cost in the longest run, as a multiple of the shortest's, before it counts as growth. */
const NOISE = 1.5;
/** A small canvas puts many strokes on each tile, which is the hard case, and keeps a grab quick. */
const SIDE = 200;

/** What a program does after each step. Each is given the host, and gives the action. */
const READERS: Record<string, (host: Host) => () => unknown> = {
  "nothing": () => () => {},
  "a window's read": (host) => {
    const tracker = host.trackChanges();
    return () => tracker.take().map((area) => host.readPixels(area));
  },
  "a grab": (host) => () => host.grab(),
};

/** The seconds to undo all of some strokes, and to redo them. */
async function measure(count: number, readerOf: (host: Host) => () => unknown): Promise<number[]> {
  await using host = await createHost({ width: SIDE, height: SIDE, seed: 1 });
  const random = createRandom(1);
  for (let i = 0; i < count; i++) {
    const [x, y] = [SIDE * random(), SIDE * random()];
    host.pen().down(x, y).lineTo(x + 10 * random(), y + 10 * random()).up();
  }
  await host.flush();
  const read = readerOf(host);
  const seconds = [];
  for (const direction of ["undo", "redo"] as const) {
    let steps = 0;
    const ms = await time(async () => {
      for (; host[direction](); steps++) await read();
      await host.flush();
    });
    if (steps !== count) throw new Error(`Only ${steps} of ${count} strokes had an ${direction} step`);
    seconds.push(ms / 1000);
  }
  return seconds;
}

const suite: Suite = async () => {
  const rows = [];
  const verdicts: Verdict[] = [];
  const strokes = COUNTS.at(-1)! / COUNTS[0];
  for (const [name, readerOf] of Object.entries(READERS)) {
    await measure(COUNTS[0], readerOf);
    const runs = [];
    for (const count of COUNTS) runs.push(await measure(count, readerOf));
    for (const [i, direction] of ["Undo", "Redo"].entries()) {
      const seconds = runs.map((run) => run[i]);
      const growth = seconds.at(-1)! / seconds[0];
      rows.push([`${direction}, then ${name}`, ...seconds]);
      verdicts.push({
        target: `${direction} grows no faster than the strokes, with ${name} after each step`,
        measured: `${growth.toFixed(1)} times for ${strokes} times the strokes`,
        met: growth <= strokes * NOISE,
      });
    }
  }
  printTable("Seconds to undo or redo every short pen stroke", [["Strokes", ...COUNTS], ...rows]);
  return verdicts;
};

export default suite;
