// The clean recordings that faults are put into.
import { join } from "@std/path";
import { readTrace } from "nibhost";
import { record, SIZE } from "./helpers.ts";

/** Recordings of real devices keep their own licences, so they are read where they lie. */
export const corpus = Deno.env.get("NIBHOST_CORPUS");

/** Reads a file of the corpus. */
export function readCorpus(file) {
  return readTrace(join(corpus, file), { warn() {} });
}

/** The first few strokes of a real recording, enlarged to fill the test canvas. */
async function excerpt(file, strokes) {
  const { inputs } = await readCorpus(file);
  const ups = inputs.filter(({ kind, phase }) => kind === "pen" && phase === "up");
  const start = Math.max(inputs.findIndex(({ phase }) => phase === "down") - 10, 0);
  const part = inputs.slice(start, inputs.indexOf(ups[Math.min(strokes, ups.length) - 1]) + 10)
    .filter(({ kind }) => kind === "pen");
  const [xs, ys] = [part.map(({ x }) => x), part.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const scale = Math.min((SIZE.width - 40) / (Math.max(...xs) - left), (SIZE.height - 40) / (Math.max(...ys) - top));
  return part.map((input) => ({ ...input, x: 20 + (input.x - left) * scale, y: 20 + (input.y - top) * scale }));
}

/** Lists of inputs by name: a scripted one, and real ones if there is a corpus. */
export const recordings = {
  "a scripted sketch": await record((host) => {
    const pen = host.pen({ rate: 125, speed: 0.3 });
    pen.hover(20, 60).down(30, 50, { pressure: 0.1 }).curveTo(90, 0, 140, 70, { pressure: 0.9 });
    pen.lineTo(200, 40, { pressure: 0.3 }).up().lineTo(250, 90).wait(100);
    pen.down(260, 100, { pressure: 0.2 }).curveTo(150, 220, 40, 120, { pressure: 0.8 }).up().wait(300);
    pen.down(100, 100, { pressure: 0.15 }).lineTo(180, 110, { pressure: 0.7 }).up().leave();
  }),
  ...corpus && {
    "a ThinkPad's pen": await excerpt("evtest/thinkpad-x201t-pen.txt", 4),
    "an N-trig pen": await excerpt("evemu/ntrig-duosense-pen.evemu", 3),
    "a MyPaint painting": await excerpt("mypaint/painting30sec.dat", 4),
  },
};
