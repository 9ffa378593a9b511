// Turns Photoshop's four kinds of tip, and its patterns, into textures.
import type { Abr, Brush as AbrBrush, BrushShape } from "ag-psd";
import { clamp, createRandom, createTexture, type Grain, type Texture, textureFromPixels } from "nibhost/plugin";
import { within } from "./photoshop_dynamics.ts";

/** A tip, whose longer side is 1. */
export interface PhotoshopTip {
  width: number;
  height: number;
  /** The share of its size that touches the paper with no pressure; 1 by default. */
  lightSize?: number;
  /** Returns the texture, mirrored as asked. A hard round tip has none. */
  texture?(flipX: boolean, flipY: boolean): Texture;
  /** What to tell the user, if the tip is only an approximation. */
  leftOut?: string;
}

/** The side of the textures that are made here. */
const SIDE = 96;
/** A flat bristle tip's thickness, as a share of its width. */
const FLAT_THICKNESS = 0.3;
/** How quickly paint becomes solid as the tip is pressed below the paper's surface. */
const HEIGHT_CONTRAST = 1.5;

/** Returns `undefined` if the tip's picture is not in the file. */
export function tipOf(shape: BrushShape, abr: Abr): PhotoshopTip | undefined {
  if (shape.type === "dynamic") return bristleTip(shape);
  if (shape.type === "tips") return shape.tipsType === "erodible flat" ? airbrushTip(shape) : erodibleTip(shape);
  const roundness = within(shape.roundness, 0.01, 1, 1);
  if (shape.type === "computed") return { width: 1, height: roundness, texture: roundTip(shape.hardness) };
  const sample = abr.samples.find(({ id }) => id === shape.sampledData);
  if (!sample) return undefined;
  const { w: width, h: height } = sample.bounds;
  const longer = Math.max(width, height);
  const texture = mirrored(textureFromPixels({ width, height, data: sample.alpha }), shape);
  return { width: width / longer, height: roundness * height / longer, texture };
}

/** A round tip that is solid out to `hardness` of its radius, and then fades along a bell curve. */
export function roundTexture(hardness: number): Texture {
  return smoothTexture((x, y) => {
    const faded = clamp((Math.sqrt(x * x + y * y) - hardness) / Math.max(1 - hardness, 2 / SIDE));
    return (1 - faded * faded) ** 2;
  });
}

function roundTip(hardness: number): PhotoshopTip["texture"] {
  const texture = hardness < 1 ? roundTexture(Math.max(hardness, 0)) : undefined;
  return texture && (() => texture);
}

/** The print of the bristles' ends. */
function bristleTip(shape: BrushShape & { type: "dynamic" }): PhotoshopTip {
  const isFlat = String(shape.shape).startsWith("flat");
  const height = isFlat ? FLAT_THICKNESS : 1;
  // Photoshop stores these shares as if they were percentages, so they arrive a hundred times too small.
  const count = Math.round(30 + 200 * within(shape.density * 100, 0, 1, 0.3));
  const radius = 0.07 + 0.1 * within(shape.thickness * 100, 0, 2, 0);
  const random = createRandom("bristles");
  const bristles = Array.from({ length: count }, () => {
    const [along, angle] = [random(), 2 * Math.PI * random()];
    const [x, y] = isFlat
      ? [2 * along - 1, Math.sin(angle)]
      : [Math.sqrt(along) * Math.cos(angle), Math.sqrt(along) * Math.sin(angle)];
    return { x: x * (1 - radius), y: y * Math.max(height - radius, 0), paint: 0.25 + 0.75 * random() ** 2 };
  });
  const texture = smoothTexture((x, y) =>
    bristles.reduce((most, bristle) => {
      const distance = Math.sqrt((x - bristle.x) ** 2 + (y * height - bristle.y) ** 2);
      return Math.max(most, bristle.paint * clamp(2 - 2 * distance / radius));
    }, 0)
  );
  const lightSize = String(shape.shape).endsWith("point") ? 0.25 : 0.75;
  return { width: 1, height, lightSize, texture: mirrored(texture, shape), leftOut: "its bristles do not bend" };
}

/**
 * ag-psd names these shapes from the list of bristle shapes. In order they are point, flat, round, square, triangle.
 */
