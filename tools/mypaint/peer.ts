// Runs the real libmypaint, through peer.c. The tests check pictures against it, and the benchmark compares speed with
// it.
import { fromFileUrl, join } from "@std/path";
import { type Color, Image, type Input, type PenInput, toHsv } from "nibhost";

/** Where Debian keeps the 196 stock brushes. */
export const STOCK = "/usr/share/mypaint-data/2.0/brushes";

/** One painting for the peer. */
export interface PeerJob {
  /** The path of a `.myb` file. */
  brush: string;
  /** Pen inputs; each is one event. */
  inputs: readonly Input[];
  width: number;
  height: number;
  color?: Color;
  ground?: Image;
  /** Base values to replace. */
  settings?: Record<string, number>;
}

/** The stock brushes, as `classic/charcoal` and so on. */
export function stockBrushes(): string[] {
  return [...Deno.readDirSync(STOCK)].filter(({ isDirectory }) => isDirectory).flatMap(({ name: folder }) =>
    [...Deno.readDirSync(join(STOCK, folder))].filter(({ name }) => name.endsWith(".myb"))
      .map(({ name }) => `${folder}/${name.slice(0, -4)}`)
  ).sort();
}

/** A compiled copy of peer.c. Disposing of it deletes the program. */
export class Peer implements AsyncDisposable {
  private constructor(readonly folder: string) {}

  static async build(): Promise<Peer> {
    const folder = await Deno.makeTempDir({ prefix: "nibhost-peer-" });
    const flags = (await output("pkg-config", ["--cflags", "--libs", "libmypaint"])).trim().split(/\s+/);
    await output("gcc", [
      "-O2",
      fromFileUrl(new URL("peer.c", import.meta.url)),
      ...flags,
      "-lm",
      "-o",
      join(folder, "peer"),
    ]);
    return new Peer(folder);
  }

  /**
   * The picture that libmypaint paints, over white. It runs on one thread with cleared memory, because only then does
   * the result repeat exactly.
   */
  async paint(job: PeerJob): Promise<Image> {
    const pixels = join(this.folder, "pixels");
    await this.#run(job, pixels, { OMP_NUM_THREADS: "1", MALLOC_PERTURB_: "255" });
    const deep = new Uint16Array((await Deno.readFile(pixels)).buffer);
    const data = new Uint8Array(deep.length).fill(255);
    for (let i = 0; i < deep.length; i++) {
      if (i % 4 !== 3) data[i] = Math.min(Math.round((deep[i] + 32768 - deep[i | 3]) * 255 / 32768), 255);
    }
    return new Image(job.width, job.height, data);
  }

  /** How long it takes from events to pixels, and how many dabs it paints. */
  time(job: PeerJob, threads: number): Promise<{ ms: number; dabs: number }> {
    return this.#run(job, "-", { OMP_NUM_THREADS: String(threads) });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Deno.remove(this.folder, { recursive: true });
  }

  async #run(
    { brush, inputs, width, height, color, ground, settings }: PeerJob,
    out: string,
    env: Record<string, string>,
  ) {
    const [events, under] = ["events", "ground"].map((name) => join(this.folder, name));
    const rows = (inputs as PenInput[]).map(({ t, x, y, pressure = 0, tiltX = 0, tiltY = 0, rotation = 0 }) =>
      [t / 1000, x, y, pressure, tiltX / 60, tiltY / 60, rotation / 360].join(" ")
    );
    await Deno.writeTextFile(events, `${rows.join("\n")}\n`);
    if (ground) await Deno.writeFile(under, ground.data);
    const hsv = color && toHsv(color);
    const options = {
      ...hsv && { color_h: hsv.h / 360, color_s: hsv.s, color_v: hsv.v },
      ...settings,
      ...ground && { ground: under },
    };
    const args = [
      brush,
      events,
      `${width}`,
      `${height}`,
      out,
      ...Object.entries(options).map((pair) => pair.join("=")),
    ];
    const printed = await output(join(this.folder, "peer"), args, env);
    return JSON.parse(printed.slice(printed.lastIndexOf("{")));
  }
}

async function output(program: string, args: string[], env?: Record<string, string>): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, env }).output();
  if (!success) throw new Error(`${program} failed: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}
