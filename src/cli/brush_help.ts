import { createRegistry } from "../create.ts";
import type { Call } from "./command.ts";
import { paramsHelp } from "./params_help.ts";

/** The params of the brush that `--brush` names, for `--help`. */
export async function brushHelp(call: Call): Promise<string> {
  const key = call.required("brush");
  const registry = await createRegistry({ plugins: call.list("plugin") });
  await registry.load("brush", key);
  return `\nParams of the brush "${key}", for --set:\n${paramsHelp(registry.query("brush", key).params)}`;
}
