import { createRegistry, filterTrace, type Host } from "../../../mod.ts";
import { InputError, show } from "../../input/errors.ts";
import type { ParamSpecs } from "../../plugins/params.ts";
import type { Seed } from "../../plugins/random.ts";
import { suggest } from "../../plugins/suggest.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import { junit } from "../../testing/stress/junit.ts";
import { report, tally } from "../../testing/stress/report.ts";
import { CLEAN, type Fault, stress as runTrials, type Trial } from "../../testing/stress/run.ts";
import { brushSubject, withSetup } from "../../testing/stress/subjects.ts";
import { Call, type Command } from "../command.ts";
import {
  areaOf,
  checkFolderOf,
  countOf,
  DRIVER_FLAGS,
  driverOptions,
  loadHook,
  oneOf,
  programSubject,
  whileDriving,
} from "../driving.ts";
import { hostFor, PAINT_FLAGS, seedOf } from "../settings.ts";
import { print, printJson, say } from "../terminal.ts";

const PREFIX = "fault/";
const { brush, map, color, background, backend, plugin, filter, set, raw } = PAINT_FLAGS;
const BRUSH_FLAGS = { map, color, background, backend, filter, set, raw };
/** The flags that make no difference to a trial, or that the report adds itself. */
const NOT_REPEATED = ["output", "json", "seed", "fault", "junit-path", "jobs"];

/** The faults of `--fault`, or else every one, the user's own included. */
async function faultsOf(call: Call, seed: Seed): Promise<Fault[]> {
  const plugins = call.list("plugin");
  const registry = await createRegistry({ plugins });
  const known = registry.keys("filter").filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  const asked = call.list("fault").map((name) => name.replace(PREFIX, ""));
  await registry.load("filter");
  return [...new Set(asked.length ? asked : known)].map((name) => {
    if (!known.includes(name)) throw new InputError(`Unknown fault ${show(name)}: ${suggest(name, known)}`);
    const key = PREFIX + name;
    const { plugin } = registry.resolve("filter", key, { width: 1, height: 1 });
    return {
      name,
      help: plugin?.help ?? "",
      forms: formsOf(registry.find("filter", key, { width: 1, height: 1 })?.params),
      spoil: async (trace, params) => (await filterTrace(trace, { filters: [[key, params]], seed, plugins })).trace,
    };
  });
}

/** Each choice of the param that names a fault's forms: one called `form`, or one that is `any` by default. */
function formsOf(specs: ParamSpecs = {}): Record<string, string>[] {
  const forms = Object.entries(specs).flatMap(([name, spec]) =>
    typeof spec === "object" && "choices" in spec && (name === "form" || spec.default === "any")
      ? spec.choices?.filter((choice) => choice !== "any").map((choice) => ({ [name]: choice })) ?? []
      : []
  );
  return forms.length ? forms : [{}];
}

/** Makes a host from the flags, with a given seed. It prints no errors, because the report lists them. */
function openHost(call: Call, seed: Seed): Promise<Host> {
  const unseeded = new Call(call.name, call.command, flagsOf(call));
  return hostFor(unseeded, { width: 600, height: 400, seed, onError() {}, onNotice() {} });
}

/** The flags of this call that a trial depends on, except the seed. */
function flagsOf(call: Call): string[] {
  const flags = Object.keys(call.command.flags).filter((name) => call.has(name) && !NOT_REPEATED.includes(name));
  const words = (name: string) => call.list(name).flatMap((value) => [`--${name}`, value]);
  return flags.flatMap((name) => call.command.flags[name].value ? words(name) : [`--${name}`]);
}

const stress: Command = {
  usage: "--app CMD | --url URL | --brush KEY",
  about: "It plays clean strokes, then plays them again with each fault, compares the pictures, and writes an HTML " +
    "report.",
  operands: [0, 0],
  flags: {
    output: { short: "o", value: "FILE", help: "The HTML report (default: stress.html)" },
    fault: { value: "NAME", repeat: true, help: "Try only this fault" },
    area: { value: "X,Y,WxH", help: "The area to draw in (default: the middle)" },
    seed: { value: "SEED", help: "The random seed for the faults (default: 1)" },
    json: { help: "Print the results as JSON" },
    "junit-path": { value: "FILE", help: "Also write the results as JUnit XML" },
    jobs: { value: "N", help: "How many trials to run at once (default: 1)" },
    ...DRIVER_FLAGS,
    plugin,
    brush: { ...brush, help: "Test this brush" },
    ...BRUSH_FLAGS,
  },
  examples: [
    "stress --url http://localhost:8000/ --element canvas -o report.html",
    "stress --app xournalpp --fault lost-up --fault palm",
    "stress --plugin my-brush.ts --brush mine --raw",
  ],
  async run(call) {
    const target = oneOf(call, ["app", "url", "brush"]);
    const misplaced = target !== "brush" && Object.keys(BRUSH_FLAGS).find((name) => call.has(name));
    if (misplaced) throw call.wrong(`--${misplaced} goes only with --brush`);
    const [name, options, area] = [call.required(target), driverOptions(call), areaOf(call)];
    const output = call.text("output") ?? "stress.html";
    const junitPath = call.text("junit-path");
    for (const path of [output, junitPath ?? output]) await checkFolderOf(path);
    const [jobs, setup] = [countOf(call, "jobs") ?? 1, await loadHook(call, "setup")];
    const seed = seedOf(call) ?? 1;
    const faults = await faultsOf(call, seed);
    const width = Math.max(...faults.map(({ name }) => name.length));

    const job = async () => {
      await using stack = new AsyncDisposableStack();
      const subjects = [];
      while (subjects.length < Math.min(jobs, faults.length)) {
        const subject = target === "brush"
          ? brushSubject(name, (isControl) => openHost(call, isControl ? `${seed} again` : seed))
          : await programSubject(call, options);
        subjects.push(stack.use(withSetup(subject, setup)));
      }
      const trials: Trial[] = [];
      for await (const trial of runTrials(subjects, faults, area)) {
        trials.push(trial);
        if (!call.has("json")) print(`${trial.fault.name.padEnd(width)}  ${trial.verdict.padEnd(11)}  ${trial.reason}`);
      }
      await writeFileSafely(
        output,
        report({
          subject: subjects[0].name,
          command: ["nibhost", "stress", ...flagsOf(call)],
          only: call.list("fault"),
          seed,
          trials,
        }),
      );
      if (junitPath) await writeFileSafely(junitPath, junit(subjects[0].name, trials));
      if (trials[0].fault === CLEAN) {
        say(`No fault was tried. ${trials[0].reason.replace(/^./, (first) => first.toUpperCase())}`);
      }
      if (call.has("json")) {
        printJson(trials.map(({ fault, verdict, reason }) => ({ fault: fault.name, verdict, reason })));
      }
      say(`${tally(trials)}; the report is ${output}`);
      return trials.some(({ verdict }) => verdict === "failed") ? 1 : 0;
    };
    // A caught signal could not stop a brush that is stuck in a loop.
    return await (target === "brush" ? job() : whileDriving(job));
  },
};

export default stress;
