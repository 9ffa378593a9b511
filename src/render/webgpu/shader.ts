import * as layout from "../layout.ts";
import { FROM_SPECTRUM, TO_SPECTRUM } from "../pigment.ts";
import blend from "./blend.wgsl" with { type: "text" };
import cover from "./cover.wgsl" with { type: "text" };
import paint from "./paint.wgsl" with { type: "text" };
import texture from "./texture.wgsl" with { type: "text" };

/**
 * The parts of the shader that can be left out. A software adapter runs both sides of every branch, and a GPU pays in
 * registers for the longest, so each batch gets a shader with only what its marks use.
 */
const FEATURES = [
  "ELLIPSE",
  "TINY",
  "TIP",
  "SEGMENT",
  "QUAD",
  "POLYGON",
  "SAVE",
  "WASH",
  "GRAIN",
  "CLIP",
  "BLEND",
  "PIGMENT",
  "COLORS",
  "MASK",
  "PICTURE",
];
const [ELLIPSE, TINY, TIP, SEGMENT, QUAD, POLYGON, SAVE, WASH, GRAIN, CLIP, BLEND, PIGMENT, COLORS, MASK, PICTURE] =
  FEATURES.map((_, i) => 1 << i);

const BY_SHAPE: Record<number, number> = {
  [layout.SHAPE_DAB]: ELLIPSE,
  [layout.SHAPE_CRISP_ELLIPSE]: ELLIPSE,
  [layout.SHAPE_CONE]: ELLIPSE,
  [layout.SHAPE_TIP]: TIP,
  [layout.SHAPE_SEGMENT]: SEGMENT,
  [layout.SHAPE_QUAD]: QUAD,
  [layout.SHAPE_COVERAGE]: POLYGON,
  [layout.SHAPE_TINY]: TINY,
  [layout.SHAPE_CLOSE]: WASH | BLEND,
  [layout.SHAPE_SAVE]: SAVE,
};

/** A bit for each part of the shader that a mark needs. */
export function featuresOf(tag: number, clipped: boolean): number {
  const mode = tag >> 8 & 255;
  const blend = mode >= layout.MODE_PIGMENT ? PIGMENT : mode > layout.MODE_ERASE ? BLEND : 0;
  return BY_SHAPE[tag & 255] | (tag & layout.FLAG_WASH ? WASH : blend) | (tag & layout.FLAG_GRAIN ? GRAIN : 0) |
    (tag & layout.FLAG_COLORS ? COLORS : 0) | (tag & layout.FLAG_MASK ? MASK : 0) |
    (tag & layout.FLAG_PICTURE ? PICTURE : 0) | (clipped ? CLIP : 0);
}

/** The source of the shader, with only some of its features. */
export function shaderSource(features: number): string {
  const table = (name: string, rows: typeof TO_SPECTRUM) =>
    `var<private> ${name} = array(${rows.map((row) => `vec3f(${row.join(", ")})`).join(", ")});`;
  return [
    ...FEATURES.map((name, i) => `const HAS_${name} = ${(features & 1 << i) !== 0};`),
    ...Object.entries(layout).map(([name, value]) => `const ${name} = ${value}u;`),
    table("TO_SPECTRUM", TO_SPECTRUM),
    table("FROM_SPECTRUM", FROM_SPECTRUM),
    cover,
    texture,
    blend,
    paint,
  ].join("\n");
}
