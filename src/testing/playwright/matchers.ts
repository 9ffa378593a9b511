import { type ExpectMatcherState, type MatcherReturnType, test } from "@playwright/test";
import { Buffer } from "node:buffer";
import { pause } from "../../environment/system/deadline.ts";
import { InputError } from "../../input/errors.ts";
import type { ColorLike } from "../../render/color.ts";
import type { Image } from "../../render/image.ts";
import { AssertionError, type AssertOptions, unwrittenPictures, withoutFailureFiles } from "../failure.ts";
import {
  assertColor,
  assertInk,
  assertMarkCount,
  assertNoInk,
  assertStrokeWidth,
  type NearOptions,
} from "../pictures/assert_ink.ts";
import type { InkOptions } from "../pictures/ink.ts";
import type { MarkOptions } from "../pictures/measure.ts";
import { describePlace, type Place, type Position } from "../pictures/places.ts";
import { toPng } from "../pictures/png.ts";
import type { Surface } from "../surface.ts";

/** What every matcher takes. */
export interface RetryOptions extends AssertOptions {
  /** Milliseconds for which to keep looking. By default it is the timeout of Playwright's `expect`. */
  timeout?: number;
}

/**
 * A matcher of a driver's picture.
 *
 * @ignore
 */
export type Matcher<Args extends unknown[]> = (
  this: ExpectMatcherState,
  surface: Surface,
  ...args: Args
) => Promise<MatcherReturnType>;

/** The matchers that `expect` gains. Each looks again until it passes or its time is up. */
export type TabletMatchers = {
  /** There is some ink in a place; with no place, anywhere. */
  toHaveInk: Matcher<[place?: Place, options?: InkOptions & RetryOptions]>;
  /** The stroke at a position has this width, within `tolerance` pixels; 1 by default. */
  toHaveStrokeWidth: Matcher<[at: Position, width: number, options?: InkOptions & NearOptions & RetryOptions]>;
  /** There are this many separate patches of ink. */
  toHaveMarkCount: Matcher<[count: number, options?: MarkOptions & RetryOptions]>;
  /** A position has this colour, within `tolerance` levels of 255 on each channel; 8 by default. */
  toHaveColor: Matcher<[at: Position, color: ColorLike, options?: NearOptions & RetryOptions]>;
};

type Check = (image: Image) => void;

const RETRY_MS = 100;

export const matchers: TabletMatchers = {
  toHaveInk(surface, place, options = {}) {
    const assertion = this.isNot ? assertNoInk : assertInk;
    return retry(this, "toHaveInk", surface, options, (image) => assertion(image, place, options));
  },
  toHaveStrokeWidth(surface, at, width, options = {}) {
    const check: Check = (image) => assertStrokeWidth(image, at, width, options);
    const wanted = () => `no stroke ${width} px wide ${describePlace(at)}, but there is one`;
    return retry(this, "toHaveStrokeWidth", surface, options, this.isNot ? opposite(check, wanted) : check);
  },
  toHaveMarkCount(surface, count, options = {}) {
    const check: Check = (image) => assertMarkCount(image, count, options);
    const wanted = () => `any number of separate marks but ${count}`;
    return retry(this, "toHaveMarkCount", surface, options, this.isNot ? opposite(check, wanted) : check);
  },
  toHaveColor(surface, at, color, options = {}) {
    const check: Check = (image) => assertColor(image, at, color, options);
    const wanted = () => `any colour but ${JSON.stringify(color)} ${describePlace(at)}`;
    return retry(this, "toHaveColor", surface, options, this.isNot ? opposite(check, wanted) : check);
  },
};

/** Looks until `check` passes. It already allows for `.not`, so Playwright is given the answer that it wants then. */
async function retry(
  state: ExpectMatcherState,
  name: string,
  surface: Surface,
  { timeout = state.timeout }: RetryOptions,
  check: Check,
): Promise<MatcherReturnType> {
  if (typeof surface?.grab !== "function") {
    throw new InputError(`${name} takes a driver; use expect(await tablet(locator))`);
  }
  // The time that the pen takes to draw does not count.
  await surface.flush();
  const deadline = performance.now() + (timeout || Infinity);
  while (true) {
    const image = await surface.grab();
    const failure = await withoutFailureFiles(() => failureOf(check, image));
    if (!failure) return { name, pass: !state.isNot, message: () => "" };
    if (performance.now() < deadline) {
      await pause(RETRY_MS);
      continue;
    }
    for (const [role, picture] of Object.entries({ actual: image, ...unwrittenPictures.get(failure) })) {
      await test.info().attach(`${name}-${role}.png`, { body: Buffer.from(toPng(picture)), contentType: "image/png" });
    }
    const call = `expect(driver).${state.isNot ? "not." : ""}${name}()`;
    return { name, pass: state.isNot, message: () => `${call} failed for ${timeout} ms\n\n${failure.message}` };
  }
}

function opposite(check: Check, wanted: () => string): Check {
  return (image) => {
    if (!failureOf(check, image)) throw new AssertionError(`Expected ${wanted()}`);
  };
}

/** Any other error, such as one for a position outside the picture, must not make `.not` pass. */
function failureOf(check: Check, image: Image): AssertionError | undefined {
  try {
    check(image);
  } catch (error) {
    if (error instanceof AssertionError) return error;
    throw error;
  }
}
