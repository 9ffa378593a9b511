import type { Command } from "./command.ts";
import { SUPERVISED_COMMANDS, SUPERVISOR_FLAGS } from "./sandbox/flags.ts";

/** Each command, with its line of help. Its code is `commands/NAME.ts`. */
export const COMMANDS: Record<string, string> = {
  render: "Paint a recording of pen input",
  run: "Run a drawing script",
  live: "Open a window to paint in",
  record: "Record a real pen",
  inspect: "Describe a recording, or show the settings stored in a picture",
  convert: "Convert a recording to another format",
  learn: "Teach the shape gesture a new shape from recordings",
  test: "Run a suite of pen tests",
  drive: "Play a recording into a desktop program or a web page",
  stress: "Test a program, a page or a brush against every pen fault",
  shrink: "Reduce a recording of a bug to a few inputs, and write a test",
  fuzz: "Look for a bug with random input, and shrink it",
  check: "Check a plugin for common mistakes",
  preview: "Paint a sheet of sample strokes for brushes",
  new: "Create a plugin, a script, a test suite or its CI workflow",
  plugins: "List the plugins, or describe one",
  doctor: "Check what this machine can do",
  completions: "Print completions for a shell",
};

/** Imports one command. */
export async function loadCommand(name: string): Promise<Command> {
  const url = new URL(`commands/${name}.ts`, import.meta.url);
  // Deno reads a literal import along with the program, which is quicker. Every command needs most of what render does.
  const loading = name === "render" ? import("./commands/render.ts") : import(url.href);
  const { default: command }: { default: Command } = await loading;
  return SUPERVISED_COMMANDS.includes(name)
    ? { ...command, flags: { ...command.flags, ...SUPERVISOR_FLAGS } }
    : command;
}
