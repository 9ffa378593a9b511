import { assertEquals } from "@std/assert";
import { errorsIn } from "../../src/platform/xorg/boot.ts";

Deno.test("the error of an Xorg that fails starts with the fatal line, however many errors came before it", () => {
  const log = [
    "\t(WW) warning, (EE) error, (NI) not implemented, (??) unknown.",
    ...["one", "two", "three", "four"].map((name) => `[  10.001] (EE) Failed to load module "${name}"`),
    "[  10.002] (EE) ",
    "Fatal server error:",
    "[  10.002] (EE) no screens found(EE) ",
    "[  10.002] (EE) Please also check the log file",
  ].join("\n");
  assertEquals(errorsIn(log).split("; ").slice(0, 2), ["no screens found", 'Failed to load module "one"']);
});
