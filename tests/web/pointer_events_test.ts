import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { inputFault } from "nibhost";
import { closingInputs } from "../../src/input/contacts.ts";
import { PointerConverter } from "../../src/input/pointer_events.ts";

/** Converts events that are each a type, the buttons held, a pressure and any other fields. */
function convert(pointerType, ...events) {
  const converter = new PointerConverter();
  return events.flatMap(([type, buttons = 0, pressure = 0, fields], t) =>
    converter.convert({
      t,
      type: `pointer${type}`,
      pointerType,
      pointerId: 9,
      x: 1,
      y: 1,
      buttons,
      pressure,
      ...fields,
    })
  );
}

const summary = (inputs) => inputs.map(({ phase, buttons }) => `${phase} ${buttons}`).join(", ");

Deno.test("a barrel button is a button in the air, and pressure under it is contact", () => {
  assertEquals(
    summary(convert("pen", ["enter"], ["down", 2], ["move", 2, 0.4], ["move", 2, 0.6], ["move", 2], ["up"], ["leave"])),
    "enter 0, button 2, down 3, move 3, up 2, button 0, leave 0",
  );
});

Deno.test("a pen changes ends while it hovers, and never within a stroke", () => {
  const inputs = convert("pen", ["move"], ["down", 32], ["move", 32, 1], ["move", 1, 1], ["up"], ["move"]);
  assertEquals(
    inputs.map(({ phase, end }) => `${phase} ${end}`).join(", "),
    "enter tip, move tip, move eraser, down eraser, move eraser, up eraser, move tip",
  );
});

Deno.test("tilt comes from altitude and azimuth when it is not given", () => {
  const tilt = (fields) => convert("pen", ["move", 0, 0, fields]).at(-1);
  const leaning = tilt({ tiltX: 0, tiltY: 0, altitudeAngle: Math.PI / 3, azimuthAngle: Math.PI / 2 });
  assertAlmostEquals(leaning.tiltX, 0, 1e-9);
  assertAlmostEquals(leaning.tiltY, 30);
  assertEquals(tilt({ altitudeAngle: 0, azimuthAngle: 0 }).tiltX, 0);
  assertEquals(tilt({ tiltX: 10, altitudeAngle: 1 }).tiltX, 10);
});

Deno.test("a pen keeps its id when the browser gives it a new one for each stroke, and a second pen has another", () => {
  const stroke = (pointerId) =>
    ["down", "up", "leave"].map((type) => [type, Number(type === "down"), 1, { pointerId }]);
  const inputs = convert("pen", ...stroke(4), ...stroke(5), stroke(6)[0], stroke(7)[0]);
  assertEquals(inputs.filter(({ phase }) => phase === "down").map(({ id }) => id), [0, 0, 0, 1]);
});

Deno.test("a mouse's second button comes as a move, and a drag from elsewhere presses nothing", () => {
  assertEquals(summary(convert("mouse", ["down", 1], ["move", 3], ["move", 2], ["up"])), "down 1, down 3, up 2, up 0");
  assertEquals(summary(convert("mouse", ["move", 1], ["move", 1], ["up"])), "move 0, move 0, move 0");
});

Deno.test("any events give valid inputs, and releasing leaves nothing down", async () => {
  const types = ["enter", "down", "move", "up", "cancel", "leave"].map((type) => `pointer${type}`);
  const event = fc.record({
    type: fc.constantFrom(...types, "lostpointercapture"),
    pointerType: fc.constantFrom("pen", "touch", "mouse"),
    pointerId: fc.nat(2),
    buttons: fc.constantFrom(0, 1, 2, 3, 32, 34),
    pressure: fc.constantFrom(0, 0.5),
    x: fc.nat(2),
  });
  await fc.assert(
    fc.property(fc.array(event, { maxLength: 40, size: "max" }), (events) => {
      const converter = new PointerConverter();
      const inputs = [...events.flatMap((e, t) => converter.convert({ ...e, t, y: 0 })), ...converter.releaseAll(40)];
      assert(!inputs.some(inputFault));
      assertEquals(closingInputs(inputs), []);
    }),
    { seed: 1, numRuns: 300 },
  );
});
