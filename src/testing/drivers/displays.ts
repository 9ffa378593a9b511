// The private displays that a desktop program can run on, behind one interface.
import type { Child } from "../../environment/system/child.ts";
import { pause } from "../../environment/system/deadline.ts";
import type { SpawnOptions } from "../../environment/system/process_scope.ts";
import type { Input, PenInput } from "../../input/types.ts";
import { startWacom } from "../../platform/wacom/mod.ts";
import { padFrames, PenEncoder, virtualTablet } from "../../platform/wacom/virtual_tablet.ts";
import type { ScreenRect, Screenshot, XorgServer, XWindow } from "../../platform/xorg/mod.ts";
import type { PixelScale } from "./link.ts";

/** What the X and Wayland servers have in common. `XorgServer` describes each member. */
export interface WindowServer extends AsyncDisposable {
  readonly width: number;
  readonly height: number;
  readonly folder: string;
  spawn(program: string, args: readonly string[], options?: SpawnOptions): Promise<Child>;
  send(inputs: readonly Input[]): Promise<void>;
  windows(): Promise<XWindow[]>;
  /** Only `WaylandServer` has this. */
  popupCorners?(): { x: number; y: number }[];
  waitForWindow(test: (window: XWindow) => boolean, timeout: number): Promise<XWindow>;
  move(window: XWindow, x: number, y: number): Promise<void>;
  resize(window: XWindow, width: number, height: number): Promise<void>;
  raise(window: XWindow): Promise<void>;
  focus(window: XWindow): Promise<void>;
  ping(window: XWindow, timeout: number): Promise<"answered" | "silent" | "unsupported">;
  screenshot(rect: ScreenRect, scale?: PixelScale): Promise<Screenshot>;
}

/** A server, and the way that inputs get into it. */
export interface Display<Server extends WindowServer = WindowServer> {
  readonly server: Server;
  /** Sends inputs in screen coordinates. `catchUp` must wait until the program has read what was sent so far. */
  send(inputs: readonly Input[], catchUp: () => Promise<unknown>): Promise<void>;
}

/** The Wacom driver announces a new tool from a timer of 1 ms. */
const TOOL_ANNOUNCEMENT_MS = 4;
/** Pixels. */
const MIN_JUMP = 4;

/** A display whose server takes every input itself. */
export function plainDisplay(server: WindowServer): Display {
  return { server, send: (inputs) => server.send(inputs) };
}

/** Starts Xorg with a made-up tablet behind the real Wacom driver. Fingers, keys and the mouse go as on a plain Xorg. */
export async function startWacomDisplay(size: { width: number; height: number }): Promise<Display<XorgServer>> {
  const server = await startWacom({ ...size, devices: virtualTablet(size.width, size.height) });
  const [pens, pad] = server.tablets;
  const encoder = new PenEncoder(size.width, size.height);
  return {
    server,
    async send(inputs, catchUp) {
      for (const input of inputs) {
        if (input.kind === "pad") await pad.feed(padFrames(input));
        else if (input.kind !== "pen") await server.send(input);
        else {
          await server.hold(input.modifiers ?? []);
          for (const frame of encoder.encode(input)) {
            await pens.feed([frame]);
            if (!frame.changesTool) continue;
            // Events do not name their tool. A program asks the driver, so it must do that before the next event.
            await pause(TOOL_ANNOUNCEMENT_MS);
            await server.sync();
            await catchUp();
          }
        }
      }
    },
  };
}

/**
 * Adds the hovers that a real pen would report where a script jumps: one beside the place where it lifted, and one
 * before a press that is away from where it was last seen. MyPaint paints on until the first hover after a release.
 */
export function hoverAcrossJumps(): (input: Input) => Input[] {
  let last: PenInput | undefined;
  let isDown = false;
  return (input) => {
    if (input.kind !== "pen") return [input];
    const { t, phase, x, y } = input;
    const distance = last ? Math.hypot(x - last.x, y - last.y) : Infinity;
    const hovers = [];
    if (last?.phase === "up" && distance > MIN_JUMP) {
      hovers.push(asHover({ ...last, t, x: last.x + (x - last.x) / distance, y: last.y + (y - last.y) / distance }));
    }
    if (phase === "down" && !isDown && distance > 0) hovers.push(asHover(input));
    isDown = phase === "down" || (isDown && phase !== "up" && phase !== "leave");
    last = input;
    return [...hovers, input];
  };
}

function asHover(input: PenInput): PenInput {
  const buttons = input.buttons === undefined ? undefined : input.buttons & ~(1 | 32);
  return { ...input, phase: "move", pressure: 0, button: undefined, buttons };
}
