import { assertEquals } from "@std/assert";
import { fuzz, FUZZ_TARGETS } from "../../tools/fuzz/fuzz.ts";
import { LONG } from "../support/mod.ts";

for (const target of FUZZ_TARGETS) {
  Deno.test(`a damaged ${target.name} is used, or is refused in our own words`, async () => {
    assertEquals([...(await fuzz(target, 1, LONG ? 100 : 50)).keys()], []);
  });
}

Deno.test("the fuzzer finds a reader that trusts its file", async () => {
  const use = async (path) => JSON.parse(await Deno.readTextFile(path)).points.length;
  assertEquals((await fuzz({ name: "naive.json", text: '{"points": [1, 2]}', use }, 1, 20)).size > 0, true);
});
