// Writes a Photoshop file of 8-bit RGB layers. ag-psd, which reads them, needs every layer whole in memory to write one.
import { concat } from "../../environment/streams.ts";
import { RenderError } from "../../render/errors.ts";
import { bigEndian, utf8 } from "../bytes.ts";
import type { Measured, Measurer } from "../measured.ts";
import { toXmp } from "../metadata.ts";
import { BAND_ROWS, type RowSource } from "../png.ts";
import { PSD_MODES, withoutMode } from "./modes.ts";
import type { LayerToWrite, LayerWriteOptions } from "./types.ts";

/** One channel's rows, packed. */
interface Channel extends Measured {
  /** The length of each row, as two bytes. */
  readonly rowLengths: Uint8Array;
}

const ALPHA = 3;
/** A layer's channels, in the order that Photoshop writes them. */
const LAYER_CHANNELS = [ALPHA, 0, 1, 2];
const PACK_BITS = Uint8Array.of(0, 1);
const RGB_MODE = 3;
const [RESOLUTION_RESOURCE, XMP_RESOURCE] = [1005, 1060];
const HIDDEN_FLAG = 2;
const MAX_RUN = 128;
const MAX_SECTION_BYTES = 2 ** 31 - 1;

const long = bigEndian;
const short = (value: number) => bigEndian(value).slice(2);

/** Encodes layers, which are given from the bottom up, piece by piece. */
export async function* encodePsd(
  merged: RowSource,
  layers: readonly LayerToWrite[],
  options: LayerWriteOptions,
  measurer: Measurer,
): AsyncGenerator<Uint8Array> {
  const records = [];
  const layerChannels: Channel[] = [];
  for (const layer of layers) {
    const channels = [];
    for (const channel of LAYER_CHANNELS) channels.push(await packChannel(layer.pixels, channel, false, measurer));
    records.push(recordOf(layer, channels, options));
    layerChannels.push(...channels);
    options.onProgress?.(records.length / (layers.length + 1));
  }
  // A negative count says that the merged picture's fourth channel is its opacity.
  const list = concat([short(merged.opaque ? layers.length : -layers.length), ...records]);
  const length = layerChannels.reduce((sum, channel) => sum + storedLength(channel), list.length);
  if (length > MAX_SECTION_BYTES) throw new RenderError("The layers are past PSD's limit of 2 GB; use .ora");
  const padding = -length & 3;

  const count = merged.opaque ? 3 : 4;
  const size = [long(merged.height), long(merged.width)];
  yield concat([utf8("8BPS"), short(1), new Uint8Array(6), short(count), ...size, short(8), short(RGB_MODE), long(0)]);
  yield withLength(resourcesOf(options));
  yield concat([long(length + padding + 8), long(length + padding), list]);
  for (const channel of layerChannels) {
    yield concat([PACK_BITS, channel.rowLengths]);
    yield* channel.pieces();
  }
  // The padding, and the length of the global mask that there is none of.
  yield new Uint8Array(padding + 4);

  const channels = [];
  for (let i = 0; i < count; i++) channels.push(await packChannel(merged, i, i !== ALPHA && !merged.opaque, measurer));
  yield concat([PACK_BITS, ...channels.map(({ rowLengths }) => rowLengths)]);
  for (const channel of channels) yield* channel.pieces();
  options.onProgress?.(1);
}

function storedLength({ rowLengths, length }: Channel): number {
  return PACK_BITS.length + rowLengths.length + length;
}

function withLength(bytes: Uint8Array): Uint8Array {
  return concat([long(bytes.length), bytes]);
}

function padded(bytes: Uint8Array, multiple: number): Uint8Array {
  return concat([bytes, new Uint8Array(-bytes.length & multiple - 1)]);
}

function resourcesOf({ dpi, metadata }: LayerWriteOptions): Uint8Array {
  const resource = (id: number, data: Uint8Array) =>
    concat([utf8("8BIM"), short(id), short(0), padded(withLength(data), 2)]);
  // Pixels an inch with 16 bits after the point, and then the units that Photoshop shows: pixels an inch, and cm.
  const resolution = [...long(Math.round(Math.min(dpi, 32767) * 65536)), ...short(1), ...short(2)];
  return concat([
    resource(RESOLUTION_RESOURCE, concat([resolution, resolution])),
    Object.keys(metadata).length ? resource(XMP_RESOURCE, utf8(toXmp(metadata))) : [],
  ]);
}

function recordOf(layer: LayerToWrite, channels: readonly Channel[], { notice }: LayerWriteOptions): Uint8Array {
  const { name, mode, opacity, pixels: { x, y, width, height } } = layer;
  const substitute = PSD_MODES[mode] ? undefined : withoutMode("PSD", mode);
  if (substitute) notice(substitute.notice);
  // The short name is for old programs. The others read the one in UTF-16.
  const shortName = name.replace(/[^ -~]/gu, "?").slice(0, 255);
  const units = name.toWellFormed().split("").flatMap((unit) => short(unit.charCodeAt(0)));
  return concat([
    ...[y, x, y + height, x + width].map(long),
    short(channels.length),
    ...channels.flatMap((channel, i) => [short(i - 1), long(storedLength(channel))]),
    utf8(`8BIM${PSD_MODES[mode]?.[0] ?? "norm"}`),
    [Math.round(opacity * 255), 0, substitute?.hidden ? HIDDEN_FLAG : 0, 0],
    withLength(concat([
      // It has no mask, and no blending ranges.
      long(0),
      long(0),
      padded(concat([[shortName.length], utf8(shortName)]), 4),
      utf8("8BIMluni"),
      withLength(padded(concat([long(name.length), units]), 4)),
    ])),
  ]);
}

/** @param overWhite Whether to lay the colours over white, as Photoshop does in the merged picture. */
async function packChannel(
  source: RowSource,
  channel: number,
  overWhite: boolean,
  measurer: Measurer,
): Promise<Channel> {
  const { width, height } = source;
  const rowLengths = new Uint8Array(2 * height);
  const measured = await measurer.measure(function* () {
    const row = new Uint8Array(width);
    const packed = new Uint8Array(BAND_ROWS * (width + Math.ceil(width / MAX_RUN) + 1));
    for (let top = 0; top < height; top += BAND_ROWS) {
      const { data, height: count } = source.rows(top, Math.min(BAND_ROWS, height - top));
      let end = 0;
      for (let y = 0; y < count; y++) {
        for (let x = 0, at = y * width * 4; x < width; x++, at += 4) {
          row[x] = overWhite ? 255.5 - (255 - data[at + channel]) * data[at + ALPHA] / 255 : data[at + channel];
        }
        const start = end;
        end = packBits(row, packed, start);
        rowLengths.set(short(end - start), 2 * (top + y));
      }
      yield packed.slice(0, end);
    }
  });
  return { ...measured, rowLengths };
}

/** Writes a row as runs of three or more equal bytes, and as the bytes between them. Returns where it ends. */
function packBits(row: Uint8Array, out: Uint8Array, at: number): number {
  const startsRun = (x: number) => x + 2 < row.length && row[x] === row[x + 1] && row[x] === row[x + 2];
  for (let x = 0; x < row.length;) {
    const start = x;
    const limit = Math.min(start + MAX_RUN, row.length);
    if (startsRun(x)) {
      while (x < limit && row[x] === row[start]) x++;
      out[at++] = 1 - (x - start);
      out[at++] = row[start];
    } else {
      const header = at++;
      do out[at++] = row[x++]; while (x < limit && !startsRun(x));
      out[header] = x - start - 1;
    }
  }
  return at;
}
