import type { Input } from "../../input/types.ts";
import type { Params, ParamSpecs } from "../../plugins/params.ts";
import type { Image } from "../../render/image.ts";
import type { Host, HostOptions } from "../../runtime/mod.ts";
import { inkOf, totalInk } from "../pictures/ink.ts";

/** Makes a host on which the plugin under check is in use, with any params. */
export type HostOpener = (options: HostOptions, params?: Params) => Promise<Host>;

/** What one rule found. Only a `fault` fails the check. */
export interface Finding {
  verdict: "ok" | "note" | "fault" | "skipped";
  text: string;
}

/** What a brush did with some input. */
export interface Painting {
  image: Image;
  /** How much the picture changed, in pixels at full strength. */
  ink: number;
  /** What the brush threw. */
  errors: string[];
}

/** The canvas. */
const SIZE = { width: 240, height: 160 };

/** Bands of colour over the lower half, so that a brush that only smudges or erases shows too. */
const UNDERLAY = {
  width: SIZE.width,
  height: SIZE.height / 2,
  data: Uint8Array.from({ length: SIZE.width * SIZE.height * 2 }, (_, at) => {
    const band = Math.floor(at / 4 % SIZE.width / 20) % 2;
    return (band ? [40, 90, 200, 255] : [240, 200, 40, 255])[at % 4];
  }),
};

/** Where a plugin is tried: each time on a new host, with the same picture to start from. */
export class Bench {
  /** The different notices of all its hosts. */
  readonly notices: Set<string> = new Set();

  constructor(readonly opener: HostOpener, readonly params: ParamSpecs) {}

  /** A host whose errors are kept and not printed. */
  async open(options: HostOptions = {}, params?: Params): Promise<Host> {
    const host = await this.opener(
      { ...SIZE, history: 0, threads: 1, onError() {}, onNotice: (text) => void this.notices.add(text), ...options },
      params,
    );
    host.drawImage(UNDERLAY, { y: SIZE.height / 2 });
    return host;
  }

  /** Paints some inputs. `around` may replace the clocks while the brush runs. */
  async paint(inputs: readonly Input[], options?: HostOptions, around = (run: () => void) => run()): Promise<Painting> {
    await using host = await this.open(options);
    const background = await host.grab();
    around(() => host.send(inputs));
    // The brush runs before the call returns, and only painting is left for the promise.
    let settled;
    around(() => settled = host.settle());
    await settled;
    const image = await host.grab();
    const ink = totalInk(inkOf(image, { background, threshold: 0 }));
    return { image, ink, errors: host.errors.map(({ message }) => message) };
  }
}
