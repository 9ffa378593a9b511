// Soft dabs through a plugin, beside the same dabs in skia-canvas. As a program, it paints one radius cold.
import { createHost, type Dab, type HostOptions } from "nibhost";
import { Canvas, type CanvasRenderingContext2D, type Image, loadImage } from "skia-canvas";
import { findAdapter } from "../src/render/webgpu/device.ts";
import { medianOf, printTable, type Suite, time } from "./measure.ts";
import { INPUTS, RADII, SIDE, soft } from "./soft_dabs.ts";

async function paint(radius: number, options: HostOptions): Promise<{ ms: number; dabs: Dab[] }> {
  await using host = await createHost({ width: SIDE, height: SIDE, discover: false, ...options });
  await host.setBrush(soft, { radius });
  const ms = await time(() => host.play(INPUTS).then(() => host.flush()));
  return { ms, dabs: options.vectors ? host.marks().flatMap(({ marks }) => marks as readonly Dab[]) : [] };
}

function fillGradient(context: CanvasRenderingContext2D, { x, y, radius, alpha }: Dab): void {
  const gradient = context.createRadialGradient(x, y, 0, x, y, radius);
  gradient.addColorStop(0, `rgba(255,0,0,${alpha})`);
  gradient.addColorStop(1, "rgba(255,0,0,0)");
  context.fillStyle = gradient;
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
}

/** A picture of one dab, as a careful user would keep. It is pixels, since a canvas would be drawn again at each use. */
async function makeSprite(radius: number): Promise<Image> {
  const canvas = new Canvas(2 * radius, 2 * radius, { gpu: false });
  fillGradient(canvas.getContext("2d"), { x: radius, y: radius, radius, alpha: 1 });
  return await loadImage(await canvas.toBuffer("png"));
}

/** It is given the dabs ready made, and reads back one pixel, which makes it paint. */
function paintWithSkia(dabs: Dab[], sprite?: Image): Promise<number> {
  const context = new Canvas(SIDE, SIDE, { gpu: false }).getContext("2d");
  return time(() => {
    for (const dab of dabs) {
      if (sprite) {
        context.globalAlpha = dab.alpha!;
        context.drawImage(sprite, dab.x - dab.radius, dab.y - dab.radius);
      } else fillGradient(context, dab);
    }
    context.getImageData(0, 0, 1, 1);
  });
}

async function paintCold(radius: number): Promise<number> {
  const args = ["run", "-A", import.meta.filename!, String(radius)];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
  return JSON.parse(new TextDecoder().decode(stdout));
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
    const picture = await makeSprite(radius);
    const gradients = await medianOf(3, () => paintWithSkia(dabs), 0);
    const sprite = await medianOf(3, () => paintWithSkia(dabs, picture), 0);
    const skia = Math.min(gradients, sprite);
    const cold = await medianOf(3, () => paintCold(radius), 0);
    const [cpu, single] = [await ours({}), await ours({ threads: 1 })];
    rows.push([
      `${radius}`,
      dabs.length,
      gradients,
      sprite,
      cpu,
      single,
      cold,
      gpu ? await ours({ backend: "webgpu" }, 3) : "-",
      skia / cpu,
      skia / cold,
    ]);
    const target = `Dabs of radius ${radius}: at least 3 times as fast as skia-canvas at its better`;
    verdicts.push({ target, measured: `${(skia / cpu).toFixed(1)} times`, met: skia / cpu >= 3 });
  }
  const head = ["Radius", "Dabs", "Gradients", "Sprite", "cpu", "1 thread", "Cold", "webgpu", "Ratio", "Cold ratio"];
  printTable(`Soft dabs on ${SIDE} x ${SIDE}, in ms`, [head, ...rows]);
  return verdicts;
};

export default dabs;

if (import.meta.main) console.log(JSON.stringify((await paint(Number(Deno.args[0]), {})).ms));
