// The brushes that change pixels, beside the hand that draws with them; and the way in and out of a block, beside a copy.
import { createHost, defineBrush } from "nibhost";
import liquify from "../examples/plugins/liquify.ts";
import { medianOf, printTable, type Suite, time } from "./measure.ts";

const OPTIONS = { width: 1200, height: 800, threads: 1, discover: false, plugins: [liquify] };
/** Pixels a millisecond: a brisk stroke, of about 16 cm a second on a usual screen. */
const HAND_SPEED = 0.6;
const SIDE = 256;
const CALLS = 500;

/** How many times as fast as the hand a brush paints a stroke over other paint, with the picture read 60 times a second. */
async function timesTheHand(key: string): Promise<number> {
  await using host = await createHost(OPTIONS);
  await host.setBrush("marker");
  for (let x = 50; x < 1200; x += 60) host.pen().down(x, 0, { pressure: 1 }).lineTo(x + 80, 800).up();
  await host.flush();
  await host.setBrush(key, { size: 100 });
  host.setColor("teal");
  const changes = host.trackChanges();
  const start = host.now;
  const ms = await time(() => {
    const pen = host.pen({ speed: HAND_SPEED }).down(100, 400, { pressure: 0.8 });
    for (let x = 107; x < 1100; x += 7) {
      pen.lineTo(x, 400 + 200 * Math.sin((x - 100) / 160));
      for (const area of changes.take()) host.readPixels(area);
    }
    pen.up();
  });
  if (host.errors.length) throw host.errors[0];
  return (host.now - start) / ms;
}

/** Microseconds for a call that fetches a block's pixels and changes none. */
async function emptyCall(): Promise<number> {
  await using host = await createHost(OPTIONS);
  await host.setBrush("airbrush", { size: 200 });
  host.pen().down(0, 0, { pressure: 1 }).lineTo(400, 400).up();
  await host.flush();
  let floats = 0;
  await host.setBrush(defineBrush({
    name: "empty",
    begin: () => ({
      move({ x, y }, out) {
        for (let i = 0; i < CALLS; i++) {
          out.pixels({ x, y, width: SIDE, height: SIDE }, ({ data }) => floats += data.length);
        }
      },
    }),
  }));
  const ms = await time(() => host.pen().down(37, 21).up());
  if (floats !== CALLS * SIDE * SIDE * 4) throw new Error(`The blocks had ${floats} numbers in all`);
  return ms * 1000 / CALLS;
}

const pixels: Suite = async () => {
  const rows: [string, number, number][] = [];
  for (const key of ["oil", "palette-knife", "wet-watercolor", "liquify"]) {
    rows.push([key, await timesTheHand(key), await medianOf(5, () => timesTheHand(key), 0)]);
  }
  printTable("A stroke at size 100 on one thread, in times as fast as the hand", [["Brush", "Cold", "Warm"], ...rows]);

  const [from, to] = [0, 0].map(() => new Float32Array(SIDE * SIDE * 4).fill(0.5));
  const copyAll = () => Array.from({ length: CALLS }, () => to.set(from));
  const [call, copy] = [
    await medianOf(7, emptyCall),
    await medianOf(7, async () => await time(copyAll) * 1000 / CALLS),
  ];
  printTable(`A block of ${SIDE} x ${SIDE}, in microseconds`, [["out.pixels", "Copy", "Ratio"], [
    call,
    copy,
    call / copy,
  ]]);
  return [
    ...rows.map(([key, , warm]) => (
      { target: `${key}: at least 3 times as fast as the hand`, measured: `${warm.toFixed(1)} times`, met: warm >= 3 }
    )),
    {
      target: "An empty out.pixels: under 10 copies of its block",
      measured: (call / copy).toFixed(1),
      met: call < 10 * copy,
    },
  ];
};

export default pixels;
