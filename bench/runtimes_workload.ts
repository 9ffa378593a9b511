// What the `runtimes` benchmark runs in each place. It uses nothing that only Deno has.
import { createHost } from "nibhost";
import { medianOf, time } from "./measure.ts";
import { INPUTS, RADII, SIDE, soft } from "./soft_dabs.ts";

/** For each radius, the median milliseconds from inputs to painted tiles. */
export async function measureDabs(threads?: number): Promise<number[]> {
  // One host stays, as in a program that paints all day, so that the workers stay too.
  const keeper = await createHost({ discover: false, threads });
  const medians = [];
  for (const radius of RADII) medians.push(await medianOf(7, () => paint(radius, threads), 2));
  keeper.dispose();
  return medians;
}

async function paint(radius: number, threads: number | undefined): Promise<number> {
  // A page's workers can start only while its main thread is idle.
  await new Promise((resolve) => setTimeout(resolve, 20));
  const host = await createHost({ width: SIDE, height: SIDE, discover: false, threads });
  await host.setBrush(soft, { radius });
  const ms = await time(() => host.play(INPUTS).then(() => host.flush()));
  host.dispose();
  return ms;
}
