// Draws a published script. It runs in a worker, which the page replaces whenever a setting changes.
import { createHost } from "../../../create.ts";
import { drawFrame, hostOptionsOf, scriptMetadata } from "../../../drawing/scripts/frame.ts";
import { withMathRandom } from "../../../drawing/scripts/math_random.ts";
import type { Script } from "../../../drawing/scripts/script.ts";
import type { PluginSource } from "../../../plugins/discover.ts";
import { messageOf } from "../../../plugins/errors.ts";
import { createRandom } from "../../../plugins/random.ts";
import type { Host } from "../../../runtime/mod.ts";
import * as exactMath from "../../bundling/exact_math.js";
import { importMetaOf, useEmbeddedFiles } from "./files.ts";
import { useScaledPictures } from "./scaled_pictures.ts";
import type { Reply, Request, WorkerSettings } from "./types.ts";

type Loader<T> = () => Promise<{ default: T }>;
type Start = Extract<Request, { type: "start" }>;

/** The user's modules. They are loaded once the seed is known, since their top level may draw random numbers. */
export interface Modules {
  script: Loader<Script>;
  /** The plugin files that come before the script's own plugins, and those that come after. */
  discovered: Loader<PluginSource>[];
  flagged: Loader<PluginSource>[];
  /** For each of the script's plugins, the files that it names; or `null` if it is a plugin itself. */
  ofScript: (Loader<PluginSource>[] | null)[];
}

const PROGRESS_EVERY_MS = 50;

const send = (reply: Reply, transfer: Transferable[] = []) => Reflect.get(globalThis, "postMessage")(reply, transfer);

/** Answers the page's requests. */
export function serve(settings: WorkerSettings, modules: Modules): void {
  let queue: Promise<Sketch>;
  const fail = (error: unknown) => send({ type: "error", message: messageOf(error) });
  addEventListener("unhandledrejection", ({ reason }) => fail(reason));
  addEventListener("message", (event) => {
    const request: Request = (event as MessageEvent).data;
    queue = request.type === "start"
      ? Sketch.load(settings, modules, request)
      : queue.then((sketch) => sketch.answer(request).then(() => sketch));
    queue.catch(fail);
  });
  send({ type: "ready" });
}

/** A script with one seed and one value for each param. */
class Sketch {
  #host: Host | undefined;
  /** The frame that the host shows. */
  #frame = -1;
  #reportedAt = 0;

  private constructor(
    readonly settings: WorkerSettings,
    readonly start: Start,
    readonly script: Script,
    readonly plugins: PluginSource[],
  ) {}

  /** Loads the modules with `Math.random` seeded as `run` seeds it. */
  static async load(settings: WorkerSettings, modules: Modules, start: Start): Promise<Sketch> {
    useEmbeddedFiles(settings.files);
    useScaledPictures(settings.scaledPictures);
    const beginScript = () => Math.random = createRandom(start.seed, "top level");
    const meta = Object.fromEntries(settings.files.modules.map((path, index) => [`m${index}`, importMetaOf(path)]));
    Object.assign(globalThis, { __nibhost: { math: exactMath, meta, beginScript } });
    Math.random = createRandom(0, "Math.random");
    const { default: own } = await withMathRandom(createRandom("imports"), modules.script);

    const plugins = await loadAll(modules.discovered);
    for (const [index, plugin] of ((own.plugins ?? []) as unknown[]).flat(Infinity).entries()) {
      const files = modules.ofScript[index];
      plugins.push(files ? await loadAll(files) : plugin as PluginSource);
    }
    plugins.push(await loadAll(modules.flagged));
    const { scriptName: path, title = own.title } = settings;
    const script = { ...own, path, title, draw: own.draw.bind(own) };
    return new Sketch(settings, start, script, plugins);
  }

  async answer({ type, frame }: Exclude<Request, Start>): Promise<void> {
    const host = await this.#draw(frame);
    if (type === "png") {
      const metadata = scriptMetadata(this.script, this.start.seed, this.start.params);
      return send({ type, data: await host.encode("png", { metadata }) });
    }
    const { width, height, data } = await host.grab();
    send({ type, width, height, data }, [data.buffer as ArrayBuffer]);
  }

  async #draw(frame: number): Promise<Host> {
    const { script, settings: { frames, fps }, start: { params } } = this;
    if (frame !== this.#frame && !(script.accumulate && this.#host && frame > this.#frame)) {
      this.#host?.dispose();
      this.#host = await this.#createHost();
      this.#frame = script.accumulate ? -1 : frame - 1;
    }
    const [host, first] = [this.#host!, this.#frame + 1];
    while (this.#frame < frame) {
      const done = ++this.#frame - first;
      const onProgress = (share: number) => this.#report((done + share) / (frame + 1 - first));
      if (done > 0) onProgress(0);
      await drawFrame(host, script, { params, frame: this.#frame, frames, fps, onProgress });
    }
    if (host.errors.length) throw host.errors[0];
    return host;
  }

  async #createHost(): Promise<Host> {
    const { size, background, filters, brush, mappings, color, open } = this.settings.host;
    const { start: { seed, scale }, plugins } = this;
    const host = await createHost({
      ...hostOptionsOf(this.script),
      ...size && { width: size[0], height: size[1] },
      ...background && { background },
      ...{ seed, scale, plugins, filters, raw: true, discover: false },
      onError() {},
    });
    await host.setBrush(...brush);
    for (const mapping of mappings) await host.map(...mapping);
    if (color) host.setColor(color);
    if (open) await host.open(open);
    return host;
  }

  #report(share: number): void {
    if (performance.now() - this.#reportedAt < PROGRESS_EVERY_MS) return;
    this.#reportedAt = performance.now();
    send({ type: "progress", share });
  }
}

/** In a folder of plugins, a module with no default export is a helper of the others. */
async function loadAll(loaders: readonly Loader<PluginSource>[]): Promise<PluginSource[]> {
  const plugins = [];
  for (const load of loaders) plugins.push((await load()).default ?? []);
  return plugins;
}
