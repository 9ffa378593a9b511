import { dirname, resolve } from "@std/path";
import { findConfig, findLock } from "../../environment/project/deno_config.ts";
import { writeMergedLock } from "../../environment/project/lock.ts";
import { ProcessScope } from "../../environment/system/process_scope.ts";
import { suiteImports } from "../../testing/suite_config.ts";
import type { Command } from "../command.ts";
import { forwardSignals } from "../deno.ts";
import { addProjectImports } from "../project/suite.ts";

const FLAGS_BEFORE_A_PATH = ["--junit-path", "--env-file", "--preload", "--lock", "--cert"];

function exists(path: string): boolean {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}

/** Runs Deno to its end. */
async function runDeno(args: string[], env: Record<string, string>): Promise<number> {
  const child = new Deno.Command(Deno.execPath(), { args, env }).spawn();
  forwardSignals(child);
  return (await child.status).code;
}

const test: Command = {
  usage: "[PATH]",
  about: "It runs deno test with all permissions and no type check, and lets tests import nibhost, nibhost/plugin " +
    "and nibhost/testing. Any other flag is passed to Deno, such as --filter, --shard, --junit-path, --watch " +
    "or --check.",
  operands: [0, Infinity],
  keepsUnknownArguments: true,
  flags: {
    update: { help: "Save the pictures that assertPicture finds missing or different" },
    config: { short: "c", value: "FILE", help: "The suite's deno.json (default: the nearest)" },
  },
  examples: ["test", "test pen/ --junit-path report.xml --shard 1/4", "test pen/brush_test.ts --update"],
  async run(call) {
    const { rest } = call;
    const forDeno = rest.includes("--") ? rest.slice(0, rest.indexOf("--")) : rest;
    if (/^[^-*?][^*?]*$/.test(forDeno[0] ?? "") && !exists(forDeno[0])) {
      throw call.wrong(`There is no ${forDeno[0]} to test`);
    }
    const given = (pattern: RegExp) => forDeno.some((arg) => pattern.test(arg));
    const paths = forDeno.filter((arg, i) => !FLAGS_BEFORE_A_PATH.includes(forDeno[i - 1]) && exists(arg));
    const config = call.text("config") ?? (given(/^--no-config$/) ? undefined : findConfig(paths[0] ?? "."));

    await using scope = new ProcessScope();
    const map = suiteImports(config);
    // With these flags the user has chosen how Deno finds packages, or wants their types.
    const isLeftToDeno = given(/^--(node-modules-dir|check\b|no-config$)/);
    const projectFlags = isLeftToDeno ? [] : addProjectImports(map, paths.length ? paths : ["."]);
    await Deno.writeTextFile(scope.path("imports.json"), JSON.stringify(map));
    // A copy keeps the pinned versions, and keeps nibhost's libraries out of the user's file.
    const lock = config && findLock(dirname(resolve(config)));
    writeMergedLock(scope.path("deno.lock"), lock ? [lock] : []);
    return await runDeno([
      ...["test", "--import-map", scope.path("imports.json")],
      ...config ? ["--config", config] : [],
      ...given(/^--unstable-webgpu$/) ? [] : ["--unstable-webgpu"],
      ...given(/^(-[APRWNES]\b|--allow-|--permission-set)/) ? [] : ["-A"],
      ...given(/^--(no-)?check\b/) ? [] : ["--no-check"],
      ...given(/^--(no-)?lock\b/)
        ? []
        : ["--lock", scope.path("deno.lock"), ...given(/^--frozen/) ? [] : ["--frozen=false"]],
      ...given(/^--node-modules-dir/) ? [] : ["--node-modules-dir=none"],
      ...projectFlags,
      ...rest,
    ], call.has("update") ? { NIBHOST_UPDATE: "1" } : {});
  },
};

export default test;
