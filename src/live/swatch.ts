import type { Params } from "../plugins/params.ts";
import type { Registry } from "../plugins/registry.ts";
import type { Image } from "../render/image.ts";
import { Host } from "../runtime/host.ts";
import { assemble } from "../runtime/host_parts.ts";

/** The size of a swatch, in logical pixels. */
export const SWATCH = { width: 112, height: 32 } as const;

/** A stroke is painted this many times larger than it is shown, so that a wide brush still looks like a stroke. */
const SHRINK = 2;
const PAPER = "#f4f2ed";
const STEPS = 60;

/** Paints one stroke of a brush, on a host of its own. Throws what the brush throws. */
export async function paintSwatch(
  registry: Registry,
  key: string,
  { params, scale = 1 }: { params?: Params; scale?: number } = {},
): Promise<Image> {
  const [width, height] = [SWATCH.width * SHRINK, SWATCH.height * SHRINK];
  const quiet = { raw: true, history: 0, threads: 1, onError() {}, onNotice() {} };
  await using host = new Host(
    await assemble(registry, { ...quiet, width, height, scale: scale / SHRINK, background: PAPER }),
  );
  const stroke = async () => {
    await host.setBrush(key, params);
    host.setColor("#22252e");
    for (let step = 0, start = host.now; step <= STEPS; step++) {
      const along = step / STEPS;
      host.send({
        t: start + 100 + step * 8,
        kind: "pen",
        phase: step === 0 ? "down" : step === STEPS ? "up" : "move",
        x: width * (0.08 + 0.84 * along),
        y: height * (0.5 - 0.2 * Math.sin(along * 2 * Math.PI)),
        pressure: 0.05 + 0.95 * Math.sin(along * Math.PI),
      });
    }
    const image = await host.grab();
    if (host.errors.length) throw host.errors[0];
    return image;
  };
  const image = await stroke();
  if (image.data.some((value, at) => Math.abs(value - image.data[at % 4]) > 12)) return image;

  // A brush that leaves no paint of its own, as an eraser or a smudge, is shown on stripes.
  await host.setBrush("pen", { size: 18 });
  host.setColor("#7f93b8");
  for (let x = 16; x < width; x += 32) host.pen().down(x, -10, { pressure: 1 }).lineTo(x, height + 10).up();
  return await stroke();
}
