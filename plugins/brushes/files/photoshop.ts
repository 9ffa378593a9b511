// Reads Photoshop's .abr, through ag-psd.
import { type Abr, type Brush as AbrBrush, readAbr } from "ag-psd";
import { type BrushReader, type Fail, printable } from "./family.ts";
import { photoshopBrush } from "./photoshop_brush.ts";

const MAX_UNPACKED_BYTES = 512 * 2 ** 20;
const MAX_BRUSHES = 10_000;

export const read: BrushReader = (bytes, name, fail) => {
  const { abr, damage } = parse(bytes, fail);
  const brushes = abr.brushes.length || damage ? abr.brushes : abr.samples.map(plainBrush);
  if (brushes.length === 0) fail(damage ? unreadable(damage) : "it holds no brush; export it from Photoshop again");
  if (brushes.length > MAX_BRUSHES) fail(`it holds more than ${MAX_BRUSHES} brushes; split it`);
  const leftOut = damage ? [`a part of the file is damaged, too large or unknown (${damage}), and is skipped`] : [];

  return brushes.map((brush, index) => {
    const title = titleOf(brush.name);
    const label = printable(title) || `${index + 1}`;
    const failInBrush: Fail = (cause) => fail(`its brush "${label}" ${cause}`);
    return { name: title, make: () => photoshopBrush(brush, abr, { name: `${name}/${label}`, leftOut }, failInBrush) };
  });
};

/** Reads as much as can be read, and says what stopped the rest. */
function parse(bytes: Uint8Array, fail: Fail): { abr: Abr; damage?: string } {
  const options = { totalMemoryLimit: MAX_UNPACKED_BYTES };
  try {
    return { abr: readAbr(bytes, { ...options, throwForMissingFeatures: true }) };
  } catch (error) {
    const damage = printable((error as Error).message);
    try {
      return { abr: readAbr(bytes, options), damage };
    } catch {
      return fail(unreadable(damage));
    }
  }
}

function unreadable(damage: string): string {
  return `it is not a Photoshop brush file, or is damaged or cut short (${damage}); export it from Photoshop again`;
}

/** Some programs write tips with no settings. */
function plainBrush({ id, bounds }: Abr["samples"][number]): AbrBrush {
  const size = Math.max(bounds.w, bounds.h);
  const settings = { size, angle: 0, roundness: 1, spacing: 0.25, spacingOn: true, flipX: false, flipY: false };
  const shape = { type: "sampled", name: "", sampledData: id, ...settings } as const;
  return { name: "", shape, noise: false, wetEdges: false, buildUp: false, spacing: 1, useBrushSize: true };
}

/** Photoshop's own brushes are named for translation, as in `$$$/Presets/Brushes/Soft=Soft Round`. */
function titleOf(name: unknown): string {
  return typeof name === "string" ? name.replace(/^\$\$\$\/[^=]*=/, "") : "";
}
