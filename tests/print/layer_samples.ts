// Small OpenRaster and PSD files, written by other libraries than nibhost's own code.
import { writePsdUint8Array } from "ag-psd";
import { zipSync, zlibSync } from "fflate";
import { rowsOf } from "../../src/export/pictures.ts";
import { encodePngSync } from "../../src/export/png.ts";

/** Pixels of one colour. */
export function solid(width: number, height: number, ...rgba: number[]) {
  return { width, height, data: Uint8ClampedArray.from({ length: width * height * 4 }, (_, i) => rgba[i % 4] ?? 255) };
}

/** A PNG of one colour. */
export function solidPng(width: number, height: number, ...rgba: number[]): Uint8Array {
  return encodePngSync(rowsOf(solid(width, height, ...rgba)), (bytes) => zlibSync(bytes));
}

/** An OpenRaster file of 16 by 12 pixels, from the XML inside its stack and its other files. */
export function openRaster(stack: string, files: Record<string, Uint8Array> = {}, size = `w="16" h="12"`): Uint8Array {
  const text = (content: string) => new TextEncoder().encode(content);
  return zipSync({
    "mimetype": [text("image/openraster"), { level: 0 }],
    "stack.xml": text(
      `<?xml version="1.0" encoding="UTF-8"?>\n<image ${size}>\n<stack>\n${stack}\n</stack>\n</image>\n`,
    ),
    ...files,
  }, { mtime: new Date(2020, 0, 1) });
}

/** A PSD of 16 by 12 pixels, from its layers, the lowest first. */
export function photoshop(children: object[], options = {}, merged = solid(16, 12, 9, 9, 9)): Uint8Array {
  return writePsdUint8Array({ width: 16, height: 12, children, imageData: merged }, { noBackground: true, ...options });
}

const [RED, GREY, BLUE, GREEN] = [[255, 0, 0], [128, 128, 128], [0, 0, 255], [0, 255, 0]];

/**
 * The same picture in both formats. Over a red layer is a group at half opacity, with a blue square that hangs over the
 * top left corner and a green bar that is clipped to it. Then come a plain group with a grey square that multiplies, and
 * a hidden layer.
 */
export const LAYERED_FILES: Record<string, Uint8Array> = {
  "layers.ora": openRaster(
    `<layer name="sketch" src="green.png" visibility="hidden" composite-op="svg:soft-light"/>
     <stack name="plain" isolation="auto">
       <layer name="paint" src="grey.png" x="10" y="6" opacity="1.0" composite-op="svg:multiply"/>
     </stack>
     <stack name="group" opacity="0.5" isolation="isolate">
       <layer name="bar" src="green.png" y="2" composite-op="svg:src-atop"/>
       <layer name="square" src="blue.png" x="-2" y="-2"/>
     </stack>
     <layer name="paint" src="red.png"/>`,
    {
      "red.png": solidPng(16, 12, ...RED),
      "blue.png": solidPng(6, 6, ...BLUE),
      "green.png": solidPng(16, 1, ...GREEN),
      "grey.png": solidPng(9, 9, ...GREY),
    },
  ),
  "layers.psd": photoshop([
    { name: "paint", imageData: solid(16, 12, ...RED) },
    {
      name: "group",
      opacity: 0.5,
      children: [
        { name: "square", left: -2, top: -2, imageData: solid(6, 6, ...BLUE) },
        { name: "bar", top: 2, clipping: true, imageData: solid(16, 1, ...GREEN) },
      ],
    },
    {
      name: "plain",
      blendMode: "pass through",
      children: [{
        name: "paint",
        blendMode: "multiply",
        imageData: solid(16, 12, ...GREY),
        mask: { left: 10, top: 6, defaultColor: 0, imageData: solid(9, 9) },
      }],
    },
    { name: "sketch", hidden: true, blendMode: "soft light", imageData: solid(16, 1, ...GREEN) },
  ]),
};
