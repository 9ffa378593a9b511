import type { CDPSession, Page } from "playwright-core";
import { InputError, show } from "../../input/errors.ts";
import { placeInput } from "../../input/fit.ts";
import type { Input } from "../../input/types.ts";
import { PageInput } from "../../platform/chromium/page_input.ts";
import { within } from "../../environment/system/deadline.ts";
import { messageOf } from "../../plugins/errors.ts";
import { decodePicture } from "../../export/pictures.ts";
import type { Image } from "../../render/image.ts";
import type { Area } from "../pictures/places.ts";
import { describeControl } from "./controls.ts";
import { chooseDriver, type DriverKind } from "./kinds.ts";
import type { Link, PixelScale } from "./link.ts";
import { DEFAULT_TIMEOUT, type DriverOptions } from "./options.ts";
import type { PageLog } from "./page_log.ts";
import { ProgramError } from "./program_error.ts";

/** Where in a page positions count from. */
export interface AttachOptions extends DriverOptions {
  /** A selector for the element that positions count from and `grab` shows. By default it is the viewport. */
  element?: string;
}

const TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))";
const VIEWPORT = "({ x: 0, y: 0, width: innerWidth, height: innerHeight })";

/** The connection to a page in Chromium. */
export class PageLink implements Link {
  readonly kind: DriverKind = chooseDriver("browser", "chromium");
  /** What `close` does, after it has let go of the page. */
  release: () => PromiseLike<void> = () => Promise.resolve();
  readonly #session: CDPSession;
  readonly #input: PageInput;
  readonly #timeout: number;
  /** The moment, since 1970, that is 0 on the pen's clock. It is set anew for each batch. */
  #epoch: number | undefined;
  #latest = 0;

  private constructor(
    readonly page: Page,
    readonly log: PageLog,
    readonly area: Area,
    session: CDPSession,
    timeout: number,
  ) {
    this.#session = session;
    this.#input = new PageInput(page, session);
    this.#timeout = timeout;
  }

  static async open(
    page: Page,
    log: PageLog,
    { element, timeout = DEFAULT_TIMEOUT, onNotice = (text) => console.error(`nibhost: ${text}`) }: AttachOptions,
  ): Promise<PageLink> {
    const session = await page.context().newCDPSession(page).catch((cause) => {
      throw new InputError("Cannot attach a pen to that page: it must be open, and in Chromium", { cause });
    });
    const viewport = await page.evaluate<Area>(VIEWPORT);
    const area = element === undefined ? viewport : await locate(page, element, timeout);
    if (area && (area.width > viewport.width + 1 || area.height > viewport.height + 1)) {
      onNotice(`${show(element)} is larger than the viewport, so part of it is out of reach; give a larger size`);
    }
    if (area) return new PageLink(page, log, area, session, timeout);
    throw new ProgramError(`The page showed no ${show(element)} in ${timeout / 1000} s; check the selector`, log.text);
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
      await this.#guard(this.#input.send(placed, this.#latest));
    }
  }

  async idle(): Promise<void> {
    this.#epoch = undefined;
    await this.#guard(this.page.evaluate(TWO_FRAMES));
  }

  async capture(scale: PixelScale = "css"): Promise<Image> {
    const clip = { x: Math.round(this.area.x), y: Math.round(this.area.y), width: this.width, height: this.height };
    return await decodePicture(await this.#guard(this.page.screenshot({ clip, scale, timeout: 0 })), "the page");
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
    const box = (await this.#guard(control.boundingBox()))!;
    return { ...box, x: box.x - this.area.x, y: box.y - this.area.y };
  }

  async close(): Promise<void> {
    this.log.stop();
    await within(1000, this.#session.detach().catch(() => {}), () => {});
    await this.release();
  }

  /** Puts a limit on something that the page must do, and the page's log into its failure. */
  #guard<T>(work: Promise<T>): Promise<T> {
    const refuse = (what: string) => Promise.reject(new ProgramError(`The page ${what}`, this.output));
    const explained = work.catch((error) => refuse(`could not be driven: ${messageOf(error)}`));
    return within(this.#timeout, explained, () => refuse(`has not answered for ${this.#timeout / 1000} s`));
  }
}

async function locate(page: Page, selector: string, timeout: number): Promise<Area | null> {
  const element = page.locator(selector).first();
  return await element.scrollIntoViewIfNeeded({ timeout }).then(() => element.boundingBox({ timeout }), () => null);
}
