// Windows and popups, by the xdg-shell protocol.
import type { ScreenRect, XWindow } from "../xorg/mod.ts";
import type { Handlers, Resource } from "./client.ts";
import { type Placed, type Surface, surfaceOf } from "./surface.ts";

/** A maximized window has no shadow, and keeps to the size that it is given. */
const [MAXIMIZED, ACTIVATED] = [1, 4];
/** The direction, across and down, of each anchor and gravity. */
const DIRECTIONS = [[0, 0], [0, -1], [0, 1], [-1, 0], [1, 0], [-1, -1], [-1, 1], [1, -1], [1, 1]];

let lastSerial = 0;

/** A number for an event that a client may refer to. */
export function nextSerial(): number {
  return ++lastSerial;
}

/** A window or a popup. */
export class ShellWindow {
  readonly id = nextSerial();
  title = "";
  /** Where its visible part is: in its parent, if it is a popup, and otherwise on the screen. */
  position = { x: 0, y: 0 };
  /** Its visible part within its surface, if it has said. */
  geometry: ScreenRect | undefined;
  parent: ShellWindow | undefined;
  isPopup = false;
  /** Asks it to take a size; with none, to choose its own. */
  configure: (width?: number, height?: number) => void = () => {};

  constructor(readonly surface: Surface) {}

  describe(): XWindow {
    const { width, height } = this.geometry ?? this.surface.size;
    const { x, y } = this.parent?.describe() ?? { x: 0, y: 0 };
    const { id, title, isPopup: popup, position } = this;
    return { id, title, popup, x: x + position.x, y: y + position.y, width, height };
  }

  /** Where its surface begins on the screen. A shadow lies between that and its visible part. */
  get corner(): { x: number; y: number } {
    const { x, y } = this.describe();
    return { x: x - (this.geometry?.x ?? 0), y: y - (this.geometry?.y ?? 0) };
  }

  /** Its surfaces on the screen, from the bottom up. */
  place(): Placed[] {
    const { x, y } = this.corner;
    return this.surface.place(x, y);
  }
}

/** Keeps the stack of windows. */
export class Shell {
  #stack: ShellWindow[] = [];
  readonly #windows = new WeakMap<Resource, ShellWindow>();
  readonly #positioners = new WeakMap<Resource, () => ScreenRect>();
  readonly #pings = new Map<number, () => void>();

  /** The requests of `xdg_wm_base`. */
  readonly handlers: Handlers = {
    create_positioner: (positioner: Resource) => this.#positioners.set(positioner, followPositioner(positioner)),
    get_xdg_surface: (role: Resource, surface: Resource) => this.#add(role, new ShellWindow(surfaceOf(surface))),
    pong: (serial: number) => (this.#pings.get(serial)?.(), this.#pings.delete(serial)),
  };

  /** The windows that show, from the bottom up. */
  get windows(): ShellWindow[] {
    return this.#stack.filter(({ surface }) => surface.picture);
  }

  /** All that shows, from the bottom up. */
  get surfaces(): Placed[] {
    return this.windows.flatMap((window) => window.place());
  }

  raise(window: ShellWindow): void {
    this.#stack = [...this.#stack.filter((other) => other !== window), window];
  }

  /** Resolves when a window's program has read every event before now. */
  ping({ surface }: ShellWindow): Promise<void> {
    const serial = nextSerial();
    surface.resource.client.all("xdg_wm_base")[0]?.send("ping", serial);
    return new Promise((resolve) => this.#pings.set(serial, resolve));
  }

  #add(role: Resource, window: ShellWindow): void {
    this.#windows.set(role, window);
    const destroy = () => this.#stack = this.#stack.filter((other) => other !== window);
    const start = (configure: ShellWindow["configure"]) => {
      window.configure = (...size) => (configure(...size), role.send("configure", nextSerial()));
      window.surface.committed = () => {
        window.surface.committed = () => {};
        window.configure();
      };
      this.raise(window);
    };
    role.handlers = {
      set_window_geometry: (x, y, width, height) => window.geometry = { x, y, width, height },
      get_toplevel(toplevel: Resource) {
        toplevel.handlers = { set_title: (title: string) => window.title = title, destroy };
        start((width = 0, height = 0) => toplevel.send("configure", width, height, [MAXIMIZED, ACTIVATED]));
      },
      get_popup: (popup: Resource, parent: Resource | undefined, positioner: Resource) => {
        const { x, y, width, height } = this.#positioners.get(positioner)!();
        Object.assign(window, { isPopup: true, parent: parent && this.#windows.get(parent), position: { x, y } });
        popup.handlers = { destroy };
        start(() => popup.send("configure", x, y, width, height));
      },
    };
  }
}

/** Follows a positioner's requests, and returns a function for the place of its popup. No popup is moved to fit. */
function followPositioner(positioner: Resource): () => ScreenRect {
  let [size, rect, offset, anchor, gravity] = [[0, 0], [0, 0, 0, 0], [0, 0], 0, 0];
  positioner.handlers = {
    set_size: (...values) => size = values,
    set_anchor_rect: (...values) => rect = values,
    set_offset: (...values) => offset = values,
    set_anchor: (value) => anchor = value,
    set_gravity: (value) => gravity = value,
  };
  const along = (axis: number) =>
    Math.round(
      rect[axis] + offset[axis] +
        (rect[axis + 2] * (DIRECTIONS[anchor][axis] + 1) + size[axis] * (DIRECTIONS[gravity][axis] - 1)) / 2,
    );
  return () => ({ x: along(0), y: along(1), width: size[0], height: size[1] });
}
