// A picture as a tip. One with colour stamps its colours, and a grey one paints the host's colour.
import { loadTexture } from "nibhost/plugin";
import type { BrushReader } from "./family.ts";
import { stampBrush, withoutColors } from "./stamp.ts";

const SPACING = 0.25;
/** A pixel whose channels differ by no more than this is grey. */
const MAX_GREY_SPREAD = 8;

export const read: BrushReader = async (bytes, name, fail) => {
  const texture = await loadTexture(bytes, { color: true }).catch((error) =>
    fail(error.message.replace(/^Cannot .*?the data: /, ""))
  );
  const { width, height, data, colors } = texture;
  // A decoder may round the colour of a faint pixel, so the spread is weighed by the opacity.
  const hasColor = data.some((opacity, at) => {
    const [r, g, b] = [colors![at * 3], colors![at * 3 + 1], colors![at * 3 + 2]];
    return (Math.max(r, g, b) - Math.min(r, g, b)) * opacity > MAX_GREY_SPREAD * 255;
  });
  const tip = hasColor ? { width, height, texture } : withoutColors({ width, height, texture });
  const leftOut = tip.texture!.data.some(Boolean) ? [] : ["it paints nothing, since all of it is white or clear"];
  return [{ name: "", make: () => stampBrush({ title: "", tips: [tip], spacing: SPACING, leftOut }, name) }];
};
