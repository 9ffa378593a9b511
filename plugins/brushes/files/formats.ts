// The kinds of brush file, and how each is recognised. A reader is imported only when a file needs it.
import type { BrushReader } from "./family.ts";

/** One kind of brush file. */
export interface BrushFormat {
  extension: string;
  /** Whether a file that starts so is of this kind, for a URL with no extension. Each character is a byte. */
  start?: RegExp;
  /** Whether a file may hold several brushes. */
  isFamily?: boolean;
  reader(): Promise<{ read: BrushReader }>;
}

const refusal = (cause: string) => () =>
  Promise.resolve<{ read: BrushReader }>({ read: (_bytes, _name, fail) => fail(cause) });

const PROCREATE = refusal(
  "it is a Procreate brush, which nibhost cannot paint with; the file is a zip archive, and the Shape.png in it is a tip",
);

export const FORMATS: readonly BrushFormat[] = [
  { extension: ".gbr", start: /^.{20}GIMP/s, reader: () => import("./gimp_tip.ts" as string) },
  { extension: ".gih", start: /^[^\n{#]*\n\d+ ncells:/, reader: () => import("./gimp_pipe.ts" as string) },
  { extension: ".vbr", start: /^GIMP-VBR/, reader: () => import("./gimp_generated.ts" as string) },
  { extension: ".png", start: /^.PNG\r\n/s, reader: () => import("./png.ts" as string) },
  { extension: ".abr", start: /^\0.\0.(8BIM|\0)/s, isFamily: true, reader: () => import("./photoshop.ts" as string) },
  { extension: ".zip", start: /^PK/, isFamily: true, reader: () => import("./mypaint_zip.ts" as string) },
  {
    extension: ".kpp",
    reader: refusal(
      "it is a Krita preset, which only Krita can paint with; use its tip, a .gbr, .gih or .png from Krita's brushes",
    ),
  },
  { extension: ".brush", reader: PROCREATE },
  { extension: ".brushset", reader: PROCREATE },
];

/** The kind of file that some bytes are, if they say. */
export function sniff(bytes: Uint8Array): BrushFormat | undefined {
  const text = String.fromCharCode(...bytes.subarray(0, 300));
  return FORMATS.find(({ start }) => start?.test(text));
}
