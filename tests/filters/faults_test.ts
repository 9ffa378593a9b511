import { assert, assertEquals, assertNotEquals } from "@std/assert";
import { manifest } from "../../plugins/manifest.ts";
import { lifted, pen, record, run, through, times } from "./helpers.ts";

const FAULTS = manifest.filter(({ kind }) => kind === "filter").flatMap(({ keys }) => keys).filter((key) =>
  key.startsWith("fault/")
);
const LEFT_ALONE = ["fault/jitter", "fault/dropout"];

const SHORT = {
  "one scripted stroke": await record((host) => host.pen().down(20, 20).lineTo(60, 30).up()),
  "three moves": lifted(run(0, 20, 20, times(4, 0.6))),
  "a tap, then a stroke": [
    pen(0, "down", 9, 9, 0.4),
    pen(30, "up", 9, 9, 0),
    ...lifted(run(400, 50, 50, times(6, 0.4))),
  ],
};

Deno.test("each filter has a line of help", async () => {
  assertEquals(FAULTS.length, 17);
  for (const entry of manifest.filter(({ kind }) => kind === "filter")) {
    assert([(await entry.import()).default].flat().every(({ help }) => help), entry.path);
  }
});

for (const fault of FAULTS) {
  Deno.test(`${fault} appears in a short trace whatever the seed, and is counted by its name alone`, async () => {
    for (const [name, clean] of Object.entries(SHORT)) {
      for (let seed = 0; seed < 20; seed++) {
        const note = `${name}, seed ${seed}`;
        const { inputs } = await through(clean, [fault], { seed });
        assertNotEquals(inputs, clean, note);
        const counted = Object.keys((await through(inputs, ["repair"])).repairs);
        assertEquals(counted, LEFT_ALONE.includes(fault) ? [] : [fault.slice("fault/".length)], note);
      }
    }
  });
}

Deno.test("the seed decides where faults strike", async () => {
  const clean = [0, 1, 2, 3, 4, 5].flatMap((i) => lifted(run(500 * i, 20, 20 + 25 * i, times(30, 0.5))));
  const spoil = async (seed) => (await through(clean, FAULTS, { seed })).inputs;
  assertEquals(await spoil(1), await spoil(1));
  assertNotEquals(await spoil(1), await spoil(2));
});

Deno.test("chance is the share of strokes after the first", async () => {
  const clean = [0, 1, 2, 3].flatMap((i) => lifted(run(500 * i, 20, 20 + 25 * i, times(5, 0.5))));
  for (const [chance, struck] of [[0, 1], [1, 4]]) {
    assertEquals((await through(clean, [["fault/double-down", { chance }], "repair"])).repairs, {
      "double-down": struck,
    });
  }
});
