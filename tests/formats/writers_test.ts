import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import * as fc from "fast-check";
import { turn } from "../../src/input/angles.ts";
import { brief, roundTrip, write } from "./helpers.ts";

const SEEDED = { seed: 20240607, numRuns: 25 };
const AREA = { width: 1600, height: 1000 };

/** What each format holds: its axes and other fields, and how close a time and an angle come back. */
const FORMATS = {
  "trace": { fields: "tiltX tiltY rotation tangential z tool end" },
  "csv": { fields: "tiltX tiltY rotation tangential z tool end" },
  "tsv": { fields: "tiltX tiltY rotation tangential z tool end" },
  "inkml": { fields: "tiltX tiltY rotation tangential z tool end", penOnly: true },
  "evemu": { fields: "tiltX tiltY rotation tangential z tool end", slack: 0.06 },
  "pointer-events": { fields: "tiltX tiltY rotation tangential end" },
  "webdriver": { fields: "tiltX tiltY rotation tangential", slack: 0.5 },
  "mypaint": { fields: "", penOnly: true },
};

const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
const point = fc.record({
  x: between(0, 1600),
  y: between(0, 1000),
  pressure: between(0.01, 1),
  tiltX: between(-90, 90),
  tiltY: between(-90, 90),
  rotation: between(0, 359),
  tangential: between(-1, 1),
  z: between(0, 1),
  gap: fc.integer({ min: 1, max: 40 }),
});
const held = fc.constantFrom(["stylus", "tip"], ["stylus", "eraser"], ["airbrush", "tip"], ["art-pen", "tip"]);

const drawing = fc.array(fc.tuple(held, fc.array(point, { minLength: 2 })), { minLength: 1, maxLength: 4 }).map(
  (strokes) => {
    const inputs = [];
    for (const [[tool, end], points] of strokes) {
      for (const [index, { gap, rotation, tangential, ...axes }] of points.entries()) {
        const own = tool === "art-pen" ? { rotation } : tool === "airbrush" ? { tangential } : {};
        const t = inputs.length ? inputs.at(-1).t + gap : 0;
        inputs.push({ t, kind: "pen", phase: index ? "move" : "down", tool, end, ...axes, ...own });
      }
      inputs.push({ ...inputs.at(-1), phase: "up", pressure: 0 });
    }
    return { ...AREA, inputs };
  },
);

/** Up to three fingers that land, move and lift in any order. */
const fingers = fc.array(fc.tuple(fc.nat(2), fc.boolean(), point), { minLength: 1, maxLength: 20 }).map((steps) => {
  const down = new Map();
  const inputs = steps.map(([id, lifts, { x, y }], index) => {
    const phase = !down.has(id) ? "down" : lifts ? "up" : "move";
    const input = { x, y, ...phase === "up" && down.get(id), t: 10 * index, kind: "touch", phase, id };
    if (phase === "up") down.delete(id);
    else down.set(id, input);
    return input;
  });
  return { ...AREA, inputs };
});

function inContact({ inputs }) {
  let down = false;
  return inputs.filter(({ phase }) => down = phase === "down" || (down && phase === "move"));
}

for (const [format, { fields, slack = 0.001, penOnly }] of Object.entries(FORMATS)) {
  Deno.test(`${format}: a round trip keeps every point of every stroke`, async () => {
    await fc.assert(
      fc.asyncProperty(drawing, async (trace) => {
        const copy = await roundTrip(format, trace);
        const [before, after] = [inContact(trace), inContact(copy)];
        assertEquals([copy.format, after.map(({ phase }) => phase)], [format, before.map(({ phase }) => phase)]);
        before.forEach((input, index) => {
          for (const field of `t x y pressure ${fields}`.trim().split(" ").filter((field) => field in input)) {
            const [was, is] = [input[field], after[index][field]];
            if (typeof was === "string") assertEquals(is ?? "tip", was);
            else if (field === "rotation") assertAlmostEquals(turn(was, is), 0, slack + 1e-9);
            else assertAlmostEquals(is, was, field.startsWith("tilt") ? slack + 1e-9 : 0.001, field);
          }
        });
      }),
      SEEDED,
    );
  });

  Deno.test(`${format}: fingers ${penOnly ? "become strokes, one after another" : "keep their times and places"}`, async () => {
    const lands = ({ inputs }, phases) => ({ inputs: inputs.filter(({ phase }) => phases.includes(phase)) });
    await fc.assert(
      fc.asyncProperty(fingers, async (trace) => {
        const [phases, ...kept] = penOnly ? [["down"], "x", "y"] : [["down", "up"], "t", "kind", "phase", "x", "y"];
        assertEquals(
          brief(lands(await roundTrip(format, trace), phases), ...kept),
          brief(lands(trace, phases), ...kept),
        );
      }),
      SEEDED,
    );
  });
}

const DOT = { t: 0, kind: "pen", phase: "down", x: 5, y: 5 };

for (const format of ["trace", "csv", "evemu", "pointer-events", "webdriver"]) {
  Deno.test(`${format}: barrel buttons, mouse buttons and the wheel survive`, async () => {
    const pen = [["button", 2, 2], ["down", 0, 3], ["button", 2, 1], ["up", 0, 0]];
    const mouse = [["down", 0, 1], ["down", 2, 3], ["up", 0, 2], ["up", 2, 0]];
    for (const [kind, steps] of Object.entries({ pen, mouse })) {
      const inputs = steps.map(([phase, button, buttons], t) => ({ ...DOT, t, kind, phase, button, buttons }));
      if (kind === "mouse") inputs.push({ ...DOT, t: 9, kind: "wheel", phase: "move", dx: 3, dy: -40 });
      const copy = await roundTrip(format, { ...AREA, inputs });
      const changes = { inputs: copy.inputs.filter((input) => "button" in input || "dx" in input) };
      const fields = ["t", "kind", "phase", "button", "buttons", "dx", "dy"];
      assertEquals(brief(changes, ...fields), brief({ inputs }, ...fields));
    }
  });
}

Deno.test("a writer names the axes and the kinds that it drops, and is silent otherwise", async () => {
  const trace = { ...AREA, inputs: [{ ...DOT, tiltX: 9, z: 0.5 }, { t: 1, kind: "key", phase: "down", key: "a" }] };
  assertStringIncludes((await write("mypaint", trace)).warnings, "tiltX, z, key inputs");
  assertStringIncludes((await write("webdriver", trace)).warnings, "cannot hold: z");
  assertStringIncludes((await write("inkml", trace)).warnings, "cannot hold: key inputs");
  assertEquals((await write("csv", trace)).warnings, "");
});

Deno.test("text in a table is never a formula, and comes back as it was", async () => {
  const keys = ["=1+1", "+", "-", "@a", "'=", "'", '"', ",", " ", "\n", "\t"];
  const inputs = [{ ...DOT, tiltX: -5 }, ...keys.map((key) => ({ t: 0, kind: "key", phase: "down", key }))];
  for (const format of ["csv", "tsv"]) {
    const { text } = await write(format, { ...AREA, inputs });
    assert(!/[,\t]"?([=+@]|-\D)/.test(text), text);
    assertEquals((await roundTrip(format, { ...AREA, inputs })).inputs, inputs);
  }
});

Deno.test("a device's name cannot break out of InkML or evemu", async () => {
  const trace = { ...AREA, device: `"/><trace>&\u0001\nE: 1`, inputs: [DOT] };
  assertEquals((await roundTrip("inkml", trace)).device, `"/><trace>&\ufffd\nE: 1`);
  assertEquals((await roundTrip("evemu", trace)).device, `"/><trace>&  E: 1`);
});
