import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { generate } from "../../tools/build_libraries.ts";
import { ROOT } from "../support/mod.ts";

Deno.test("the joined libraries are those that are pinned; if not, run deno task build:libraries", async () => {
  for (const [path, text] of Object.entries(await generate())) {
    assertEquals(Deno.readTextFileSync(join(ROOT, path)), text, path);
  }
});
