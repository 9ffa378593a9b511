import { describeParam, fullParam, type ParamSpecs } from "../plugins/params.ts";
import { table } from "./terminal.ts";

/** A table of declared params: name and default, what it takes, and its help. */
export function paramsHelp(specs: ParamSpecs = {}): string {
  const rows = Object.entries(specs).map(([name, spec]) => {
    const { default: value, help = "" } = fullParam(spec);
    return [`${name}=${value}`, describeParam(spec), help];
  });
  return rows.length ? table(rows) : "  (none)";
}
