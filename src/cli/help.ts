// The text of `--help`, grouped by purpose and wrapped for the terminal.
import { type Command, COMMON_FLAGS, type Flag } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { COMMAND_GROUPS, FLAG_GROUPS, type Groups } from "./help_groups.ts";

const DEFAULT_WIDTH = 80;
const MIN_WIDTH = 50;
const MAX_WIDTH = 100;
/** A longer name gets a line to itself, so that it does not narrow every description. */
const MAX_NAME_WIDTH = 24;

type Row = [name: string, description: string];

/** The help for `nibhost` alone. */
export function overview(width: number = terminalWidth()): string {
  const rows = new Map(Object.entries(COMMANDS).map((row): [string, Row] => [row[0], row]));
  return [
    "nibhost: a scriptable host for pen input",
    "Usage: nibhost COMMAND [flags]",
    ...sections(rows, COMMAND_GROUPS, "Other commands", width),
    examplesSection(["render sketch.evemu -o sketch.png", "render --help", "--version"]),
    wrap("The exit code is 0 for success, 1 for a failed job or check, and 2 for wrong usage or bad input.", width)
      .join("\n"),
  ].join("\n\n");
}

/** The help for one command. */
export function commandHelp(name: string, command: Command, width: number = terminalWidth()): string {
  const { usage, about, flags, examples } = command;
  const rows = new Map(Object.entries({ ...flags, ...COMMON_FLAGS }).map((flag) => [flag[0], flagRow(...flag)]));
  const groups = FLAG_GROUPS[name];
  return [
    `Usage: nibhost ${name} ${usage}${usage && " "}[flags]`,
    wrap(`${COMMANDS[name]}. ${about ?? ""}`, width).join("\n"),
    ...sections(rows, groups ?? {}, groups ? "Other flags" : "Flags", width),
    examplesSection(examples),
  ].join("\n\n");
}

function flagRow(name: string, { short, value, repeat, help }: Flag): Row {
  return [
    `${short ? `-${short}, ` : "    "}--${name}${value ? ` ${value}` : ""}`,
    repeat ? `${help} (repeatable)` : help,
  ];
}

/** Puts each row under the first heading that lists its key, or else under `lastHeading`. Empty groups are left out. */
function sections(rows: ReadonlyMap<string, Row>, groups: Groups, lastHeading: string, width: number): string[] {
  const lengths = [...rows.values()].map(([name]) => name.length);
  const indent = " ".repeat(Math.max(...lengths.filter((length) => length <= MAX_NAME_WIDTH)) + 4);
  const format = ([name, description]: Row) => {
    const start = name.length > MAX_NAME_WIDTH ? `  ${name}\n${indent}` : `  ${name}`.padEnd(indent.length);
    return start + wrap(description, width - indent.length).join(`\n${indent}`);
  };
  const remaining = new Set(rows.keys());
  return Object.entries({ ...groups, [lastHeading]: [...remaining] }).flatMap(([heading, keys]) => {
    const lines = keys.filter((key) => remaining.delete(key)).map((key) => format(rows.get(key)!));
    return lines.length ? [`${heading}:\n${lines.join("\n")}`] : [];
  });
}

/** Examples are not wrapped, so that each can be copied as one line. */
function examplesSection(examples: readonly string[]): string {
  return ["Examples:", ...examples.map((example) => `  nibhost ${example}`)].join("\n");
}

/** Breaks a text into lines at its spaces. A word that is longer than `width` stays whole. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function terminalWidth(): number {
  const columns = Deno.stdout.isTerminal() && Deno.consoleSize().columns || DEFAULT_WIDTH;
  return Math.min(Math.max(columns, MIN_WIDTH), MAX_WIDTH);
}
