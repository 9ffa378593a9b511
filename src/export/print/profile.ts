// Reads an ICC profile, and converts sRGB pixels to it.
import { describeFileError } from "../../environment/mod.ts";
import { type FileSource, nameOf, readSource } from "../../environment/sources.ts";
import { RenderError } from "../../render/errors.ts";
import type { RenderingIntent } from "../print_options.ts";
import { type Lcms, startLcms } from "./lcms.ts";

/** A profile that colours can be converted to. */
export interface Profile {
  readonly bytes: Uint8Array;
  readonly space: "rgb" | "cmyk";
  /** Its own name for itself. */
  readonly description: string;
  /** Whether it describes a printer, and not a display or a working space. */
  readonly isPrinter: boolean;
  /** Converts sRGB pixels of four channels in place. RGB keeps the fourth channel; CMYK ignores and replaces it. */
  convert(pixels: Uint8Array | Uint8ClampedArray | Uint16Array): void;
}

/** The largest printer profiles have a few megabytes, and a JPEG can hold this many. */
const MAX_PROFILE_BYTES = 16e6;
const HEADER_BYTES = 128;
const TAG_BYTES = 12;
const SPACES: Record<string, Profile["space"]> = { "RGB": "rgb", "CMYK": "cmyk" };
const DEVICE_CLASSES = ["prtr", "mntr", "scnr", "spac"];

// LittleCMS's own numbers.
const INTENTS: Record<RenderingIntent, number> = {
  "perceptual": 0,
  "relative": 1,
  "relative-bpc": 1,
  "saturation": 2,
  "absolute": 3,
};
/** Without this flag it samples the conversion on a coarse grid, which is several levels out near the gamut's edge. */
const NO_OPTIMIZE = 0x100;
const BLACK_POINT_COMPENSATION = 0x2000;
/** Pixel formats, to which the bytes of a channel are added. RGB has a fourth channel that is left alone. */
const FORMATS = { rgb: 4 << 16 | 1 << 7 | 3 << 3, cmyk: 6 << 16 | 4 << 3 };
const BUFFER_BYTES = 2 ** 18;

/** Reads a profile for pixels of some depth. Throws unless LittleCMS can convert to it. */
export async function openProfile(source: FileSource, intent: RenderingIntent, depth: 8 | 16): Promise<Profile> {
  const refuse = (cause: string) => new RenderError(`Cannot use the profile ${nameOf(source)}: ${cause}`);
  const bytes = await readSource(source, MAX_PROFILE_BYTES).catch((error) => {
    throw refuse(describeFileError(error));
  });
  if (!bytes) throw refuse("it is past the limit of 16 MB; ask the print shop for its .icc file");
  const fault = headerFault(bytes);
  if (fault) throw refuse(fault);

  const space = SPACES[wordAt(bytes, 16)];
  const lcms = await startLcms();
  const damaged = refuse("it is damaged, or has no table for converting colours to it; get another copy");
  try {
    const address = lcms.malloc(bytes.length);
    new Uint8Array(lcms.memory.buffer).set(bytes, address);
    const profile = lcms.cmsOpenProfileFromMem(address, bytes.length);
    const flags = NO_OPTIMIZE | (intent === "relative-bpc" ? BLACK_POINT_COMPENSATION : 0);
    const [input, output] = [FORMATS.rgb | depth / 8, FORMATS[space] | depth / 8];
    const transform = profile &&
      lcms.cmsCreateTransform(lcms.cmsCreate_sRGBProfile(), input, profile, output, INTENTS[intent], flags);
    if (!transform) throw damaged;
    const exact = converter(lcms, transform, depth / 2);
    exact(new Uint8Array(depth / 2));
    return {
      bytes: bytes.subarray(0, lengthOf(bytes)),
      space,
      description: describe(lcms, profile),
      isPrinter: wordAt(bytes, 12) === "prtr",
      convert: depth === 16 ? exact : remembering(exact, space),
    };
  } catch (error) {
    throw error instanceof WebAssembly.RuntimeError ? damaged : error;
  }
}

/** What is wrong with a profile, as far as its header and its list of tags tell. */
function headerFault(bytes: Uint8Array): string | undefined {
  if (bytes.length < HEADER_BYTES + 4 || wordAt(bytes, 36) !== "acsp") {
    return "it is not an ICC profile; give an .icc or .icm file";
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = lengthOf(bytes);
  const listEnd = HEADER_BYTES + 4 + view.getUint32(HEADER_BYTES) * TAG_BYTES;
  const broken = "it is cut short or damaged; get another copy";
  if (length > bytes.length || listEnd > length) return broken;
  for (let tag = HEADER_BYTES + 4; tag < listEnd; tag += TAG_BYTES) {
    if (view.getUint32(tag + 4) + view.getUint32(tag + 8) > length) return broken;
  }
  if (!DEVICE_CLASSES.includes(wordAt(bytes, 12))) {
    return "it describes no printer, display or colour space; give the profile of one";
  }
  const space = wordAt(bytes, 16);
  if (!Object.hasOwn(SPACES, space)) return `its colours are ${JSON.stringify(space)}; give an RGB or CMYK profile`;
}

function lengthOf(bytes: Uint8Array): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
}

function wordAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4)).trim();
}

function describe(lcms: Lcms, profile: number): string {
  const [language, text] = [lcms.malloc(6), lcms.malloc(256)];
  new Uint8Array(lcms.memory.buffer).set(new TextEncoder().encode("en\0US\0"), language);
  const length = lcms.cmsGetProfileInfoASCII(profile, 0, language, language + 3, text, 256);
  return String.fromCharCode(...new Uint8Array(lcms.memory.buffer, text, Math.min(length, 256))).split("\0")[0];
}

/** Converts through a buffer in LittleCMS's memory. Pixels have one size before and after, so one buffer serves. */
function converter(lcms: Lcms, transform: number, pixelBytes: number): (pixels: ArrayBufferView) => void {
  const buffer = lcms.malloc(BUFFER_BYTES);
  return ({ buffer: memory, byteOffset, byteLength }) => {
    for (let at = 0; at < byteLength; at += BUFFER_BYTES) {
      const part = new Uint8Array(memory, byteOffset + at, Math.min(BUFFER_BYTES, byteLength - at));
      new Uint8Array(lcms.memory.buffer).set(part, buffer);
      lcms.cmsDoTransform(transform, buffer, buffer, part.length / pixelBytes);
      part.set(new Uint8Array(lcms.memory.buffer, buffer, part.length));
    }
  };
}

/**
 * An exact conversion is slow, and a picture has far fewer colours than pixels, so each 8-bit colour is converted once.
 * The system gives the tables memory only where they are used.
 */
function remembering(convert: (pixels: ArrayBufferView) => void, space: Profile["space"]): Profile["convert"] {
  const results = new Int32Array(2 ** 24);
  const known = new Uint8Array(2 ** 24);
  const kept = space === "rgb" ? 0xff000000 : 0;
  return ({ buffer, byteOffset, byteLength }) => {
    const pixels = new Int32Array(buffer, byteOffset, byteLength / 4);
    const unknown = [];
    for (let i = 0; i < pixels.length; i++) {
      const color = pixels[i] & 0xffffff;
      if (!known[color]) unknown.push(color);
      known[color] = 1;
    }
    const converted = Int32Array.from(unknown);
    convert(converted);
    unknown.forEach((color, i) => results[color] = converted[i]);
    for (let i = 0; i < pixels.length; i++) pixels[i] = results[pixels[i] & 0xffffff] | pixels[i] & kept;
  };
}
