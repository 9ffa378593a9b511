// Soft dabs through a plugin, beside the same dabs as skia-canvas gradients.
import { createHost, type Dab, type HostOptions } from "nibhost";
import { Canvas } from "skia-canvas";
import { findAdapter } from "../src/render/webgpu/device.ts";
import { medianOf, printTable, type Suite, time } from "./measure.ts";
import { INPUTS, RADII, SIDE, soft } from "./soft_dabs.ts";

async function paint(radius: number, options: HostOptions): Promise<{ ms: number; dabs: Dab[] }> {
  await using host = await createHost({ width: SIDE, height: SIDE, discover: false, ...options });
  await host.setBrush(soft, { radius });
  const ms = await time(() => host.play(INPUTS).then(() => host.flush()));
  return { ms, dabs: options.vectors ? host.marks().flatMap(({ marks }) => marks as readonly Dab[]) : [] };
}

/** It is given the dabs ready made, and reads back one pixel, which makes it paint. */
function paintWithSkia(dabs: Dab[]): Promise<number> {
  const context = new Canvas(SIDE, SIDE, { gpu: false }).getContext("2d");
  return time(() => {
    for (const { x, y, radius, alpha } of dabs) {
      const gradient = context.createRadialGradient(x, y, 0, x, y, radius);
      gradient.addColorStop(0, `rgba(255,0,0,${alpha})`);
      gradient.addColorStop(1, "rgba(255,0,0,0)");
      context.fillStyle = gradient;
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
    }
    context.getImageData(0, 0, 1, 1);
  });
}

const dabs: Suite = async () => {
  // One host stays, as in a program that paints all day, so that the workers stay too.
  await using _keeper = await createHost({ discover: false });
  const gpu = await findAdapter() !== null;
  const rows = [];
  const verdicts = [];
  for (const radius of RADII) {
    const ours = (options: HostOptions, runs = 7) => medianOf(runs, async () => (await paint(radius, options)).ms, 2);
    const { dabs } = await paint(radius, { vectors: true });
    const skia = await medianOf(3, () => paintWithSkia(dabs), 0);
    const [cpu, single] = [await ours({}), await ours({ threads: 1 })];
    rows.push([
      `${radius}`,
      dabs.length,
      skia,
      cpu,
      single,
      gpu ? await ours({ backend: "webgpu" }, 3) : "-",
      skia / cpu,
    ]);
    const target = `Dabs of radius ${radius}: at least 3 times as fast as skia-canvas`;
    verdicts.push({ target, measured: `${(skia / cpu).toFixed(1)} times`, met: skia / cpu >= 3 });
  }
  const head = ["Radius", "Dabs", "skia-canvas", "cpu", "cpu, 1 thread", "webgpu", "skia / cpu"];
  printTable(`Soft dabs on ${SIDE} x ${SIDE}, in ms`, [head, ...rows]);
  return verdicts;
};

export default dabs;
