// Bundles a page for a sandboxed job, which cannot start esbuild itself.
import type { Call } from "../command.ts";
import { usersCode } from "../project/imports.ts";
import { codeFolders } from "../sandbox/grants.ts";
import type { SandboxProject } from "../sandbox/project.ts";
import type { Service } from "../sandbox/serve.ts";
import { PageBundler } from "./bundler.ts";
import { sandboxRules } from "./import_rules.ts";

/** The job names only modules, and the bundler reads none that the job could not import. */
export function pageServices(call: Call, project: SandboxProject | undefined): [string, Service][] {
  const rules = sandboxRules(usersCode(call), codeFolders(call), project);
  return (["survey", "bundle"] as const).map((name) => [name, async (_data, bytes) => {
    await using bundler = new PageBundler(rules);
    const result = await bundler[name](JSON.parse(new TextDecoder().decode(bytes)));
    return { bytes: new TextEncoder().encode(JSON.stringify(result)) };
  }]);
}
