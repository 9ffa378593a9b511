import { assert, assertEquals, assertGreater, assertLess, assertLessOrEqual } from "@std/assert";
import * as fc from "fast-check";
import { createHost, createRandom, defineBrush } from "nibhost";
import { createInspectedHost, rasterOf } from "../support/parts.ts";
import { ink, largestDifference } from "../support/mod.ts";
import { picture, stroke } from "./scenes.ts";

/** A stroke that is heavy enough for the history to take checkpoints between a few of them. */
function blot(host, seed) {
  const random = createRandom(seed);
  const mode = ["normal", "erase", "multiply", "normal"][seed % 4];
  host.setLayer(seed % 5 ? "base" : "top");
  return stroke(host, (out) => {
    const [x, y] = [random() * 200, random() * 150];
    for (let i = 0; i < 900; i++) {
      out.dab({ x: x + i / 30, y, radius: 60, hardness: 0.4, alpha: 0.002, mode, color: `hsl(${seed * 47} 90% 40%)` });
    }
  }, { wash: seed % 3 === 0 && 0.7 });
}

Deno.test("after any run of strokes, undos and redos, the picture is that of the strokes that stand", async () => {
  const steps = fc.array(fc.constantFrom("paint", "paint", "undo", "redo"), { minLength: 8, maxLength: 24 });
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      let [standing, undone] = [[], []];
      const actual = await picture(async (host) => {
        host.setLayer("top");
        for (const [seed, step] of steps.entries()) {
          if (step === "paint") {
            await blot(host, seed);
            [standing, undone] = [[...standing, seed], []];
            continue;
          }
          const [from, to] = step === "undo" ? [standing, undone] : [undone, standing];
          assertEquals(host[step](), from.length > 0);
          to.push(...from.splice(-1));
        }
      });
      const expected = await picture(async (host) => {
        host.setLayer("top");
        for (const seed of standing) await blot(host, seed);
      });
      assertEquals(largestDifference(actual, expected), 0);
    }),
    { seed: 1, numRuns: 12 },
  );
});

Deno.test("a canceled finger's stroke goes, and the wash that crosses it at the same time stays", async () => {
  const wet = defineBrush({
    name: "wet",
    wash: true,
    begin: () => ({ move: ({ x, y }, out) => out.dab({ x, y, radius: 9, alpha: 0.5 }) }),
  });
  const draw = (withCanceled) => async (host) => {
    await host.setBrush(wet);
    host.together(
      () => host.touch(1).down(10, 75).lineTo(190, 75).up(),
      () => withCanceled && host.touch(2).wait(20).down(60, 30).lineTo(60, 120).cancel(),
    );
  };
  assertEquals(largestDifference(await picture(draw(true)), await picture(draw(false))), 0);
});

Deno.test("the history stays within its memory, and the latest strokes can still be undone", async () => {
  await using host = await createInspectedHost({ width: 600, height: 600, history: 8 });
  const { history, heap } = rasterOf(host);
  const scribble = (count) => {
    for (let i = 0; i < count; i++) host.pen().down(i % 600, 0).lineTo(600 - i % 600, 600).up();
  };
  scribble(600);
  await host.flush();
  const slots = heap.slotsInUse;
  scribble(1200);
  const before = await host.grab();
  assertLessOrEqual(history.bytes, 9 * 2 ** 20);
  assertLess(heap.slotsInUse, slots + 200);

  host.setColor("blue");
  scribble(3);
  for (let i = 0; i < 3; i++) assert(host.undo());
  assertEquals(largestDifference(await host.grab(), before), 0);
  let undone = 0;
  while (host.undo()) undone++;
  assert(undone > 5 && undone < 1800, `${undone} could be undone`);
  assertGreater(ink(await host.grab()), 1e5);
});

Deno.test("a disposed host gives back every slot that it took", async () => {
  await using keeper = await createInspectedHost({ threads: 1 });
  const { heap, engine } = rasterOf(keeper);
  // An earlier test's worker has a slot, and may end at any moment.
  const slotsInUse = () => -engine.workers.running + heap.slotsInUse;
  const slots = slotsInUse();
  for (const history of [0, 1, 96]) {
    await using host = await createHost({ width: 200, height: 150, history, threads: 1 });
    host.setClip([[[0, 0], [200, 20], [30, 150]]]);
    for (let seed = 0; seed < 7; seed++) await blot(host, seed);
    host.undo();
    await host.setBrush("marker");
    host.pen().down(5, 5).lineTo(90, 90);
  }
  assertEquals(slotsInUse(), slots);
});

Deno.test("a stroke that is taken back leaves redo as it was, and one that stays ends it", async () => {
  await using host = await createHost({ width: 100, height: 100 });
  for (const y of [20, 40]) host.pen().down(10, y).lineTo(90, y).up();
  const both = await host.grab();
  host.undo();
  host.undo();
  host.touch().down(50, 80).lineTo(60, 80).cancel();
  assert(host.redo() && host.redo());
  assertEquals(largestDifference(await host.grab(), both), 0);
  host.undo();
  host.touch().down(50, 80).up();
  assert(!host.redo());
});
