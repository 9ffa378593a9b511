import type { Color } from "../../render/color.ts";
import type { Image } from "../../render/image.ts";
import { joinRows } from "../../render/tiles/grid.ts";
import type { ChangeTracker, Host, Rect } from "../../runtime/mod.ts";

/** A copy of a host's picture in 8-bit pixels, which reads again only the tiles that have changed. */
export class PictureCopy {
  #host: Host | undefined;
  #background: Color | undefined;
  #changes: ChangeTracker | undefined;
  #picture!: Image;

  /** Returns the picture and its changed tiles. For another host or background it is a new picture, with no tiles. */
  update(host: Host): { picture: Image; tiles: Rect[] } {
    if (host !== this.#host || host.background !== this.#background) {
      this.release();
      [this.#host, this.#background, this.#changes] = [host, host.background, host.trackChanges()];
      return { picture: this.#picture = host.readPixels(), tiles: [] };
    }
    const picture = this.#picture;
    const tiles = this.#changes!.take();
    for (const run of joinRows(tiles)) {
      const { data } = host.readPixels(run);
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

  /** Stops following the host. */
  release(): void {
    this.#changes?.stop();
    this.#host = undefined;
  }
}
