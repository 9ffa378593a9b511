// Reads GIMP's .vbr, which describes a tip by a few numbers, one on each line.
import { clamp, createTexture, decodeText, show } from "nibhost/plugin";
import type { BrushReader } from "./family.ts";
import { MAX_SIZE } from "./params.ts";
import { stampBrush, type Tip } from "./stamp.ts";

const MAX_BYTES = 2 ** 16;

/** For each shape, how far a point is from the centre. Both coordinates are positive. */
const SHAPES = new Map<string, (x: number, y: number) => number>([
  ["circle", (x, y) => Math.sqrt(x * x + y * y)],
  ["square", (x, y) => Math.max(x, y)],
  ["diamond", (x, y) => x + y],
]);

/** The lines after the name, by version. */
const FIELDS = new Map([
  ["1.0", ["spacing", "radius", "hardness", "aspect ratio", "angle"]],
  ["1.5", ["shape", "spacing", "radius", "spikes", "hardness", "aspect ratio", "angle"]],
]);

interface Outline {
  shape: string;
  radius: number;
  spikes: number;
  hardness: number;
  aspect: number;
}

export const read: BrushReader = (bytes, name, fail) => {
  const [magic, version = "", title = "", ...lines] = decodeText(bytes.subarray(0, MAX_BYTES)).trimStart()
    .split(/\r\n?|\n/).map((line) => line.trim());
  if (magic !== "GIMP-VBR") fail(`it is not a GIMP brush, whose first line is "GIMP-VBR"`);
  const fields = FIELDS.get(version) ?? fail(`its version is ${show(version)}, and only 1.0 and 1.5 are known`);
  const number = (field: string, min: number, max: number) => {
    const index = fields.indexOf(field);
    const text = lines[index] ?? "";
    // GIMP 1 wrote numbers in the user's language, some with a decimal comma.
    const value = text ? Number(text.replace(",", ".")) : NaN;
    if (value >= min && value <= max) return value;
    return fail(`line ${index + 4} must be its ${field}, a number from ${min} to ${max}, and is ${show(text)}`);
  };
  const hasShape = fields.includes("shape");
  const shape = hasShape ? lines[0] : "circle";
  if (!SHAPES.has(shape)) fail(`line 4 must be circle, square or diamond, and is ${show(shape ?? "")}`);
  const spacing = number("spacing", 0, 5000) / 100;
  const outline = {
    shape,
    radius: Math.max(number("radius", 0, MAX_SIZE / 2), 0.05),
    spikes: hasShape ? Math.round(number("spikes", 2, 20)) : 2,
    hardness: number("hardness", 0, 1),
    aspect: Math.max(number("aspect ratio", 0, 1000), 1),
  };
  // GIMP's angles go anticlockwise.
  const stamp = { title, size: 2 * outline.radius, spacing, angle: -number("angle", -360, 360) };
  return [{ name: title, make: () => stampBrush({ ...stamp, tips: [tipOf(outline)] }, name) }];
};

function tipOf(outline: Outline): Tip {
  const { shape, radius, spikes, hardness, aspect } = outline;
  const isStar = spikes > 2;
  const width = 2 * radius * (isStar && shape === "square" ? Math.hypot(1, 1 / aspect) : 1);
  const height = isStar ? width : width / aspect;
  if (shape === "circle" && !isStar && hardness === 1) return { width, height };

  // The texture is finer than the tip, so that it stays sharp when the size or the picture's scale is raised.
  const columns = clamp(Math.ceil(4 * width), 128, 512);
  const rows = Math.max(Math.round(columns * height / width), 32);
  const at = (column: number, row: number) =>
    paintAt(outline, (column / columns - 0.5) * width, (row / rows - 0.5) * height);
  const texture = createTexture(
    columns,
    rows,
    (x, y) =>
      (at(x + 0.125, y + 0.375) + at(x + 0.625, y + 0.125) + at(x + 0.875, y + 0.625) + at(x + 0.375, y + 0.875)) / 4,
  );
  return { width, height, texture: { ...texture, smooth: true } };
}

function paintAt({ shape, radius, spikes, hardness, aspect }: Outline, x: number, y: number): number {
  if (spikes > 2) {
    // Every spike is the same, so the point is turned into the one that lies along the x axis.
    const sector = 2 * Math.PI / spikes;
    const angle = Math.atan2(y, x);
    const fromSpike = angle - sector * Math.round(angle / sector);
    const length = Math.sqrt(x * x + y * y);
    [x, y] = [length * Math.cos(fromSpike), length * Math.sin(fromSpike)];
  }
  const distance = SHAPES.get(shape)!(Math.abs(x), Math.abs(y) * aspect) / radius;
  if (distance >= 1) return 0;
  const faded = hardness === 1 ? 0 : distance ** (0.4 / (1 - hardness));
  return faded < 0.5 ? 1 - 2 * faded ** 2 : 2 * (1 - faded) ** 2;
}
