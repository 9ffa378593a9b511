// Writes small brush files of each kind, for the tests and the fuzzer.
import { strToU8, zipSync, zlibSync } from "fflate";
import { crc32 } from "node:zlib";

type Bytes = Uint8Array | readonly number[] | string;

const join = (...parts: Bytes[]) =>
  Uint8Array.from(parts.flatMap((part) => [...typeof part === "string" ? strToU8(part) : part]));
const u16 = (value: number) => [value >> 8 & 255, value & 255];
const u32 = (...values: number[]) => values.flatMap((value) => [...u16(value >> 16), ...u16(value)]);
const f64 = (value: number) => new Uint8Array(Float64Array.of(value).buffer).reverse();
const sized = (bytes: Uint8Array) => join(u32(bytes.length), bytes, new Uint8Array(-bytes.length & 3));

/** A picture with one byte or four for each pixel. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8Array;
}

export function picture(width: number, height: number, pixel: (x: number, y: number) => number | number[]): Picture {
  const pixels = Array.from({ length: width * height }, (_, at) => pixel(at % width, Math.floor(at / width)));
  return { width, height, data: Uint8Array.from(pixels.flat()) };
}

/** A bar along the top and a stem down the left, so that every turn and mirror image of it differs. */
export const isCorner = (x: number, y: number): boolean => y < 4 || x < 4;
export const CORNER: Picture = picture(24, 12, (x, y) => isCorner(x, y) ? 255 : 0);
/** Red, green, blue and clear quarters. */
export const FLAG: Picture = picture(
  20,
  12,
  (x, y) => [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [0, 0, 0, 0]][Number(x >= 10) + 2 * Number(y >= 6)],
);

export function gbr({ width, height, data }: Picture, spacing = 100): Uint8Array {
  return join(u32(32, 2, width, height, data.length / width / height), "GIMP", u32(spacing), "tip\0", data);
}

/** Each cell is a square whose amount of paint tells which it is: 20 for the first, 40 for the second and so on. */
export function gih(count: number, fields: string): Uint8Array {
  const cells = Array.from({ length: count }, (_, index) => gbr(picture(6, 6, () => 20 * (index + 1)), 200));
  return join(`hose\n${count} ${fields}\n`, ...cells);
}

export function png({ width, height, data }: Picture): Uint8Array {
  const chunk = (type: string, body: Uint8Array) => join(u32(body.length), type, body, u32(crc32(join(type, body))));
  const stride = data.length / height;
  const rows = Array.from({ length: height }, (_, y) => join([0], data.subarray(y * stride, (y + 1) * stride)));
  return join(
    [137],
    "PNG\r\n\x1a\n",
    chunk("IHDR", join(u32(width, height), [8, stride === width ? 0 : 6, 0, 0, 0])),
    chunk("IDAT", zlibSync(join(...rows))),
    chunk("IEND", join()),
  );
}

export function myb(radius: number): string {
  const values = { radius_logarithmic: Math.log(radius), hardness: 1, opaque_multiply: 1, dabs_per_actual_radius: 6 };
  const settings = Object.entries(values).map(([name, value]) => [name, { base_value: value, inputs: {} }]);
  return JSON.stringify({ version: 3, settings: Object.fromEntries(settings) });
}

export const PACK: Record<string, string> = {
  "order.conf": "Group: mine\nmine/wide#1\nmine/fine\n",
  "mine/fine.myb": myb(2),
  "mine/wide#1.myb": myb(8),
  "mine/fine_prev.png": "",
};

export function zip(files: Record<string, Bytes>): Uint8Array {
  const entries = Object.entries(files).map(([name, content]) => [name, join(content)]);
  return zipSync(Object.fromEntries(entries), { mtime: "2020-01-01" });
}

// Photoshop keeps settings in "descriptors". Here an object is one, and a value of any other type is already encoded.
type Value = Uint8Array | boolean | number | string | Value[] | { [key: string]: Value };

const unicode = (text: string) => join(u32(text.length + 1), [...`${text}\0`].flatMap((one) => u16(one.charCodeAt(0))));
const id = (name: string) => join(u32(name.length === 4 ? 0 : name.length), name);
export const pixels = (value: number): Uint8Array => join("UntF#Pxl", f64(value));
export const percent = (value: number): Uint8Array => join("UntF#Prc", f64(value));
export const degrees = (value: number): Uint8Array => join("UntF#Ang", f64(value));
export const blendMode = (name: string): Uint8Array => join("enum", id("BlnM"), id(name));

