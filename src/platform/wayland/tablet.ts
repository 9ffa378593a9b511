// Pens and the pad, by the tablet protocol. Faulty input is passed on as it is.
import { wrapDegrees } from "../../input/angles.ts";
import { buttonBit } from "../../input/contacts.ts";
import { BTN } from "../../input/evdev/codes.ts";
import type { PadInput, PenInput } from "../../input/types.ts";
import { clamp } from "../clamp.ts";
import { type PenTool, toolOf } from "../pen_tools.ts";
import { aimAt } from "./aim.ts";
import type { Handlers, Resource, Value } from "./client.ts";
import { nextSerial, type Shell } from "./shell.ts";
import type { Surface } from "./surface.ts";

const [TILT, PRESSURE, DISTANCE, ROTATION, SLIDER] = [1, 2, 3, 4, 5];
/** Each tool's type and capabilities. Programs tell an art pen by its rotation. */
const TOOLS: Record<PenTool["name"], [type: number, ...capabilities: number[]]> = {
  "stylus": [BTN.TOOL_PEN, TILT, PRESSURE, DISTANCE],
  "art-pen": [BTN.TOOL_PEN, TILT, PRESSURE, DISTANCE, ROTATION],
  "airbrush": [BTN.TOOL_AIRBRUSH, TILT, PRESSURE, DISTANCE, SLIDER],
  "eraser": [BTN.TOOL_RUBBER, TILT, PRESSURE, DISTANCE],
  "mouse-4d": [BTN.TOOL_MOUSE, DISTANCE, ROTATION],
  "puck": [BTN.TOOL_LENS, DISTANCE],
};
const FULL = 65535;
const PAD_BUTTONS = 16;

/** What one client's tablet seat has been told of. */
interface Announced {
  tablet: Resource;
  tools: Map<string, Resource>;
  pad?: Resource;
}

/** One tablet. A tool is announced when it first comes near, as on a desktop. */
export class Tablet {
  readonly #shell: Shell;
  readonly #seats = new WeakMap<Resource, Announced>();
  /** The tools that are near, by their keys. */
  readonly #near = new Map<string, { tool: PenTool; surface: Surface; isDown: boolean }>();

  /** The requests of `zwp_tablet_manager_v2`. */
  readonly handlers: Handlers = {
    get_tablet_seat: (seat: Resource) => {
      const tablet = seat.announce("tablet_added", "zwp_tablet_v2");
      tablet.send("name", "nibhost tablet");
      tablet.send("done");
      this.#seats.set(seat, { tablet, tools: new Map() });
    },
  };

  constructor(shell: Shell) {
    this.#shell = shell;
  }

  sendPen(input: PenInput, time: number): void {
    const { phase, pressure = phase === "down" ? 0.5 : undefined } = input;
    const tool = toolOf(input);
    const before = this.#near.get(tool.key);
    const aim = aimAt(this.#shell, input, before?.isDown ? before.surface : undefined);
    for (const [key, other] of this.#near) {
      const stays = key === tool.key
        ? phase !== "leave" && other.surface === aim?.surface
        : other.tool.serial !== tool.serial && other.isDown;
      if (stays) continue;
      this.#near.delete(key);
      this.#tell(other.tool, other.surface, time, (send) => (other.isDown && send("up"), send("proximity_out")));
    }
    if (!aim || phase === "leave") return;

    const { surface, x, y } = aim;
    const near = this.#near.get(tool.key);
    this.#near.set(tool.key, { tool, surface, isDown: phase === "down" || (phase !== "up" && Boolean(near?.isDown)) });
    this.#tell(tool, surface, time, (send, tablet) => {
      const has = (capability: number) => TOOLS[tool.name].includes(capability);
      if (!near) send("proximity_in", nextSerial(), tablet, surface.resource);
      send("motion", x, y);
      if (has(PRESSURE) && pressure !== undefined) send("pressure", clamp(pressure, 0, 1) * FULL);
      if (has(TILT)) send("tilt", input.tiltX ?? 0, input.tiltY ?? 0);
      if (has(ROTATION)) send("rotation", wrapDegrees(input.rotation ?? 0));
      if (has(SLIDER)) send("slider", clamp(input.tangential ?? 0, -1, 1) * FULL);
      if (input.z !== undefined) send("distance", clamp(input.z, 0, 1) * FULL);
      if (phase === "down") send("down", nextSerial());
      if (phase === "up" && near?.isDown) send("up");
      if (phase !== "button") return;
      const { button = 2, buttons = 0 } = input;
      // A script's button 2 means the right one, which X's drivers make of the pen's second button.
      const code = button === 2 ? BTN.STYLUS2 : button === 1 ? BTN.STYLUS : BTN.STYLUS3;
      send("button", nextSerial(), code, Number((buttons & buttonBit(button)) !== 0));
    });
  }

  /** Sends a pad's button to the window that has the keys. */
  sendPad({ button, phase }: PadInput, time: number, surface: Surface): void {
    for (const [seat, announced] of this.#seatsOf(surface)) {
      if (!announced.pad) {
        const pad = announced.pad = seat.announce("pad_added", "zwp_tablet_pad_v2");
        const group = pad.announce("group", "zwp_tablet_pad_group_v2");
        group.send("buttons", Array.from({ length: PAD_BUTTONS }, (_, number) => number));
        group.send("done");
        pad.send("buttons", PAD_BUTTONS);
        pad.send("done");
        pad.send("enter", nextSerial(), announced.tablet, surface.resource);
      }
      if (button < PAD_BUTTONS) announced.pad.send("button", time, button, Number(phase === "down"));
    }
  }

  #seatsOf({ resource }: Surface): [Resource, Announced][] {
    return resource.client.all("zwp_tablet_seat_v2").map((seat) => [seat, this.#seats.get(seat)!]);
  }

  /** Sends one frame of a tool's events to a surface's client. */
  #tell(
    tool: PenTool,
    surface: Surface,
    time: number,
    describe: (send: (event: string, ...values: Value[]) => void, tablet: Resource) => void,
  ): void {
    for (const [seat, { tablet, tools }] of this.#seatsOf(surface)) {
      if (!tools.has(tool.key)) tools.set(tool.key, announceTool(seat, tool));
      const resource = tools.get(tool.key)!;
      describe((event, ...values) => resource.send(event, ...values), tablet);
      resource.send("frame", time);
    }
  }
}

function announceTool(seat: Resource, { name, serial, wacomId }: PenTool): Resource {
  const resource = seat.announce("tool_added", "zwp_tablet_tool_v2");
  const [type, ...capabilities] = TOOLS[name];
  resource.send("type", type);
  resource.send("hardware_serial", 0, serial);
  resource.send("hardware_id_wacom", 0, wacomId);
  for (const capability of capabilities) resource.send("capability", capability);
  resource.send("done");
  return resource;
}
