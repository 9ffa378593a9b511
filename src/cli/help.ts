import { describeParam, fullParam, type ParamSpecs } from "../plugins/params.ts";
import { type Command, COMMON_FLAGS } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { table } from "./terminal.ts";

/** The help for `nibhost` alone. */
export function overview(): string {
  return [
    "nibhost: a scriptable host for pen input",
    "Usage: nibhost COMMAND [flags]",
    `Commands:\n${table(Object.entries(COMMANDS))}`,
    `Examples:\n${table([["nibhost render sketch.evemu -o sketch.png"], ["nibhost render --help"]])}`,
    "The exit code is 0 for success, 1 for a failed job or check, and 2 for a wrong call or bad input.",
  ].join("\n\n");
}

/** The help for one command. */
export function commandHelp(name: string, { usage, about, flags, examples }: Command): string {
  const rows = Object.entries({ ...flags, ...COMMON_FLAGS }).map(([name, { short, value, repeat, help }]) => [
    `${short ? `-${short}, ` : "    "}--${name}${value ? ` ${value}` : ""}`,
    `${help}${repeat ? " (repeats)" : ""}`,
  ]);
  return [
    `Usage: nibhost ${name} ${usage}${usage && " "}[flags]`,
    `${COMMANDS[name]}.${about ? ` ${about}` : ""}`,
    `Flags:\n${table(rows)}`,
    `Examples:\n${table(examples.map((example) => [`nibhost ${example}`]))}`,
  ].join("\n\n");
}

/** A table of declared params: name and default, what it takes, and its help. */
export function paramsHelp(specs: ParamSpecs = {}): string {
  const rows = Object.entries(specs).map(([name, spec]) => {
    const { default: value, help = "" } = fullParam(spec);
    return [`${name}=${value}`, describeParam(spec), help];
  });
  return rows.length ? table(rows) : "  (none)";
}
