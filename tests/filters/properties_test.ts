import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { inputFault } from "nibhost";
import { manifest } from "../../plugins/manifest.ts";
import { through, timeFalls } from "./helpers.ts";

const KEYS = manifest.filter(({ kind }) => kind === "filter").flatMap(({ keys }) => keys);
const of = fc.constantFrom;
const place = { x: of(0, 1, 5, 10, 200, -50), y: of(0, 2, 100) };

const report = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      kind: of("pen"),
      phase: of("move", "move", "move", "move", "down", "down", "up", "enter", "leave", "button"),
      ...place,
      id: of(0, 0, 1),
      pressure: of(0, 0.01, 0.5, 1, 1.2, -0.1),
      buttons: of(0, 1, 3, 32),
      end: of("tip", "eraser"),
      rotation: of(-170, 0, 350, 725),
      tiltX: of(-90, 0, 30, 90),
    }, { requiredKeys: ["kind", "phase", "x", "y"] }),
  },
  fc.record({ kind: of("touch"), phase: of("down", "move", "up", "cancel"), ...place, id: of(0, 1) }),
  fc.record({ kind: of("mouse"), phase: of("down", "move", "up"), ...place, button: of(0, 2) }),
  fc.record({ kind: of("key"), phase: of("down", "up"), key: of("a") }),
);

/** Any inputs at all. They are frozen, so a filter that changes one throws. */
const anyInputs = fc.array(fc.tuple(of(0, 0, 1, 8, 8, 8, 24, 300, -3, -5000), report), { maxLength: 60, size: "max" })
  .map((reports) => {
    let t = 0;
    return reports.map(([gap, fields]) => Object.freeze({ ...fields, t: t += gap }));
  });

function check(numRuns, ...property) {
  return fc.assert(fc.asyncProperty(...property), { seed: 1, numRuns });
}

Deno.test("after repair, time never falls and each pen's strokes are balanced", () =>
  check(1000, anyInputs, of(0, 30), async (given, join) => {
    const { inputs } = await through(given, [["repair", { join }]]);
    assert(!timeFalls(inputs));
    const down = new Set();
    for (const { kind, phase, id = 0 } of inputs) {
      if (kind !== "pen") continue;
      if (phase === "up") down.delete(id);
      if (phase === "down" || phase === "leave" || phase === "enter") assert(!down.has(id));
      if (phase === "down") down.add(id);
    }
    const keys = (list) => list.filter(({ kind }) => kind === "key").length;
    assertEquals(keys(inputs), keys(given));
  }));

Deno.test("any chain of filters gives valid inputs, in order of time once repair is among them", () =>
  check(500, anyInputs, fc.shuffledSubarray(KEYS, { maxLength: 5 }), fc.nat(), async (given, filters, seed) => {
    const { inputs } = await through(given, filters, { seed });
    assertEquals(inputs.map(inputFault).filter(Boolean), []);
    if (filters.includes("repair")) assert(!timeFalls(inputs));
  }));
