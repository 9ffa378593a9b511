import { InputError } from "../input/errors.ts";
import { outputFormat } from "../export/formats.ts";
import { checkSaveOptions, type SaveOptions, savePicture } from "../export/pictures.ts";
import type { RowSource } from "../export/png.ts";
import type { Image } from "../render/image.ts";
import { onDemand } from "../render/on_demand.ts";
import type { HostParts } from "./host_parts.ts";
import { interleave } from "./insets.ts";
import { PIXELS_AN_INCH } from "./size.ts";

/** Saves what a host has painted, as pixels or as vectors by the path's extension. */
export async function saveCanvas(parts: HostParts, path: string, options: SaveOptions): Promise<void> {
  const { dispatcher: { root: { width, height } }, raster, painter, background, insets } = parts;
  if (outputFormat(path, ["pixels", "vectors"]).kind === "pixels") {
    return await savePicture(path, rowsOfCanvas(parts), { ...options, dpi: PIXELS_AN_INCH * raster.scale });
  }
  checkSaveOptions(path, options);
  if (!insets) throw new InputError(`Cannot write ${path}: this host keeps no marks; make it with { vectors: true }`);
  const artwork = { width, height, background, layers: raster.layers, items: interleave(painter.kept!, insets) };
  const { saveVectors } = await onDemand<typeof import("../export/vectors.ts")>(
    import.meta,
    "../export/vectors.ts",
  );
  await saveVectors(path, artwork, options, painter.reporter.notice);
}

function rowsOfCanvas({ raster, background }: HostParts): RowSource {
  const { width, height } = raster.grid;
  let band: Image | undefined;
  return {
    width,
    height,
    rows: (y, count) => band = raster.reader.read(background, { x: 0, y, width, height: count }, band),
    deepRows: (y, count) => raster.reader.readDeep(background, { x: 0, y, width, height: count }),
  };
}
