import type { Locator, Page } from "playwright-core";
import { show } from "../../input/errors.ts";
import { placeInput } from "../../input/fit.ts";
import type { Input } from "../../input/types.ts";
import { within } from "../../environment/system/deadline.ts";
import { messageOf } from "../../plugins/errors.ts";
import { readImage } from "../../runtime/mod.ts";
import type { Image } from "../../render/image.ts";
import type { Area } from "../pictures/places.ts";
import { describeControl } from "./controls.ts";
import type { DriverKind } from "./kinds.ts";
import type { Link, PixelScale } from "./link.ts";
import { DEFAULT_TIMEOUT, type DriverOptions, notify } from "./options.ts";
import type { PageLog } from "./page_log.ts";
import type { PageSender } from "./page_sender.ts";
import { VIEW, type View, withoutZoom } from "./page_zoom.ts";
import { ProgramError } from "./program_error.ts";

/** Where in a page positions count from. */
export interface AttachOptions extends DriverOptions {
  /** A selector for the element that positions count from and `grab` shows. By default it is the viewport. */
  element?: string;
}

const TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))";
const VIEWPORT = "({ x: 0, y: 0, width: innerWidth, height: innerHeight })";

/** A page, and the way into it. */
interface Reached {
  page: Page;
  log: PageLog;
  kind: DriverKind;
  sender: PageSender;
}

/** The connection to a page. */
export class PageLink implements Link {
  readonly page: Page;
  readonly log: PageLog;
  readonly kind: DriverKind;
  /** What `close` does, after it has let go of the page. */
  release: () => PromiseLike<void> = () => Promise.resolve();
  readonly #sender: PageSender;
  readonly #timeout: number;
  /** The moment, since 1970, that is 0 on the pen's clock. It is set anew for each batch. */
  #epoch: number | undefined;
  #latest = 0;

  private constructor({ page, log, kind, sender }: Reached, readonly area: Area, timeout: number) {
    this.page = page;
    this.log = log;
    this.kind = kind;
    this.#sender = sender;
    this.#timeout = timeout;
  }

  /** Waits for the element that positions count from. */
  static async open(
    reached: Reached,
    element: Locator | string | undefined,
    options: DriverOptions,
  ): Promise<PageLink> {
    const { page, log, sender } = reached;
    const { timeout = DEFAULT_TIMEOUT } = options;
    const name = typeof element === "string" ? show(element) : String(element);
    const viewport = await page.evaluate<Area>(VIEWPORT);
    const area = element === undefined ? viewport : await locate(page, element, timeout);
    if (area && (area.width > viewport.width + 1 || area.height > viewport.height + 1)) {
      notify(options, `${name} is larger than the viewport, so part of it is out of reach; give a larger size`);
    }
    if (area) return new PageLink(reached, area, timeout);
    log.stop();
    await sender.close();
    throw new ProgramError(`The page showed no ${name} in ${timeout / 1000} s; check the selector`, log.text);
  }

  get width(): number {
    return Math.round(this.area.width);
  }

  get height(): number {
    return Math.round(this.area.height);
  }

  get output(): string {
    return this.log.text;
  }

  async send(frame: readonly Input[]): Promise<void> {
    for (const input of frame) {
      this.#epoch ??= Math.max(Date.now(), this.#latest) - input.t;
      this.#latest = this.#epoch + input.t;
      const placed = placeInput(input, { scale: 1, dx: this.area.x, dy: this.area.y }, 0);
      await this.#guard(this.#sender.send(placed, this.#latest));
    }
  }

  async idle(): Promise<void> {
    this.#epoch = undefined;
    await this.#guard(this.#sender.settle());
    await this.#guard(this.page.evaluate(TWO_FRAMES));
  }

  async capture(scale: PixelScale = "css"): Promise<Image> {
    const view = await this.#guard(this.page.evaluate<View>(VIEW));
    const clip = { x: Math.round(this.area.x), y: Math.round(this.area.y), width: this.width, height: this.height };
    const shoot = async (options: { clip?: Area; scale: PixelScale }) =>
      await readImage(await this.#guard(this.page.screenshot({ ...options, timeout: 0 })));
    // A mobile page that is zoomed out to fit its screen is taken as it is shown.
    if (view.zoom <= 1) return await shoot({ clip, scale });
    return withoutZoom(await shoot({ scale: "device" }), view, clip, scale === "css" ? 1 : view.pixelRatio);
  }

  async locate(role: string, name: string | RegExp | undefined): Promise<Area> {
    const named = (exact: boolean) =>
      this.page.getByRole(role as "button", { name, exact }).filter({ visible: true }).first();
    await named(false).waitFor({ timeout: this.#timeout }).catch(() => {
      throw new ProgramError(
        `The page showed no ${describeControl(role, name)} in ${this.#timeout / 1000} s`,
        this.output,
      );
    });
    const control = named(await named(true).count() > 0);
    await control.scrollIntoViewIfNeeded({ timeout: this.#timeout });
    const box: Area = (await this.#guard(control.boundingBox()))!;
    return { ...box, x: box.x - this.area.x, y: box.y - this.area.y };
  }

  async close(): Promise<void> {
    this.log.stop();
    await this.#sender.close();
    await this.release();
  }

  /** Puts a limit on something that the page must do, and the page's log into its failure. */
  #guard<T>(work: Promise<T>): Promise<T> {
    const refuse = (what: string) => Promise.reject(new ProgramError(`The page ${what}`, this.output));
    const explained = work.catch((error) => refuse(`could not be driven: ${messageOf(error)}`));
    return within(this.#timeout, explained, () => refuse(`has not answered for ${this.#timeout / 1000} s`));
  }
}

async function locate(page: Page, target: Locator | string, timeout: number): Promise<Area | null> {
  const element = (typeof target === "string" ? page.locator(target) : target).first();
  return await element.scrollIntoViewIfNeeded({ timeout }).then(() => element.boundingBox({ timeout }), () => null);
}
