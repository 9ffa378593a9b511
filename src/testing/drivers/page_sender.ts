import type { Page } from "playwright-core";
import { within } from "../../environment/system/deadline.ts";
import { InputError } from "../../input/errors.ts";
import { placeInput } from "../../input/fit.ts";
import type { Input } from "../../input/types.ts";
import { PageInput } from "../../platform/chromium/page_input.ts";

/** The way that inputs get into a page. */
export interface PageSender {
  /** Sends an input in the viewport's coordinates. Its `time` is in milliseconds since 1970. */
  send(input: Input, time: number): Promise<void>;
  /** Ends a batch of inputs, and resolves when the browser has passed them to the page. */
  settle(): Promise<void>;
  /** Lets go of the page. */
  close(): Promise<void>;
}

const ZOOM_OFFSET = "({ scale: 1, dx: -visualViewport.offsetLeft, dy: -visualViewport.offsetTop })";
const UNMOVED = { scale: 1, dx: 0, dy: 0 };

/** Sends to a page of Chromium's, by the DevTools protocol. */
export async function chromiumSender(page: Page): Promise<PageSender> {
  const session = await page.context().newCDPSession(page).catch((cause) => {
    throw new InputError("Cannot attach a pen to that page: it must be open, and in Chromium", { cause });
  });
  const pageInput = new PageInput(page, session);
  // Under pinch zoom, the protocol counts from the corner of the part that is in view.
  let placement: typeof UNMOVED | undefined;
  return {
    async send(input, time) {
      placement ??= await page.evaluate<typeof UNMOVED>(ZOOM_OFFSET).catch(() => UNMOVED);
      await pageInput.send(placeInput(input, placement, 0), time);
    },
    settle: () => Promise.resolve(placement = undefined),
    close: () => within(1000, session.detach().catch(() => {}), () => {}),
  };
}
