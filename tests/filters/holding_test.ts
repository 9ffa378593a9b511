import { assert, assertEquals } from "@std/assert";
import { createHost } from "nibhost";
import { mouse, pen, run, SIZE, spy, times } from "./helpers.ts";

const HELD = {
  "a down at full pressure": pen(0, "down", 10, 10, 1),
  "a down with no pressure": pen(0, "down", 10, 10),
  "a down at zero": pen(0, "down", 10, 10, 0),
  "a mouse's press": mouse(0, "down", 10, 10),
};

async function watch(script) {
  const seen = [];
  await using host = await createHost({ ...SIZE, discover: false, filters: [spy(seen)] });
  await script(host, seen);
}

for (const [name, input] of Object.entries(HELD)) {
  Deno.test(`${name} is held for 50 ms at most`, () =>
    watch((host, seen) => {
      host.send(input);
      assertEquals(seen, []);
      host.wait(50);
      assertEquals(seen, [input]);
    }));

  Deno.test(`${name} is held for three reports at most`, () =>
    watch((host, seen) => {
      host.send(input);
      for (let t = 1; t <= 12; t++) {
        host.send({ ...input, t, phase: "move", x: 10 + t });
        assert(seen.length >= t + 1 - 3);
      }
    }));

  Deno.test(`${name} is released by a flush, and its stroke goes on`, () =>
    watch(async (host, seen) => {
      host.send(input);
      await host.flush();
      assertEquals(seen, [input]);
      host.send({ ...input, t: 5, phase: "move", x: 20 });
      await host.flush();
      assertEquals(seen.map(({ phase }) => phase), ["down", "move"]);
    }));
}

Deno.test("an ordinary stroke is never held", () =>
  watch((host, seen) => {
    for (const input of run(0, 10, 10, times(20, 0.4))) {
      host.send(input);
      assert(seen.at(-1) === input);
    }
  }));
