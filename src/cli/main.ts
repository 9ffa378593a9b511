// The nibhost command.
import { environment } from "../environment/mod.ts";
import { systemEnvironment } from "../environment/system/mod.ts";
import { abandonWrites, writer } from "../environment/system/safe_write.ts";
import { InputError, show } from "../input/errors.ts";
import { createRandom } from "../plugins/random.ts";
import { suggest } from "../plugins/suggest.ts";
import { Call } from "./command.ts";
import { COMMANDS, loadCommand } from "./commands.ts";
import type {} from "./libraries.ts";
import { describeFailure, isRefusal } from "./output.ts";
import { loadProjects, needsProject, useProjectImports, usersCode } from "./project/imports.ts";
import { SUPERVISED_COMMANDS, SUPERVISOR_FLAGS } from "./sandbox/flags.ts";
import { print, say, uncaughtErrors } from "./terminal.ts";

const loadHelp = (): Promise<typeof import("./help.ts")> => import("./help.ts" as string);

function needsSupervisor(call: Call): boolean {
  if (!SUPERVISED_COMMANDS.includes(call.name) || !Object.keys(SUPERVISOR_FLAGS).some((flag) => call.has(flag))) {
    return false;
  }
  if (call.has("sandbox")) return environment === systemEnvironment;
  const tag = Deno.env.get("NIBHOST_SUPERVISED");
  if (tag) writer.tag = tag;
  return !tag;
}

/** Plugins may call `Math.random` as they load and as they paint, and a seed must still give one result. */
function seedMathRandom(call: Call): void {
  // A script's frames seed it again, each from its own seed. Its plugins load alike however that seed was chosen.
  const runsScript = call.name === "run" || call.name === "live";
  Math.random = createRandom(runsScript ? 0 : call.text("seed") ?? 0, "Math.random");
}

async function run([name, ...args]: string[]): Promise<number | void> {
  if (name === "help" && args.length) return await run([args[0], "--help"]);
  if (name === undefined) throw new InputError(`A command is missing\n\n${(await loadHelp()).overview()}`);
  if (["help", "--help", "-h"].includes(name)) return print((await loadHelp()).overview());
  if (name === "--version" || name === "-V") {
    const config = JSON.parse(await Deno.readTextFile(new URL("../../deno.json", import.meta.url)));
    return print(`nibhost ${config.version}`);
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new InputError(`Unknown command ${show(name)}: ${suggest(name, Object.keys(COMMANDS))} (see --help)`);
  }
  const command = await loadCommand(name);
  const call = new Call(name, command, args);
  // This comes before the help, because `--help --brush` loads plugins too.
  if (needsSupervisor(call)) {
    const { supervise }: typeof import("./sandbox/supervisor.ts") = await import("./sandbox/supervisor.ts" as string);
    return await supervise(call, [name, ...args]);
  }
  if (environment === systemEnvironment && !command.keepsUnknownArguments) {
    const code = usersCode(call);
    const status = needsProject(code) ? await (await loadProjects()).runUnlockedIfNeeded(code, Deno.args) : undefined;
    if (status !== undefined) return status;
    useProjectImports();
  }
  if ("seed" in command.flags) seedMathRandom(call);
  if (!call.has("help")) return await command.run(call);
  print((await loadHelp()).commandHelp(name, command));
  if (!call.has("brush")) return;
  const { brushHelp }: typeof import("./brush_help.ts") = await import("./brush_help.ts" as string);
  print(await brushHelp(call));
}

/** Reports an error, and gives the exit code for it. */
function fail(error: unknown): number {
  say(describeFailure(error));
  if (Deno.args.includes("--debug")) console.error(error);
  abandonWrites();
  return isRefusal(error) ? 2 : 1;
}

/** Handles an error that no caller can catch, such as one that a plugin throws from a timer. */
function onUncaught(event: Event, error: unknown): void {
  if (!uncaughtErrors.handler) Deno.exit(fail(error));
  event.preventDefault();
  uncaughtErrors.handler(error);
}

addEventListener("unhandledrejection", (event) => onUncaught(event, event.reason));
addEventListener("error", (event) => onUncaught(event, event.error));
Deno.exit(await run(Deno.args).catch(fail) ?? 0);