function descriptor({ class: name = "null", ...fields }: Record<string, Value>): Uint8Array {
  const entries = Object.entries(fields).map(([key, value]) => join(id(key), encode(value)));
  return join(unicode(""), id(name as string), u32(entries.length), ...entries);
}

function encode(value: Value): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return join("VlLs", u32(value.length), ...value.map(encode));
  if (typeof value === "boolean") return join("bool", [Number(value)]);
  if (typeof value === "number") return join("long", u32(value));
  return typeof value === "string" ? join("TEXT", unicode(value)) : join("Objc", descriptor(value));
}

const CONTROLS = ["off", "fade", "pressure", "tilt", "wheel", "initial direction", "direction"];

export function dynamics(control = "off", jitter = 0): Value {
  return { bVTy: CONTROLS.indexOf(control), fStp: 4, jitter: percent(jitter), "Mnm ": percent(0) };
}

/** The settings of the Shape Dynamics panel. */
export function shapeDynamics(fields: Record<string, Value>): Record<string, Value> {
  const [szVr, angleDynamics, roundnessDynamics] = [dynamics(), dynamics(), dynamics()];
  return { useTipDynamics: true, szVr, angleDynamics, roundnessDynamics, minimumDiameter: percent(0), ...fields };
}

export function roundTip(size: number, fields: Record<string, Value> = {}): Value {
  return { class: "computedBrush", Dmtr: pixels(size), Spcn: percent(10), Intr: true, ...fields };
}

/** The tip {@linkcode CORNER}. */
export function cornerTip(fields: Record<string, Value> = {}): Value {
  return { class: "sampledBrush", Dmtr: pixels(24), Spcn: percent(200), Intr: true, sampledData: "corner", ...fields };
}

/** The settings of the Texture panel, for a pattern of white and black upright stripes, each 8 pixels wide. */
export function stripes(fields: Record<string, Value> = {}): Record<string, Value> {
  const Txtr = { Idnt: "stripes", "Nm  ": "Stripes" };
  return { useTexture: true, Txtr, textureBlendMode: blendMode("Mltp"), textureDepthDynamics: dynamics(), ...fields };
}

/** A version 6 file with these brushes, by name, and the tip and the pattern that they may use. */
export function abr(brushes: Record<string, Record<string, Value>>): Uint8Array {
  const bounds = ({ width, height }: Picture) => u32(0, 0, height, width);
  const sample = join([6], "corner", new Uint8Array(10), bounds(CORNER), u16(8), [0], CORNER.data);
  const paper = picture(16, 2, (x) => x < 8 ? 255 : 0);
  const channel = join(u32(8), bounds(paper), u16(8), [0], paper.data);
  const channels = join(bounds(paper), u32(1, 1, channel.length), channel, u32(0, 0));
  const pattern = join(
    u32(1, 1),
    u16(2),
    u16(16),
    unicode("Stripes"),
    [7],
    "stripes",
    u32(3, channels.length),
    channels,
  );
  const list = Object.entries(brushes).map(([name, fields]) => ({ class: "brushPreset", "Nm  ": name, ...fields }));
  return join(
    u16(6),
    u16(1),
    ...["8BIMsamp", sized(sized(sample)), "8BIMpatt", sized(sized(pattern))],
    ...["8BIMdesc", sized(join(u32(16), descriptor({ Brsh: list })))],
  );
}

/** One file of each kind. */
export const BRUSH_FILES: Record<string, Uint8Array> = {
  "grey.gbr": gbr(picture(4, 3, (x, y) => 255 - 20 * x * y)),
  "color.gbr": gbr(picture(3, 2, (x, y) => [80 * x, 200 * y, 90, 255])),
  "hose.gih": gih(4, "ncells:4 dim:2 rank0:2 sel0:angular rank1:2 sel1:random"),
  "star.vbr": join("GIMP-VBR\n1.5\nStar\ndiamond\n50.0\n8.0\n5\n0.9\n2.5\n17.5\n"),
  "tip.png": png(FLAG),
  "set.abr": abr({
    Leaves: {
      Brsh: cornerTip({ Angl: degrees(30), Rndn: percent(80) }),
      ...shapeDynamics({ szVr: dynamics("pressure", 30), angleDynamics: dynamics("direction", 10), flipX: true }),
      ...{ useScatter: true, "Cnt ": 2, countDynamics: dynamics(), scatterDynamics: dynamics("off", 100) },
      ...stripes({ textureScale: percent(50) }),
    },
  }),
  "pack.zip": zip(PACK),
};
