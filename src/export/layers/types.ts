// A picture with its layers, on its way to a file and from one.
import type { Color } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import type { Layer } from "../../render/layer.ts";
import type { Notice } from "../artwork.ts";
import type { Metadata } from "../metadata.ts";
import type { RowSource } from "../png.ts";

/** The name of the lowest layer of a file, which has the background's colour. */
export const BACKGROUND_NAME = "background";

/** Pixels that are read in bands, with their place in the picture. */
export interface PlacedRows extends RowSource {
  readonly x: number;
  readonly y: number;
}

/** A picture to write. */
export interface LayeredPicture {
  /** The layers over the background. */
  readonly merged: RowSource;
  readonly background: Color;
  /** From the bottom up. Each has as many pixels as `merged`. */
  readonly layers: readonly (Layer & { readonly pixels: RowSource })[];
}

/** A layer as a file stores it: only the rectangle that has paint. */
export interface LayerToWrite extends Layer {
  readonly pixels: PlacedRows;
}

/** How a file of layers is written. */
export interface LayerWriteOptions {
  readonly dpi: number;
  readonly metadata: Metadata;
  readonly notice: Notice;
  onProgress?(share: number): void;
}

/** A layer of a file that is being opened. Its position and size are in the file's pixels. */
export interface FileLayer extends Layer {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** The other layers that `read` decodes. */
  readonly sources?: readonly FileLayer[];
  /** How many pixels `read` decodes besides its own, for masks. */
  readonly maskPixels?: number;
  /** Decodes its pixels, which the caller may change. */
  read(): Promise<Pixels>;
}

/** A file that is being opened. Its list of layers has been checked, and no pixels have been decoded. */
export interface LayeredFile {
  readonly width: number;
  readonly height: number;
  /** From the bottom up, with the layers of each group in its place. */
  readonly layers: readonly FileLayer[];
  /** The picture as the program that saved it showed it, if the file has that. */
  readonly merged: FileLayer | undefined;
  /** What the file has that a host's layers cannot hold, each as a short phrase. */
  readonly losses: ReadonlySet<string>;
}

/** The most layers and groups that are read from a file. */
export const MAX_FILE_LAYERS = 1000;

/** The losses that both formats can have. */
export const LOSSES = {
  hidden: "hidden layers (they get an opacity of 0)",
  mode: (name: string): string => `the blend mode ${JSON.stringify(name.slice(0, 40))} (it becomes normal)`,
};

/** What is wrong with a file, and the remedy. Whoever knows the file's name adds that. */
export class FileFault extends Error {}

/** The fault of a file with too many layers. */
export function tooManyLayers(): FileFault {
  return new FileFault(`it is past the limit of ${MAX_FILE_LAYERS} layers; merge some of them`);
}
