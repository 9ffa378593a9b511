// What `shrink` and `fuzz` share: the program under test, the check, and the two files that they write.
import { existsSync } from "node:fs";
import { createRegistry } from "../../mod.ts";
import { writeFileSafely } from "../export/write_file.ts";
import { InputError } from "../input/errors.ts";
import type { Input } from "../input/types.ts";
import { writeRecording } from "../runtime/recordings.ts";
import { type Feature, FEATURES } from "../testing/drivers/features.ts";
import { ProgramError } from "../testing/drivers/program_error.ts";
import { type Bug, type Check, findBug, findSteadyBug, FlakyError } from "../testing/search/bugs.ts";
import { shrink } from "../testing/search/shrink.ts";
import { denoTest, playwrightTest, TEST_FILE_HEADER, type TestPlan } from "../testing/search/test_file.ts";
import { brushSubject, type Subject, withSetup } from "../testing/stress/subjects.ts";
import type { Call, Flag } from "./command.ts";
import {
  checkFolderOf,
  DRIVER_FLAGS,
  driverOptions,
  loadHook,
  oneOf,
  programSubject,
  whileDriving,
} from "./driving.ts";
import { hostFor, PAINT_FLAGS, Settings } from "./settings.ts";
import { counted, print, say } from "./terminal.ts";

const { plugin, brush, set, raw } = PAINT_FLAGS;
/** How often the first and the last recording are played, to tell a steady bug from a flaky one. */
const [FIRST_RUNS, LAST_RUNS] = [3, 5];
const BRUSH_CANVAS = { width: 600, height: 400 };
const BRUSH_SEED = 1;

/** The flags of both commands. */
export const SEARCH_FLAGS: Record<string, Flag> = {
  check: { value: "FILE", help: "A module whose default export, async (driver) => ..., throws if the bug is present" },
  playwright: { help: "Write the test for Playwright's runner, as NAME.spec.js" },
  ...DRIVER_FLAGS,
  plugin,
  brush: { ...brush, help: "Test this brush" },
  set,
  raw: { ...raw, help: "Do not repair the pen's faults" },
};

/** A program, a page or a brush in which a bug is looked for. */
export class BugSearch implements AsyncDisposable {
  readonly #call: Call;
  readonly #target: "app" | "url" | "brush";
  readonly #output: string;
  readonly #testPath: string;
  #subject: Subject | undefined;
  #check: Check | undefined;
  #pace: "realtime" | "fast" = "realtime";
  #runs = 0;
  /** The size of what is drawn on, and what gets through to it. */
  surface!: { width: number; height: number; carries: readonly Feature[] };

