/** Paints the same strokes with every stock brush here and in libmypaint. As a program, it lists those that differ. */
import { createHost, Image, type PenInput, toColor } from "nibhost";
import { Peer, type PeerJob, STOCK, stockBrushes } from "./peer.ts";

const [WIDTH, HEIGHT] = [384, 256];
/** A brush counts as leaving ink if it changes this many pixels' worth. */
const MIN_INK = 2;

/** A painting to compare, with everything but the brush. */
export type Trial = Omit<PeerJob, "brush">;

/** A short S that swells and tapers, with hovering before and after. */
function curvedStroke(axes: (share: number) => Partial<PenInput> = () => ({})): PenInput[] {
  const steps = 60;
  return Array.from({ length: steps + 7 }, (_, row) => {
    const step = row - 3;
    const share = step / steps;
    const touching = step > 0 && step < steps;
    return {
      t: row * 8,
      kind: "pen",
      phase: step === 1 ? "down" : step === steps ? "up" : "move",
      x: 70.3 + 240 * share,
      y: 128.6 - 50 * Math.sin(share * 5.5),
      pressure: touching ? 0.15 + 0.75 * Math.sin(share * Math.PI) : 0,
      ...axes(share),
    };
  });
}

/** Bands of opaque, half-clear and no paint. */
function paintedGround(): Image {
  const bands = [[230, 40, 30, 255], [250, 210, 20, 255], [0, 0, 0, 0], [30, 60, 220, 255], [20, 160, 70, 128]];
  const pixel = (at: number) => bands[Math.floor((at % WIDTH + at / WIDTH / 3) / 37) % bands.length];
  return new Image(WIDTH, HEIGHT, Uint8Array.from({ length: WIDTH * HEIGHT * 4 }, (_, i) => pixel(i >> 2)[i & 3]));
}

const size = { width: WIDTH, height: HEIGHT };
const leaning = (share: number) => ({
  tiltX: 40 * Math.cos(share * 3),
  tiltY: 10 + 25 * share,
  rotation: 90 + 120 * share,
});

/** The paintings that are compared. */
export const TRIALS: Record<string, Trial> = {
  "black on nothing": { ...size, inputs: curvedStroke() },
  "tilted and coloured": { ...size, inputs: curvedStroke(leaning), color: toColor("#2a7fb8") },
  "over a painted ground": { ...size, inputs: curvedStroke(), color: toColor("#7a2fa0"), ground: paintedGround() },
};

/** Paints a job as the peer would. */
export async function paintHere(job: PeerJob, backend: "cpu" | "webgpu" = "cpu"): Promise<Image> {
  const { brush, inputs, width, height, color, ground, settings } = job;
  await using host = await createHost({ width, height, backend, discover: false });
  if (ground) await host.open(ground);
  host.setColor(color ?? "black");
  if (inputs.length) await host.setBrush(brush, settings);
  await host.play(inputs);
  if (host.errors.length) throw host.errors[0];
  return await host.grab();
}

/**
 * Measures how alike two changes to a picture are. Over all channels, it divides the change that both made by the
 * change that either made. For black on white, that is the lesser coverage divided by the greater. Returns `undefined`
 * if both changed almost nothing.
 */
export function overlapOfChanges(before: Image, ours: Image, theirs: Image): number | undefined {
  let [shared, either] = [0, 0];
  for (let i = 0; i < before.data.length; i++) {
    const a = ours.data[i] - before.data[i];
    const b = theirs.data[i] - before.data[i];
    const common = a * b > 0 ? Math.min(Math.abs(a), Math.abs(b)) : 0;
    shared += common;
    either += Math.abs(a) + Math.abs(b) - common;
  }
  return either < MIN_INK * 3 * 255 ? undefined : shared / either;
}

/** The overlap with libmypaint of each stock brush that leaves ink, as `paint` paints it. */
export async function compareStock(
  peer: Peer,
  trial: Trial,
  names: string[] = stockBrushes(),
  paint: (job: PeerJob) => Promise<Image> = paintHere,
): Promise<Map<string, number>> {
  const before = await paintHere({ ...trial, brush: "", inputs: [] });
  const overlaps = new Map<string, number>();
  for (const name of names) {
    const job = { ...trial, brush: `${STOCK}/${name}.myb` };
    const overlap = overlapOfChanges(before, await paint(job), await peer.paint(job));
    if (overlap !== undefined) overlaps.set(name, overlap);
  }
  return overlaps;
}

if (import.meta.main) {
  await using peer = await Peer.build();
  const changed = (job: PeerJob, change: (input: PenInput) => Partial<PenInput>) =>
    peer.paint({ ...job, inputs: (job.inputs as PenInput[]).map((input) => ({ ...input, ...change(input) })) });
  // Small changes that should not matter. If one makes libmypaint differ from itself, that sensitivity explains the low
  // overlap.
  const perturbations: Record<string, (job: PeerJob) => Promise<Image>> = {
    "moved by a hair": (job) => changed(job, ({ x }) => ({ x: x * (1 + 1e-6) })),
    "a second later": (job) => changed(job, ({ t }) => ({ t: t + 1000 })),
    "sampling anew": (job) => peer.paint({ ...job, settings: { srand: 7 } }),
  };
  for (const [title, trial] of Object.entries(TRIALS)) {
    const overlaps = await compareStock(peer, trial);
    const misses = [...overlaps.keys()].filter((name) => overlaps.get(name)! < 0.95);
    console.log(`\n${title}: ${overlaps.size - misses.length} of the ${overlaps.size} that leave ink overlap by 0.95`);
    for (const name of misses) {
      const own = [];
      for (const [perturbation, paint] of Object.entries(perturbations)) {
        own.push(`${perturbation} ${(await compareStock(peer, trial, [name], paint)).get(name)?.toFixed(2)}`);
      }
      console.log(`  ${name.padEnd(22)} ${overlaps.get(name)!.toFixed(2)}; libmypaint with itself ${own.join(", ")}`);
    }
  }
}
