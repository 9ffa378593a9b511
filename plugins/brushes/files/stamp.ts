// A brush that stamps a tip along the stroke, as GIMP's paintbrush does with its dynamics off.
import { type Brush, type Random, type Sample, type Texture, textureFromPixels } from "nibhost/plugin";
import { printable } from "./family.ts";
import { paramsOf, tellLeftOut } from "./params.ts";
import { spacedStroke, stepFrom } from "./spacing.ts";

/** What one dab stamps. */
export interface Tip {
  /** In pixels, when the brush has its own size. */
  width: number;
  height: number;
  /** Without one, the tip is a hard ellipse. */
  texture?: Texture;
}

/** Returns the index of the next dab's tip. */
export type TipChooser = (sample: Sample, random: Random) => number;

/** What a file says of its brush. */
export interface Stamp {
  /** The name that the file gives it. */
  title: string;
  tips: readonly Tip[];
  /** In pixels; by default, the longest side of any tip. */
  size?: number;
  /** As a share of the first tip's extent along the stroke. */
  spacing: number;
  /** In degrees clockwise. */
  angle?: number;
  /** Makes a chooser for one pen. Without it, every dab has the first tip. */
  chooser?(): TipChooser;
  /** Whether the chooser reads the pen's direction. */
  needsDirection?: boolean;
  leftOut?: readonly string[];
}

/** Makes the brush. `name` is for its notices. */
export function stampBrush(stamp: Stamp, name: string): Brush & { help?: string } {
  const { tips, spacing, angle = 0, needsDirection = false } = stamp;
  const ownSize = stamp.size ?? tips.reduce((most, { width, height }) => Math.max(most, width, height), 0);
  const params = paramsOf({ size: ownSize, spacing, angle, opacity: 1, flow: 1 });
  const ownColor = { default: true, help: "Paint the tip's own colours" };
  const hasColors = tips.some(({ texture }) => texture?.colors);
  let greyTips: Tip[] | undefined;

  const brush: Brush<typeof params, TipChooser | undefined> = {
    params: { ...params, ...hasColors && { own_color: ownColor } },
    mappings: { width: "none" },
    wash: ({ opacity }) => opacity,
    spacing({ size, spacing, angle }, sample) {
      const heading = (sample.direction - angle) * Math.PI / 180;
      const extent = 1 / Math.hypot(Math.cos(heading) / tips[0].width, Math.sin(heading) / tips[0].height);
      return stepFrom(sample, spacing * extent * sample.width * size / ownSize);
    },
    memory(setup) {
      tellLeftOut(setup, name, stamp.leftOut ?? []);
      return stamp.chooser?.();
    },
    begin({ params, memory: choose, random }) {
      const usable = Reflect.get(params, "own_color") === false ? greyTips ??= tips.map(withoutColors) : tips;
      return spacedStroke(needsDirection, (sample, out) => {
        const { width, height, texture } = usable[choose?.(sample, random) ?? 0];
        const { x, y } = sample;
        const radius = width / 2 * sample.width * params.size / ownSize;
        out.dab({ x, y, radius, aspect: width / height, angle: params.angle, alpha: params.flow, tip: texture });
      });
    },
  };
  return { ...brush as Brush, help: printable(stamp.title) || undefined };
}

/** A tip that paints where the picture is opaque, or where it is dark if all of it is opaque. */
export function withoutColors(tip: Tip): Tip {
  if (!tip.texture?.colors) return tip;
  const { width, height, data: opacity, colors } = tip.texture;
  const data = new Uint8Array(opacity.length * 4);
  for (let at = 0; at < opacity.length; at++) {
    for (let channel = 0; channel < 3; channel++) data[at * 4 + channel] = colors[at * 3 + channel];
    data[at * 4 + 3] = opacity[at];
  }
  return { ...tip, texture: textureFromPixels({ width, height, data }) };
}
