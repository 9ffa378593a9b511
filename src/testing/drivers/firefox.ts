// Stock Firefox on the Wacom display. WebDriver BiDi controls its pages, and inputs reach them through the X server.
import type { Page } from "playwright-core";
import { placeInput } from "../../input/fit.ts";
import type { Input } from "../../input/types.ts";
import { findFirefox, launchFirefox } from "../../platform/firefox/launch.ts";
import type { XorgServer, XWindow } from "../../platform/xorg/mod.ts";
import { isolatedEnvironment } from "./app_environment.ts";
import { type Display, hoverAcrossJumps, startWacomDisplay } from "./displays.ts";
import type { PageSender } from "./page_sender.ts";

/** A browser with one pen, and so with one page at a time. */
export interface Firefox extends AsyncDisposable {
  /** A blank page in a new window, with none of the cookies or storage that earlier ones left. */
  newTab(): Promise<Page>;
  /** Gives the pen to the latest page. */
  connect(page: Page): Promise<PageSender>;
}

/** Room for the toolbars, and the width under which Firefox does not shrink. */
const [TOOLBAR_ROOM, MIN_WIDTH] = [200, 640];
/** How far from the corner of the window a pen that has left is put. */
const MARGIN = 20;
const MIN_WINDOW_SIDE = 200;
const VIEWPORT_ON_SCREEN = "({ scale: 1, dx: mozInnerScreenX, dy: mozInnerScreenY })";

/** Starts a display with room for a viewport, and Firefox on it. */
export async function startFirefox(viewport: { width: number; height: number }, timeout: number): Promise<Firefox> {
  const program = findFirefox();
  const screen = { width: Math.max(viewport.width, MIN_WIDTH), height: viewport.height + TOOLBAR_ROOM };
  const display = await startWacomDisplay(screen);
  const { server } = display;
  try {
    const { context, close } = await launchFirefox(program, server, await isolatedEnvironment(server.folder, "wacom"));
    const isMain = ({ popup, width, height }: XWindow) => !popup && Math.min(width, height) >= MIN_WINDOW_SIDE;
    let window = await server.waitForWindow(isMain, timeout);
    return {
      async newTab() {
        const earlier = (await server.windows()).map(({ id }) => id);
        const page = await context.browser()!.newPage({ viewport: null });
        window = await server.waitForWindow((one) => isMain(one) && !earlier.includes(one.id), timeout);
        await server.move(window, 0, 0);
        await server.resize(window, screen.width, screen.height);
        await server.raise(window);
        await server.focus(window);
        await server.ping(window, timeout);
        return page;
      },
      connect: (page) => Promise.resolve(displaySender(page, display, window, timeout)),
      async [Symbol.asyncDispose]() {
        await close();
        await server[Symbol.asyncDispose]();
      },
    };
  } catch (error) {
    await server[Symbol.asyncDispose]();
    throw error;
  }
}

function displaySender(page: Page, display: Display<XorgServer>, window: XWindow, timeout: number): PageSender {
  const withHover = hoverAcrossJumps();
  const ping = async () => void await display.server.ping(window, timeout);
  let placement: { scale: number; dx: number; dy: number } | undefined;
  /** The last input of each pointer and key that has not ended. */
  const unended = new Map<string, Input>();
  return {
    async send(input) {
      if (input.kind === "key" && /^[^ -~]$/u.test(input.key)) {
        // The server's keyboard has the US layout.
        if (input.phase === "down") await page.keyboard.type(input.key);
        return;
      }
      placement ??= await page.evaluate<NonNullable<typeof placement>>(VIEWPORT_ON_SCREEN);
      const placed = withDriverTilt(placeInput(input, placement, 0));
      for (const step of withExit(placed, display.server.height - MARGIN).flatMap(withHover)) {
        await display.send([step], ping);
        await ping();
        noteUnended(unended, step);
      }
    },
    settle() {
      placement = undefined;
      return ping();
    },
    // The next page must not start with a pen or a key that this one left down.
    close: () => display.send([...unended.values()], () => Promise.resolve()).catch(() => {}),
  };
}

/** Firefox ignores a pen that goes out of range. It tells the page once the pen is seen below the viewport, at `y`. */
function withExit(input: Input, y: number): Input[] {
  if (input.kind !== "pen" || input.phase !== "leave") return [input];
  const outside = { ...input, x: MARGIN, y, pressure: 0, buttons: 0 };
  return [input, { ...outside, phase: "move" }, outside];
}

/** Firefox takes the Wacom driver's range of tilt, -64 to 63, to be -90 to 90 degrees. This undoes that. */
function withDriverTilt(input: Input): Input {
  if (input.kind !== "pen") return input;
  const scaled = (degrees = 0) => (degrees / 90 + 1) * 127 / 2 - 64;
  return { ...input, tiltX: scaled(input.tiltX), tiltY: scaled(input.tiltY) };
}

/** Keeps, for each pen, finger, mouse and key that is in use, the input that would end that. */
function noteUnended(endings: Map<string, Input>, input: Input): void {
  if (input.kind === "pen") endings.set("pen", { ...input, phase: "leave", pressure: 0, buttons: 0, modifiers: [] });
  if (input.kind !== "key" && input.kind !== "touch" && input.kind !== "mouse") return;
  const name = `${input.kind} ${input.kind === "key" ? input.key : input.kind === "touch" ? input.id : ""}`;
  if (input.phase === "down") endings.set(name, { ...input, phase: "up", modifiers: [] });
  if (input.phase === "up" || input.phase === "cancel") endings.delete(name);
}
