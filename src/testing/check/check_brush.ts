import { InputError } from "../../input/errors.ts";
import { messageOf, PluginError } from "../../plugins/errors.ts";
import type { ParamSpecs } from "../../plugins/params.ts";
import { Bench, type BrushOpener, type Finding } from "./bench.ts";
import { RULES } from "./rules.ts";

/** What each rule found, by its name. */
export type Findings = Record<string, Finding>;

/** Checks a brush against every rule. If the brush cannot be chosen for a rule, that rule fails. */
export async function checkBrush(open: BrushOpener, params: ParamSpecs = {}): Promise<Findings> {
  const bench = new Bench(open, params);
  const findings: Findings = {};
  for (const [name, rule] of Object.entries(RULES)) {
    try {
      findings[name] = await rule(bench);
    } catch (error) {
      if (!(error instanceof PluginError || error instanceof InputError)) throw error;
      findings[name] = { verdict: "fault", text: messageOf(error) };
    }
  }
  return findings;
}

/** Whether any rule found a fault. */
export function hasFault(findings: Findings): boolean {
  return Object.values(findings).some(({ verdict }) => verdict === "fault");
}
