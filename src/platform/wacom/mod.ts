/**
 * A private X server with Xorg's real Wacom driver, for a user who has no tablet and no root. The driver reads mock
 * nodes, so programs get tilt, rotation, the wheel, tool ids and serial numbers as they do from a real tablet.
 *
 * ```ts ignore
 * const { device, frames } = parseEvemu(await Deno.readTextFile("report.evemu"));
 * await using server = await startWacom({ devices: [device], filters: true });
 * await server.spawn("xournalpp", []);
 * const window = await server.waitForWindow();
 * await server.tablets[0].replay(frames); // Or `feed`, which does not wait between frames.
 * await server.ping(window);
 * ```
 *
 * A tablet's whole surface covers the whole screen. The server also has all that `startXorg` gives, so `send` works for
 * keys, the mouse and fingers.
 *
 * @module
 */
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { pause } from "../../environment/system/deadline.ts";
import { InputError, show } from "../../input/errors.ts";
import { EV } from "../../input/evdev/codes.ts";
import { boot, type Booted, errorsIn } from "../xorg/boot.ts";
import { screenSize, type XorgOptions, XorgServer } from "../xorg/mod.ts";
import { driverSections, wasAdded } from "./driver.ts";
import { findUmockdev, MockNode, withNodes } from "./mock_node.ts";
import type { Frame, NodeDescription } from "./recording.ts";

export { parseEvemu } from "./recording.ts";

/** The screen, and the tablets that are plugged in. */
export interface WacomOptions extends XorgOptions {
  /** One for each node. The kernel makes separate nodes for a tablet's pen, its fingers and its buttons. */
  devices: readonly NodeDescription[];
  /** Whether the driver smooths and thresholds as it does on a desktop. It is off by default, so values arrive as sent. */
  filters?: boolean;
}

const MODULE_FOLDERS = ["/usr/lib/xorg/modules", "/usr/lib64/xorg/modules", "/usr/local/lib/xorg/modules"];
/** The server drops events when its queue is full. */
const MAX_FRAMES_AT_ONCE = 128;
/** An event that the driver ignores, `MSC_TIMESTAMP`. */
const IGNORED: Frame = { t: 0, events: [[EV.MSC, 5, 0]] };

/** The path of Xorg's Wacom driver. Throws if it or umockdev is not installed. */
export function findWacomDriver(): string {
  findUmockdev();
  const path = MODULE_FOLDERS.map((folder) => `${folder}/input/wacom_drv.so`).find(existsSync);
  if (path) return path;
  throw new InputError("Cannot find Xorg's Wacom driver; run: sudo apt install xserver-xorg-input-wacom");
}

/** Starts a server. It stops when it is disposed of, or when this process ends in any way. */
export async function startWacom({ devices, filters = false, ...screen }: WacomOptions): Promise<WacomServer> {
  const [width, height] = screenSize(screen);
  findWacomDriver();
  if (!devices.length) throw new InputError("The Wacom driver needs a tablet; give at least one device");
  const sections = devices.map((device, number) => driverSections(device, `/dev/input/event${number}`, filters));
  const unknown = devices.find((_, number) => !sections[number].length);
  if (unknown) {
    throw new InputError(
      `The Wacom driver cannot use ${show(unknown.name)}: it declares no pen, fingers or pad buttons; ` +
        "replay it on the plain X display",
    );
  }

  const nodes: MockNode[] = [];
  const booted = await boot(width, height, {
    sections: sections.flat(),
    async prepare(scope, launch) {
      for (const device of devices) nodes.push(await MockNode.create(scope, nodes.length, device));
      return withNodes(scope, nodes, launch);
    },
    stopped: () => Promise.all(nodes.map((node) => node.close())),
  });
  const log = await readFile(booted.logFile, "utf8").catch(() => "");
  const refused = devices.find((_, number) => !sections[number].some((section) => wasAdded(log, section)));
  if (!refused) return new WacomServer(booted, width, height, nodes);
  await booted.stop();
  throw new InputError(
    `The Wacom driver refused ${show(refused.name)}: ${errorsIn(log)}; replay it on the plain X display`,
  );
}

/** A running server. */
export class WacomServer extends XorgServer {
  /** One for each of the `devices`, in their order. */
  readonly tablets: readonly Tablet[];

  /** @ignore */
  constructor(booted: Booted, width: number, height: number, nodes: readonly MockNode[]) {
    super(booted, width, height);
    this.tablets = nodes.map((node) => new Tablet(node, () => this.sync()));
  }
}

/** One node that the driver reads. Wait for each call before the next, or their frames will mix. */
export class Tablet {
  readonly #node: MockNode;
  readonly #syncServer: () => Promise<void>;

  /** @ignore */
  constructor(node: MockNode, syncServer: () => Promise<void>) {
    this.#node = node;
    this.#syncServer = syncServer;
  }

  /**
   * Sends frames in order and at once, and resolves when the server has passed them on.
   *
   * X events do not name their tool: a program asks the driver which one is in use now. So let the program catch up
   * (`ping`) before another tool comes near.
   */
  async feed(frames: readonly Frame[]): Promise<void> {
    for (let from = 0; from < frames.length; from += MAX_FRAMES_AT_ONCE) {
      await this.#node.write(frames.slice(from, from + MAX_FRAMES_AT_ONCE));
      await this.#settle();
    }
  }

  /** Sends frames at the pace at which they were recorded, and resolves when the server has passed them on. */
  async replay(frames: readonly Frame[]): Promise<void> {
    const start = performance.now();
    for (const frame of frames) {
      const wait = start + frame.t - frames[0].t - performance.now();
      if (wait > 0) await pause(wait);
      await this.#node.write([frame]);
    }
    await this.#settle();
  }

  async #settle(): Promise<void> {
    await this.#node.drained();
    // The driver reads again only when it has dealt with what it read before.
    await this.#node.write([IGNORED]);
    await this.#node.drained();
    await this.#syncServer();
  }
}
