import type { Color } from "../../render/color.ts";
import type { Image } from "../../render/image.ts";
import type { ChangeTracker } from "../../render/tiles/changes.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { HostParts } from "../../runtime/host_parts.ts";
import { joinRows } from "./scene.ts";

/** Keeps a host's picture as 8-bit pixels, and reads again only the tiles that change. */
export class Mirror {
  #parts: HostParts | undefined;
  #background: Color | undefined;
  #changes: ChangeTracker | undefined;
  #picture!: Image;

  /** Gives the picture and its changed tiles. For another host or background it is a new picture, with none. */
  update(parts: HostParts): { picture: Image; tiles: Rect[] } {
    const { raster, background } = parts;
    if (parts !== this.#parts || background !== this.#background) {
      this.#changes?.stop();
      this.#changes = raster.tiles.changes.track();
      [this.#parts, this.#background] = [parts, background];
      return { picture: this.#picture = raster.reader.read(background), tiles: [] };
    }
    const picture = this.#picture;
    const tiles = this.#changes!.take();
    for (const run of joinRows(tiles)) {
      const { data } = raster.reader.read(background, run);
      const rowBytes = run.width * 4;
      for (let row = 0; row < run.height; row++) {
        picture.data.set(
          data.subarray(row * rowBytes, (row + 1) * rowBytes),
          ((run.y + row) * picture.width + run.x) * 4,
        );
      }
    }
    return { picture, tiles };
  }
}
