// The journal of four hours of drawing: its size, and how long it takes to recover beside opening the picture as a PNG.
import { join } from "@std/path";
import { createHost, createRandom, type Input, type Random } from "nibhost";
import { open, type OpenOptions } from "../src/live/open.ts";
import { medianOf, printTable, type Suite, time } from "./measure.ts";

const CANVAS = { width: 1920, height: 1080, discover: false };
const HOURS = 4;
const REPORT_MS = 5;
const BRUSHES = ["pen", "marker", "charcoal", "felt-marker", "pencil"];

/** A second or two of hovering and drawing, with as many digits as a real pen has behind a zoomed view. */
function strokeAt(start: number, random: Random): Input[] {
  let [x, y, heading, turn] = [CANVAS.width * random(), CANVAS.height * random(), 7 * random(), 0];
  const [hovering, count] = [60, 200 + Math.floor(200 * random())];
  return Array.from({ length: count + 1 }, (_, i): Input => {
    turn = 0.9 * turn + 0.03 * (random() - 0.5);
    [x, y] = [x + 1.2 * Math.cos(heading += turn), y + 1.2 * Math.sin(heading)];
    const pressing = i >= hovering && i < count;
    const pressure = pressing ? 0.1 + 0.7 * Math.sin(Math.PI * (i - hovering) / count) + 0.02 * random() : 0;
    const phase = i === hovering ? "down" : i === count ? "up" : "move";
    const tilt = { tiltX: 20 + 3 * random(), tiltY: -10 + 3 * random() };
    return { t: start + (i + 0.1 * random()) * REPORT_MS, kind: "pen", phase, x, y, pressure, ...tilt };
  });
}

function megabytesIn(folder: string): number {
  // The journal's thread may rename a file meanwhile.
  const sizeOf = (name: string) => {
    try {
      return Deno.statSync(join(folder, name)).size;
    } catch {
      return 0;
    }
  };
  return [...Deno.readDirSync(folder)].reduce((sum, { name }) => sum + sizeOf(name), 0) / 2 ** 20;
}

const recovery: Suite = async () => {
  const folder = await Deno.makeTempDir({ prefix: "nibhost-bench-" });
  const [journalFolder, png] = [join(folder, "journals"), join(folder, "picture.png")];
  await Deno.mkdir(journalFolder);
  const options: OpenOptions = { window: "offscreen", journal: true, journalFolder, say() {} };
  let [strokes, inputs, peak] = [0, 0, 0];
  {
    await using host = await createHost(CANVAS);
    await using live = await open(host, options);
    const random = createRandom("recovery");
    for (; host.now < HOURS * 3600e3; strokes++) {
      await live.document.apply({ do: "brush", key: BRUSHES[strokes % BRUSHES.length], params: {} });
      host.setColor({ r: random(), g: random(), b: random() });
      const stroke = strokeAt(host.now + REPORT_MS, random);
      live.document.send(stroke);
      inputs += stroke.length;
      // Drawing this fast would otherwise outrun the journal's thread, as no hand can.
      await new Promise((resolve) => setTimeout(resolve, 2));
      if (strokes % 20 === 0) peak = Math.max(peak, megabytesIn(journalFolder));
    }
    await host.save(png);
  }
  const size = megabytesIn(journalFolder);

  /** From a new host to the first frame that shows the picture. */
  const timeToShow = (recover: boolean) =>
    medianOf(7, async () => {
      await using held = new AsyncDisposableStack();
      return await time(async () => {
        const host = held.use(await createHost(CANVAS));
        if (!recover) await host.open(png);
        const live = held.use(await open(host, recover ? { ...options, recover: 1 } : { window: "offscreen" }));
        await live.nextFrame();
        if (recover && live.document.strokes !== strokes) throw new Error("The recovery lost strokes");
      });
    });
  const [opening, recovering] = [await timeToShow(false), await timeToShow(true)];
  await Deno.remove(folder, { recursive: true });

  printTable(`${HOURS} hours on ${CANVAS.width} x ${CANVAS.height}`, [
    ["Strokes", "Inputs", "Journal, MB", "At its largest", "Recover, ms", "Open as PNG, ms"],
    [strokes, inputs, size, Math.max(peak, size), recovering, opening],
  ]);
  const [largest, ratio] = [Math.max(peak, size), recovering / opening];
  return [
    { target: "The journal of four hours is under 100 MB", measured: `${largest.toFixed(0)} MB`, met: largest < 100 },
    { target: "Recovery takes at most 3 times opening a PNG", measured: `${ratio.toFixed(1)} times`, met: ratio <= 3 },
  ];
};

export default recovery;
