// Listens to the pointer events of a page and of its frames.
import type { Frame, Page } from "playwright-core";
import type { Position } from "../pictures/places.ts";

/** An event in the shape of an input, and when it was heard, in milliseconds since 1970. */
interface Heard {
  at: number;
  event: Position & { t: number };
}

/** Runs in a document, and returns the list that its pointer events go into. */
const LISTEN = `(() => {
  const seen = [];
  for (const phase of ["down", "move", "up", "cancel"]) {
    addEventListener("pointer" + phase, (event) => {
      const batch = event.getCoalescedEvents?.() ?? [];
      for (const e of batch.length ? batch : [event]) {
        seen.push({ at: performance.timeOrigin + performance.now(), event: {
          t: e.timeStamp, kind: e.pointerType, phase, id: e.pointerId, x: e.clientX, y: e.clientY,
          pressure: e.pressure, tiltX: e.tiltX, tiltY: e.tiltY, tangential: e.tangentialPressure, rotation: e.twist,
          buttons: e.buttons,
        } });
      }
    }, true);
  }
  return seen;
})()`;

/** Starts listening, and returns a function that takes the events so far, in order, with positions from `origin`. */
export async function listenToPointers(page: Page, origin: Position): Promise<() => Promise<object[]>> {
  const list = `window[Symbol.for("${crypto.randomUUID()}")]`;
  const listen = `void (${list} ??= ${LISTEN})`;
  // Each document that the page goes on to gets a list of its own. In between there is none to read.
  await page.addInitScript(listen);
  await page.evaluate(listen);
  await Promise.all(loadedFrames(page).map((frame) => frame.evaluate(listen).catch(() => {})));
  const takeFrom = async (frame: Frame): Promise<Heard[]> => {
    const heard = await frame.evaluate<Heard[]>(`${list}.splice(0)`);
    if (!heard.length) return [];
    const { x, y, t } = await offsetOf(frame);
    return heard.map(({ at, event }) => ({
      at,
      event: { ...event, t: event.t + t, x: event.x + x - origin.x, y: event.y + y - origin.y },
    }));
  };
  return async () => {
    const heard = await Promise.all(loadedFrames(page).map((frame) => takeFrom(frame).catch(() => [])));
    return heard.flat().sort((a, b) => a.at - b.at).map(({ event }) => event);
  };
}

/** A frame that loads lazily has no address yet, and a script for it would wait for ever. */
function loadedFrames(page: Page): Frame[] {
  return page.frames().filter((frame) => frame.url());
}

/** What turns a frame's positions and times into the page's. */
async function offsetOf(frame: Frame): Promise<Position & { t: number }> {
  const parent = frame.parentFrame();
  if (!parent) return { x: 0, y: 0, t: 0 };
  const element = await frame.frameElement();
  // deno-lint-ignore no-explicit-any
  const inParent = await element.evaluate((frame: any) => {
    const { left, top } = frame.getBoundingClientRect();
    const { getComputedStyle, performance } = frame.ownerDocument.defaultView;
    const { paddingLeft, paddingTop } = getComputedStyle(frame);
    const [x, y] = [left + frame.clientLeft + parseFloat(paddingLeft), top + frame.clientTop + parseFloat(paddingTop)];
    return { x, y, timeOrigin: performance.timeOrigin as number };
  }).finally(() => element.dispose());
  const outer = await offsetOf(parent);
  const delay = await frame.evaluate<number>("performance.timeOrigin") - inParent.timeOrigin;
  return { x: outer.x + inParent.x, y: outer.y + inParent.y, t: outer.t + delay };
}
