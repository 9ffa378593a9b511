// A suite for a page that is built on signature_pad. Run it with: nibhost test examples/suites/web
import assert from "node:assert/strict";
import { assertMarkCount, assertNoInk, assertSequence, handwriting, line, openPage } from "nibhost/testing";
import { serve } from "./serve.ts";

Deno.test("the signature pad", async (t) => {
  await using server = serve();
  await using pad = await openPage(`http://127.0.0.1:${server.addr.port}/`, { element: "canvas" });

  await t.step("takes three words as three strokes", async () => {
    await pad.play(handwriting({ x: 30, y: 70, width: 420, height: 50 }, { words: 3, speed: 1 }));
    assertMarkCount(await pad.grab(), 3);
    assert.equal(await pad.page.evaluate("pad.toData().length"), 3);
  });

  await t.step("is blank after Clear", async () => {
    await pad.page.getByRole("button", { name: "Clear" }).click();
    assertNoInk(await pad.grab());
  });

  await t.step("keeps the pen's pressure", async () => {
    const events = await pad.spy();
    await pad.play(line({ x: 30, y: 100 }, { x: 200, y: 100 }, { pressure: [0.1, 0.9] }));
    assertSequence(events, [{ label: "pen down", x: 30, pressure: 0.1 }, "pen move+", "pen up"]);
    const pressures: number[] = await pad.page.evaluate("pad.toData()[0].points.map((point) => point.pressure)");
    assert.ok(pressures[0] < 0.15 && Math.max(...pressures) > 0.85);
  });
});