  private constructor(call: Call, usualOutput: string) {
    this.#call = call;
    this.#target = oneOf(call, ["app", "url", "brush"]);
    this.#output = call.text("output") ?? usualOutput;
    if (!this.#output.endsWith(".jsonl")) throw new InputError(`Cannot write ${this.#output}: end its name in .jsonl`);
    if (call.has("playwright") && (this.#target !== "url" || call.text("browser") === "firefox")) {
      throw call.wrong("--playwright writes a test of a page in Chromium, so it needs --url and no other --browser");
    }
    this.#testPath = this.#output.replace(/\.jsonl$/, call.has("playwright") ? ".spec.js" : "_test.ts");
  }

  /** Checks the flags and the outputs, starts the program once, and runs a job on it. */
  static async run(
    call: Call,
    usualOutput: string,
    job: (search: BugSearch) => Promise<number>,
  ): Promise<number | void> {
    const search = new BugSearch(call, usualOutput);
    await search.#checkOutputs();
    search.#check = await loadHook(call, "check");
    const work = async () => {
      await using _ = search;
      await search.setPace(call.has("fast") ? "fast" : "realtime");
      await search.#measure();
      return await job(search);
    };
    // A caught signal could not stop a brush that is stuck in a loop.
    if (search.#target !== "brush") return await whileDriving(work);
    return await work();
  }

  /** Sets the pace of the runs from now on. */
  async setPace(pace: "realtime" | "fast"): Promise<void> {
    if (this.#subject && pace === this.#pace) return;
    await this.#subject?.[Symbol.asyncDispose]();
    this.#pace = pace;
    const call = this.#call;
    const openHost = () =>
      hostFor(call, BRUSH_CANVAS, { overrides: { seed: BRUSH_SEED, onError() {}, onNotice() {} } });
    const subject = this.#target === "brush"
      ? brushSubject(call.required("brush"), openHost)
      : await programSubject(call, { ...driverOptions(call), pace });
    this.#subject = withSetup(subject, await loadHook(call, "setup"));
  }

  /** Plays inputs into a fresh start. */
  play(inputs: readonly Input[]): Promise<Bug | undefined> {
    this.#runs++;
    return findBug(this.#subject!, inputs, this.#check);
  }

  /**
   * Plays inputs until their bug shows, and throws if that takes more than one run. A bug that shows at once is not
   * played again here, since the runs of the short recording tell as well whether it is steady, and are far quicker.
   */
  async reproduce(inputs: readonly Input[]): Promise<Bug | undefined> {
    for (let run = 1; run <= FIRST_RUNS; run++) {
      const bug = await this.play(inputs);
      if (bug && run > 1) throw new FlakyError(bug, 1, run);
      if (bug) return bug;
    }
  }

  /** Plays inputs that have shown a bug again, and throws unless it shows each time. */
  async confirm(inputs: readonly Input[], seen: Bug): Promise<void> {
    await findSteadyBug(FIRST_RUNS, () => this.play(inputs), seen);
  }

  /** Shrinks inputs that show a bug, and writes them and their test. */
  async shrinkAndSave(original: readonly Input[], bug: Bug): Promise<void> {
    const always = await findSteadyBug(FIRST_RUNS, () => this.play([]));
    if (always) throw new ProgramError(`The bug shows with no input at all (${always.message}); fix the check`);
    const play = (inputs: readonly Input[]) =>
      this.play(inputs).then((found) => found?.signature === bug.signature ? found : undefined);
    const { inputs, isPossible } = await shrink(original, async (inputs) => Boolean(await play(inputs)));
    const last = await findSteadyBug(LAST_RUNS, () => play(inputs));
    if (!last) throw new FlakyError(bug, 1, LAST_RUNS + 1);

    const { width, height } = this.surface;
    await writeRecording(await createRegistry(), this.#output, { width, height, inputs }, { format: "trace" });
    const plan = this.#plan(last);
    const [runner, test] = this.#call.has("playwright") && "url" in plan.target
      ? ["npx playwright test", playwrightTest(plan, plan.target)]
      : ["nibhost test", denoTest(plan)];
    await writeFileSafely(this.#testPath, test);
    if (!isPossible) say("The bug needs input that a working pen does not make, such as a missing up, so that is kept");
    print(
      `${counted(original.length, "input")} cut to ${inputs.length} in ${counted(this.#runs, "run")}: ${last.message}`,
    );
    print(`Wrote ${this.#output} and ${this.#testPath}; run it with: ${runner} ${this.#testPath}`);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#subject?.[Symbol.asyncDispose]();
  }

  async #checkOutputs(): Promise<void> {
    await checkFolderOf(this.#output);
    if (!existsSync(this.#testPath) || (await Deno.readTextFile(this.#testPath)).startsWith(TEST_FILE_HEADER)) return;
    throw new InputError(`Cannot write ${this.#testPath}: a file of your own has that name; choose another with -o`);
  }

  async #measure(): Promise<void> {
    await using surface = await this.#subject!.open();
    this.surface = { width: surface.width, height: surface.height, carries: surface.carries ?? FEATURES };
  }

  #plan({ message }: Bug): TestPlan {
    const call = this.#call;
    const name = call.required(this.#target);
    const common = {
      path: this.#testPath,
      recording: this.#output,
      bug: message,
      setup: call.text("setup"),
      check: call.text("check"),
    };
    if (this.#target !== "brush") {
      const target = this.#target === "app"
        ? { app: name }
        : { url: name, isFile: existsSync(name) || existsSync(name.split(/[?#]/)[0]) };
      return { ...common, target, options: { ...driverOptions(call), pace: this.#pace } };
    }
    const settings = new Settings(call);
    const target = {
      brush: name,
      params: { ...settings.for(""), ...settings.for(name) },
      plugins: call.list("plugin"),
    };
    const { width, height } = this.surface;
    return { ...common, target, options: { width, height, seed: BRUSH_SEED, raw: call.has("raw") } };
  }
}
