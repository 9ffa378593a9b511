import { parseArgs as untyped } from "deno-std/cli/parse_args.js";

interface ParseOptions {
  boolean?: string[];
  string?: string[];
  collect?: string[];
  alias?: Record<string, string>;
  "--"?: boolean;
  unknown?(argument: string, key?: string): boolean;
}

export const parseArgs: (args: string[], options: ParseOptions) => { _: string[]; [flag: string]: unknown } = untyped;
