import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { readTrace } from "nibhost";
import { finished, grab, quietHost } from "../dispatch/helpers.ts";
import { assertNear } from "./helpers.ts";

// Recordings of real devices keep their own licences, so they are read where they lie.
const corpus = Deno.env.get("NIBHOST_CORPUS");

/** The finished gestures of a recording, by key, with every bundled gesture grabbed. */
async function gesturesIn(file) {
  const trace = await readTrace(join(corpus, file));
  await using host = await quietHost({ width: trace.width, height: trace.height });
  const grabs = host.registry.keys("gesture").map((key) => [key, grab(host.root, key)]);
  await host.play(trace);
  return Object.fromEntries(
    grabs.filter(([, events]) => events.length).map(([key, events]) => [key, finished(events)]),
  );
}

if (!corpus) {
  Deno.test.ignore("real gestures are skipped: set NIBHOST_CORPUS to a folder of recordings", () => {});
} else {
  Deno.test("corpus: a touchpad's pinch is one pinch to a fifth, and nothing else", async () => {
    const { pinch, ...others } = await gesturesIn("evemu/touchpad-pinch-in.evemu");
    assertEquals([pinch.length, others], [1, {}]);
    assertNear(pinch[0], { scale: 0.2 }, 0.01);
  });

  Deno.test("corpus: a touchpad's swipe is a pan and a swipe to the left, and no pinch", async () => {
    const { pan, swipe, ...others } = await gesturesIn("evemu/touchpad-swipe-left.evemu");
    assertEquals([pan.length, swipe.map(({ direction }) => direction), others], [1, ["left"], {}]);
    assert(pan[0].dx < -1000 && Math.abs(pan[0].dy) < 50);
  });

  Deno.test("corpus: fast taps are each counted", async () => {
    const { tap, "double-tap": doubles, ...others } = await gesturesIn("evemu/atmel-touchscreen-fast-taps.evemu");
    assertEquals([tap.length, doubles.length, others], [9, 4, {}]);
    assertEquals((await gesturesIn("libinput-record/touchpad-taps.yml")).tap.length, 6);
  });

  Deno.test("corpus: resting fingers that tremble are a hold, and neither pan nor pinch", async () => {
    assertEquals(Object.keys(await gesturesIn("evemu/ntrig-protocol-a-two-fingers.events")), ["tap-and-hold"]);
  });
}
