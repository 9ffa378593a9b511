import { assertEquals, assertLessOrEqual, assertMatch, assertStringIncludes } from "@std/assert";
import { COMMON_FLAGS } from "../../src/cli/command.ts";
import { COMMANDS, loadCommand } from "../../src/cli/commands.ts";
import { commandHelp, overview } from "../../src/cli/help.ts";
import { FLAG_GROUPS } from "../../src/cli/help_groups.ts";

const commands = await Promise.all(Object.keys(COMMANDS).map(async (name) => [name, await loadCommand(name)]));
const flagsIn = (text) => text.match(/(?<=^ {2}(-\w, | {4})--)[\w-]+/gm) ?? [];
const section = (help, heading) => help.split("\n\n").find((part) => part.startsWith(`${heading}:`)) ?? "";

Deno.test("the overview lists each command once, under a heading for its purpose", () => {
  const help = overview(80);
  const listed = help.split("Examples:")[0].match(/(?<=^ {2})\w+/gm);
  assertEquals(listed.toSorted(), Object.keys(COMMANDS).sort());
  assertEquals(section(help, "Other commands"), "");
  assertMatch(section(help, "Test pen software"), /^ {2}shrink /m);
});

Deno.test("a command's help lists each flag once, with all of its description", () => {
  for (const [name, command] of commands) {
    const help = commandHelp(name, command, 80);
    const flags = { ...command.flags, ...COMMON_FLAGS };
    assertEquals(flagsIn(help).sort(), Object.keys(flags).sort(), name);
    for (const flag of Object.values(flags)) assertStringIncludes(help.replace(/\s+/g, " "), flag.help);
  }
});

Deno.test("a command with many flags shows the common ones first, and the others in short groups", () => {
  for (const [name, command] of commands.filter(([, { flags }]) => Object.keys(flags).length > 4)) {
    const help = commandHelp(name, command, 80);
    const parts = help.split("\n\n");
    assertMatch(parts[2], /^Common flags:/, name);
    assertEquals(flagsIn(parts[2]), FLAG_GROUPS[name]["Common flags"], name);
    for (const part of parts) assertLessOrEqual(flagsIn(part).length, 8, `${name}: ${part}`);
    assertEquals(flagsIn(section(help, "Other flags")), ["help", "debug"], `give the new flag of ${name} a group`);
  }
});

Deno.test("help fits the terminal, apart from the command lines", () => {
  for (const width of [64, 80, 100]) {
    const texts = [overview(width), ...commands.map(([name, command]) => commandHelp(name, command, width))];
    const lines = texts.join("\n").split("\n").filter((line) => !/^(Usage:| ) nibhost /.test(line));
    assertEquals(lines.filter((line) => line.length > width), []);
  }
});
