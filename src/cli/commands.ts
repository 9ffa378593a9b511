import type { Command } from "./command.ts";
import { SUPERVISED_COMMANDS, SUPERVISOR_FLAGS } from "./sandbox/flags.ts";

/** Each command, with its line of help. Its code is `commands/NAME.ts`. */
export const COMMANDS: Record<string, string> = {
  render: "Paint a recording",
  run: "Run a drawing script",
  live: "Open the window",
  record: "Record a real pen",
  inspect: "Show the facts, gestures and faults in a recording, or the settings in a picture",
  convert: "Write a recording in another format",
  learn: "Add templates for the shape gesture to a file, from recordings",
  test: "Run a suite of pen tests",
  drive: "Play a recording into another program or a page",
  stress: "Play every pen fault into a program, a page or a brush",
  shrink: "Cut a recording of a bug to a few inputs, and write its test",
  fuzz: "Look for a bug with random input, and shrink it",
  check: "Check a brush",
  preview: "Paint a swatch sheet of brushes",
  new: "Start a plugin, a script or a suite in a new folder",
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
