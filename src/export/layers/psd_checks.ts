// ag-psd fills in what a broken file lacks, and makes room for whatever size a file claims. These checks come first.
import type { Layer } from "ag-psd";
import { FileFault, MAX_FILE_LAYERS, tooManyLayers } from "./types.ts";

const HEADER_BYTES = 26;
const [RAW, PACK_BITS] = [0, 1];
/** How many times smaller than the pixels each compression can be: none, PackBits, and two kinds of Deflate. */
const MAX_RATIOS = [1, 64, 1032, 1032];
/** The colour modes that ag-psd does not read. */
const UNREAD_MODES: Record<number, string> = { 7: "multichannel", 8: "duotone", 9: "Lab" };

/** The fault of a file that cannot be read to its end. */
export function damaged(): FileFault {
  return new FileFault("it is a PSD that is damaged or cut short; save it again");
}

/** Throws unless each of a file's sections is whole. Returns the bytes of its image resources. */
export function checkSections(bytes: Uint8Array): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const numberAt = (at: number, size: number): number => {
    if (at + size > bytes.length) throw damaged();
    return size === 2 ? view.getUint16(at) : size === 4 ? view.getUint32(at) : Number(view.getBigUint64(at));
  };
  const [version, channels, height, width, depth, mode] = [[4, 2], [12, 2], [14, 4], [18, 4], [22, 2], [24, 2]]
    .map(([at, size]) => numberAt(at, size));
  if (!width || !height || channels > 57 || (version !== 1 && version !== 2)) throw damaged();
  if (Math.max(width, height) > 32768 || width * height > 300e6) {
    throw new FileFault(`its ${width}x${height} pixels are past the limit for a picture; make it smaller`);
  }
  if (mode in UNREAD_MODES) throw new FileFault(`its colour mode is ${UNREAD_MODES[mode]}; convert it to RGB`);

  // Version 2, for large documents, has longer lengths.
  const resources = HEADER_BYTES + 4 + numberAt(HEADER_BYTES, 4);
  const layers = resources + 4 + numberAt(resources, 4);
  const layerBytes = numberAt(layers, 4 * version);
  if (layerBytes && numberAt(layers + 4 * version, 4 * version)) {
    if (Math.abs(numberAt(layers + 8 * version, 2) << 16 >> 16) > MAX_FILE_LAYERS) throw tooManyLayers();
  }
  const merged = layers + 4 * version + layerBytes;
  const compression = numberAt(merged, 2);
  const [rows, rowBytes] = [height * channels, Math.ceil(width * depth / 8)];
  let length = rows * rowBytes / (MAX_RATIOS[compression] ?? 1);
  if (compression === PACK_BITS) {
    let packed = rows * 2 * version;
    for (let row = 0; row < rows; row++) packed += numberAt(merged + 2 + row * 2 * version, 2 * version);
    length = Math.max(length, packed);
  }
  if (merged + 2 + length > bytes.length) throw damaged();
  return bytes.subarray(resources, layers);
}

/** Throws unless a layer has enough data for its size. */
export function checkChannels({ rawData }: Layer, width: number, height: number): void {
  const channels = rawData?.channels.filter(({ id }) => id >= -1) ?? [];
  const size = Math.ceil(width * (rawData?.bitsPerChannel ?? 8) / 8) * height;
  const isShort = channels.some(({ compression = RAW, data }) => (data?.length ?? 0) * MAX_RATIOS[compression] < size);
  if (isShort || !channels.length) throw damaged();
}
