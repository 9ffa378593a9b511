import { assertEquals } from "@std/assert";
import { resolve } from "@std/path";
import * as posix from "../../std/path_posix.ts";
import * as windows from "../../std/path_windows.ts";

Deno.test("both systems' paths have the same functions", () => {
  assertEquals(Object.keys(windows), Object.keys(posix));
  assertEquals([windows.join("a", "b"), posix.join("a", "b")], ["a\\b", "a/b"]);
});

Deno.test("resolve starts from the working folder, as std's own does", () => {
  for (const paths of [[], [""], ["a"], ["..", "a"], ["a", "/b", "c"]]) {
    assertEquals(resolve(...paths), posix.resolve(...paths));
  }
});
