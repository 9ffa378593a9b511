import type { Params } from "../plugins/params.ts";
import type { Registry } from "../plugins/registry.ts";
import type { Image } from "../render/image.ts";
import { createHostWith, type Host, type ToolSettings } from "../runtime/mod.ts";

/** The size of a swatch, in logical pixels. */
export const SWATCH = { width: 112, height: 32 } as const;

/** A stroke is painted this many times larger than it is shown; and more, if its brush would overflow the swatch. */
const [SHRINK, WIDE_SHRINK] = [2, 7];
const TRIAL_SHRINK = 1.5;
const PAPER = [244, 242, 237, 255];
const STEPS = 60;
const QUIET = { raw: true, history: 0, threads: 1, onError() {}, onNotice() {} };

/** Paints one stroke of a brush, on a host of its own. Throws what the brush throws. */
export async function paintSwatch(
  registry: Registry,
  key: string,
  { params, scale = 1, shrink = SHRINK }: { params?: Params; scale?: number; shrink?: number } = {},
): Promise<Image> {
  const [width, height] = [SWATCH.width * shrink, SWATCH.height * shrink];
  const background = `rgb(${PAPER.slice(0, 3)})`;
  await using host = await createHostWith(registry, { ...QUIET, width, height, scale: scale / shrink, background });
  const stroke = async () => {
    host.setColor("#22252e");
    await host.setBrush(key, params);
    const image = await paintStroke(host);
    if (host.errors.length) throw host.errors[0];
    return image;
  };
  const image = await stroke();
  const overflows = shrink === SHRINK && hasInk(image.data.subarray(0, image.width * 4));
  if (overflows) return await paintSwatch(registry, key, { params, scale, shrink: WIDE_SHRINK });
  if (hasInk(image.data)) return image;

  // A brush that leaves no paint of its own, as an eraser or a smudge, is shown on stripes.
  await paintStripes(host);
  return await stroke();
}

/**
 * Paints a stroke that shows what some tools' mappings do. Its pressure rises and falls, and from left to right the pen
 * speeds up, leans over and turns. Throws what a plugin throws.
 */
export async function paintTrial(
  registry: Registry,
  { brush, params, mappings, color }: ToolSettings,
  { width, height, scale }: { width: number; height: number; scale: number },
): Promise<Image> {
  const size = { width: width * TRIAL_SHRINK, height: height * TRIAL_SHRINK, scale: scale / TRIAL_SHRINK };
  await using host = await createHostWith(registry, { ...QUIET, ...size, background: `rgb(${PAPER.slice(0, 3)})` });
  const stroke = async () => {
    host.setTools({ brush, params, mappings, color });
    const image = await paintStroke(host, (along) => {
      const tilt = 55 * along;
      // The speed rises evenly, from 0.2 to 2 pixels a millisecond.
      const t = 0.84 * host.width / 1.8 * Math.log(1 + 9 * along);
      return { t, tiltX: tilt, tiltY: -tilt, rotation: 359 * along };
    });
    if (host.errors.length) throw host.errors[0];
    return image;
  };
  const image = await stroke();
  if (hasInk(image.data)) return image;
  await paintStripes(host);
  return await stroke();
}

/** Whether a brush's strokes change with the width channel. One that leaves the test's canvas as it was is taken to. */
export async function followsWidth(registry: Registry, key: string): Promise<boolean> {
  const [width, height] = [SWATCH.width * SHRINK, SWATCH.height * SHRINK];
  const pictures = [];
  for (const share of [undefined, 0.2, 1]) {
    await using host = await createHostWith(registry, { ...QUIET, width, height, seed: 1, backend: "cpu" });
    await paintStripes(host);
    await host.setBrush(key);
    host.setColor("#22252e");
    host.map("width", () => share);
    pictures.push((await (share ? paintStroke(host) : host.grab())).data);
  }
  const [blank, thin, wide] = pictures;
  const equalsWide = (other: Uint8Array) => other.every((value, at) => value === wide[at]);
  return !equalsWide(thin) || equalsWide(blank);
}

/** Paints a wave whose pressure rises and falls. `vary` gives the time and other axes at each share of the way. */
function paintStroke(host: Host, vary = (along: number) => ({ t: Math.round(along * STEPS) * 8 })): Promise<Image> {
  for (let step = 0, start = host.now; step <= STEPS; step++) {
    const along = step / STEPS;
    const axes = vary(along);
    host.send({
      ...axes,
      t: start + 100 + axes.t,
      kind: "pen",
      phase: step === 0 ? "down" : step === STEPS ? "up" : "move",
      x: host.width * (0.08 + 0.84 * along),
      y: host.height * (0.5 - 0.2 * Math.sin(along * 2 * Math.PI)),
      pressure: 0.05 + 0.95 * Math.sin(along * Math.PI),
    });
  }
  return host.grab();
}

async function paintStripes(host: Host): Promise<void> {
  await host.setBrush("pen", { size: 18 });
  host.setColor("#7f93b8");
  for (let x = 16; x < host.width; x += 32) host.pen().down(x, -10, { pressure: 1 }).lineTo(x, host.height + 10).up();
}

function hasInk(data: Uint8Array): boolean {
  return data.some((value, at) => Math.abs(value - PAPER[at % 4]) > 12);
}
