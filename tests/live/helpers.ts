import { assertEquals } from "@std/assert";
import { createHost, Image } from "nibhost";
import { open } from "../../src/live/open.ts";
import { within } from "../../src/environment/system/deadline.ts";
import { startXorg } from "../../src/platform/xorg/mod.ts";
import { CONFIG, MAIN, tempFolder } from "../support/mod.ts";

export const RED = [255, 0, 0, 255];
export const WHITE = [255, 255, 255, 255];
export const BLUE = [0, 0, 255, 255];

/** Waits until a check stops throwing and does not give `false`. */
export async function eventually(check, limit = 60_000) {
  for (const end = Date.now() + limit;; await new Promise((resolve) => setTimeout(resolve, 40))) {
    try {
      const result = await check();
      if (result === false) throw new Error(`it never came true: ${check}`);
      return result;
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** The exit code of a program. One that will not end fails its test, and does not hold up the rest. */
export async function exitOf(child) {
  const late = () => Promise.reject(new Error(`It did not end:\n${child.output}`));
  return (await within(120_000, child.ended, late)).code;
}

/** A straight stroke, as inputs. */
export function stroke([x0, y0], [x1, y1], fields = {}, steps = 10) {
  const at = (step) => ({ t: step * 5, x: x0 + (x1 - x0) * step / steps, y: y0 + (y1 - y0) * step / steps });
  const pen = { kind: "pen", pressure: 1, ...fields };
  return [
    { ...pen, ...at(0), phase: "down" },
    ...Array.from({ length: steps }, (_, step) => ({ ...pen, ...at(step + 1), phase: "move" })),
    { ...pen, ...at(steps), phase: "up", pressure: 0 },
  ];
}

/** A key, pressed and released. */
export function press(key, ...modifiers) {
  return ["down", "up"].map((phase) => ({ t: 0, kind: "key", phase, key, modifiers }));
}

/** The arguments of Deno that run a file, and the variables that keep it out of the user's own folders. */
export function denoRun(folder, file, args) {
  const env = { NO_COLOR: "1", XDG_STATE_HOME: folder.path("state"), XDG_CONFIG_HOME: folder.path("config") };
  return { args: ["run", "-A", "-q", "--config", CONFIG, file, ...args], env, cwd: folder.root };
}

/** A private X server, and a folder that holds `files`. */
export async function desktop(files = {}, size = { width: 1280, height: 800 }, startServer = startXorg) {
  const held = new AsyncDisposableStack();
  const folder = held.use(await tempFolder(files));
  const server = held.use(await startServer(size));

  /** Starts a program, by default the command, and waits for its window's first frame. */
  async function start(given, file = MAIN, env = {}) {
    const { args, ...options } = denoRun(folder, file, given);
    const child = await server.spawn(Deno.execPath(), args, { ...options, env: { ...options.env, ...env } });
    const says = (pattern) =>
      Promise.race([child.wrote(pattern), child.ended]).then(() => {
        if (!pattern.test(child.output)) throw new Error(`It ended without saying ${pattern}:\n${child.output}`);
      });
    await says(/window is ready/);
    const window = await server.waitForWindow();
    await server.focus(window);
    const look = async () => {
      const { width, height, data } = await server.screenshot(await server.waitForWindow());
      return new Image(width, height, data);
    };
    const send = async (...inputs) => {
      const all = inputs.flat();
      // X tells one frame of fingers from the next only by the millisecond, so frames keep apart as a screen's do.
      const hasFingers = all.some(({ kind }) => kind === "touch");
      for (const frame of hasFingers ? Map.groupBy(all, ({ t }) => t).values() : [all]) {
        await server.send(frame);
        if (hasFingers) await new Promise((resolve) => setTimeout(resolve, 4));
      }
      await server.ping(window);
    };
    return {
      child,
      window,
      says,
      look,
      /** Sends inputs, and waits until the window has taken them. */
      send,
      tap: (x, y) => send(stroke([x, y], [x, y], {}, 1)),
      type: (text) => send([...text].flatMap((key) => press(key))),
      shows: (x, y, color) => eventually(async () => assertEquals((await look()).pixel(x, y), color, child.output)),
      ends: async (code) => assertEquals(await exitOf(child), code, child.output),
      stop(signal = "SIGTERM") {
        Deno.kill(child.pid, signal);
        return exitOf(child);
      },
    };
  }

  return { folder, server, start, [Symbol.asyncDispose]: () => held.disposeAsync() };
}

/** A host in an offscreen window, which is given input as a system would give it. */
export async function offscreen(options = {}, hostOptions = {}) {
  const host = await createHost({ width: 200, height: 100, discover: false, onError() {}, ...hostOptions });
  const said = [];
  const window = await open(host, { window: "offscreen", say: (text) => said.push(text), ...options });
  const send = (...inputs) => window.take({}, inputs.flat());
  return {
    host,
    window,
    said,
    send,
    /** A target of the window, once it shows. */
    part: (name) =>
      eventually(async () => {
        await window.nextFrame();
        return window.root.children.find((target) => target.name === name && target.visible) ?? false;
      }),
    tap: ({ x: left, y: top }, x, y) => send(stroke([left + x, top + y], [left + x, top + y], {}, 1)),
    async [Symbol.asyncDispose]() {
      await window.close();
      host.dispose();
    },
  };
}

/** Two fingers that go from one pair of places to another. */
export function twoFingers(from, to, steps = 10) {
  const frame = (step, phase) =>
    [0, 1].map((id) => {
      const [x, y] = from[id].map((start, axis) => start + (to[id][axis] - start) * step / steps);
      return { t: step * 5 + Number(phase === "up"), kind: "touch", phase, id, x, y };
    });
  const moves = Array.from({ length: steps }, (_, step) => frame(step + 1, "move"));
  return [frame(0, "down"), ...moves, frame(steps, "up")].flat();
}

/** The source of a brush, `mine`, that paints dabs of a colour, which is an expression. */
export function brushSource(color, preamble = "") {
  return `import { defineBrush } from "nibhost/plugin"; ${preamble}
export default defineBrush({ name: "mine", params: { size: { default: 5, min: 1, max: 20 } }, spacing: 2,
  begin: ({ params }) => ({ move: (sample, out) => out.dab({ ...sample, radius: params.size, color: ${color} }) }) });`;
}
