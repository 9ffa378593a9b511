import { InputError } from "../../input/errors.ts";
import { messageOf, PluginError } from "../../plugins/errors.ts";
import type { ParamSpecs } from "../../plugins/params.ts";
import type { Kind } from "../../plugins/plugin.ts";
import { productMistakes } from "../../plugins/mistakes.ts";
import { Bench, type Finding, type HostOpener } from "./bench.ts";
import { RULES } from "./rules.ts";

/** What each rule found, by its name. */
export type Findings = Record<string, Finding>;

/** Checks what a plugin created against the rules of its kind. If it cannot be put to use for a rule, that rule fails. */
export async function checkPlugin(kind: Kind, product: { params?: ParamSpecs }, open: HostOpener): Promise<Findings> {
  const bench = new Bench(open, product.params ?? {});
  // A host looks for these only in brushes.
  if (kind !== "brush") productMistakes(kind, product).forEach((mistake) => bench.notices.add(mistake));
  const findings: Findings = {};
  for (const [name, rule] of Object.entries(RULES[kind])) {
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