function erodibleTip(shape: BrushShape & { type: "tips" }): PhotoshopTip {
  const tip = { width: 1, height: 1, leftOut: "its tip does not wear down" };
  const sharp = (inside: (x: number, y: number) => number) =>
    mirrored(smoothTexture((x, y) => clamp(inside(x, y) * SIDE / 4)), shape);
  if (shape.shape === "round angle") {
    return { ...tip, texture: sharp((x, y) => 1 - Math.max(Math.abs(x), Math.abs(y))) };
  }
  if (shape.shape === "round fan") {
    return { ...tip, texture: sharp((x, y) => Math.min(1 - y, (y + 1) / 2 - Math.abs(x))) };
  }
  return shape.shape === "round blunt" ? tip : { ...tip, lightSize: 0.4, texture: roundTip(0.5) };
}

/** The file marks an airbrush by the value that ag-psd calls "erodible flat". */
function airbrushTip(shape: BrushShape & { type: "tips" }): PhotoshopTip {
  const leftOut = "its airbrush tip is a plain round one";
  return { width: 1, height: 1, texture: roundTip(shape.tipsHardness), leftOut };
}

/** `texel` is given coordinates from -1 to 1. */
function smoothTexture(texel: (x: number, y: number) => number): Texture {
  const place = (index: number) => (2 * index + 1) / SIDE - 1;
  return { ...createTexture(SIDE, SIDE, (x, y) => texel(place(x), place(y))), smooth: true };
}

function mirrored(texture: Texture, own: { flipX: boolean; flipY: boolean }): PhotoshopTip["texture"] {
  const { width, height, data } = texture;
  const versions = [texture];
  return (flipX, flipY) => {
    const [acrossX, acrossY] = [flipX !== Boolean(own.flipX), flipY !== Boolean(own.flipY)];
    return versions[Number(acrossX) + 2 * Number(acrossY)] ??= {
      ...texture,
      data: data.map((_, at) => {
        const [x, y] = [at % width, Math.floor(at / width)];
        return data[(acrossY ? height - 1 - y : y) * width + (acrossX ? width - 1 - x : x)];
      }),
    };
  };
}

/**
 * A brush's texture as paper, given the share of its depth that the pen leaves. Returns `undefined` if the pattern is
 * not in the file.
 */
export function paperOf(settings: NonNullable<AbrBrush["texture"]>, abr: Abr): ((share: number) => Grain) | undefined {
  const pattern = abr.patterns.find(({ id }) => id === settings.id);
  if (!pattern || pattern.data.length === 0) return undefined;
  const brightness = within(settings.brightness, -150, 150, 0) / 255;
  const gain = 1 + within(settings.contrast, -50, 100, 0) / 100;
  const data = new Uint8Array(pattern.data.length / 4).map((_, at) => {
    const grey = (0.3 * pattern.data[at * 4] + 0.59 * pattern.data[at * 4 + 1] + 0.11 * pattern.data[at * 4 + 2]) / 255;
    const adjusted = clamp((grey - 0.5) * gain + 0.5 + brightness);
    return Math.round(255 * (settings.invert ? 1 - adjusted : adjusted));
  });
  const isHeight = String(settings.blendMode).endsWith("height");
  const { w: width, h: height } = pattern.bounds;
  const texture = textureFromPixels({ width, height, data: isHeight ? equalized(data) : data });
  const scale = within(settings.scale, 0.01, 10, 1);

  return (share) => {
    const depth = within(settings.depth, 0, 1, 1) * share;
    // In the height modes, depth is how far the tip is pressed into the paper: at 10% it reaches the deepest hollow.
    if (isHeight) return { texture, scale, contrast: HEIGHT_CONTRAST, level: 1 - 10 * depth };
    // In the others it is the paper's strength, and the paint is `1 - depth * (1 - height)`.
    const contrast = Math.max(depth, 0.001);
    return { texture, scale, contrast, level: 1 - 0.5 / contrast };
  };
}

/** Spreads heights evenly from 0 to 255, so that a tip that is pressed halfway in touches half of the paper. */
function equalized(heights: Uint8Array): Uint8Array {
  const counts = new Uint32Array(256);
  for (const height of heights) counts[height]++;
  let below = 0;
  const ranks = Array.from(counts, (count) => 255 * ((below += count) - count / 2) / heights.length);
  return heights.map((height) => ranks[height]);
}
