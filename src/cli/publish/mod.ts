// `run SCRIPT -o sketch.html`: writes one file that draws a script in a browser, with no server and no network.
import { basename, dirname, extname, fromFileUrl, relative, resolve } from "@std/path";
import { EnvironmentError } from "../../environment/mod.ts";
import { askParent } from "../../environment/sandbox/parent.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import { InputError } from "../../input/errors.ts";
import { files } from "../../plugins/files.ts";
import { fullParam } from "../../plugins/params.ts";
import type { Seed } from "../../plugins/random.ts";
import type { Call } from "../command.ts";
import { ScriptRun } from "../jobs/script_run.ts";
import { OUTPUT_FLAGS } from "../jobs/output_file.ts";
import { checkWritable } from "../output.ts";
import { usersCode } from "../project/imports.ts";
import { seedOf } from "../settings.ts";
import { withStoredSettings } from "../stored/from.ts";
import { say, whileWriting } from "../terminal.ts";
import type { Bundle, Bundler, EntryModules, Survey } from "./bundle_types.ts";
import { FileEmbedder } from "./embedded_files.ts";
import { pageHtml } from "./html.ts";
import type { PageSettings, WorkerSettings } from "./page/types.ts";
import { Recorder } from "./recorder.ts";
import { findEntries, readNamedFiles, runTrial, type Trial, usedOf } from "./trial.ts";

/** The flags that only a picture, a video or a batch can follow. */
const NOT_FOR_PAGES = [
  ...Object.keys(OUTPUT_FLAGS).filter((flag) => !["output", "title", "fps"].includes(flag)),
  ...["seeds", "sweep", "shard", "time-lapse", "frame"],
];
/** The functions of nibhost that need files or a window. */
const NOT_IN_PAGES = /\b(openWindow|loadScript|writeImage|writeFilm|writeTrace)\b(?=[^;]*\}from"nibhost")/;
const MAX_CARRIED_BYTES = 64 * 2 ** 20;

/** Writes the page, and returns the exit code. @param chooseSeed Returns a seed if the command line has none. */
export async function publish(given: Call, chooseSeed: (call: Call) => Seed): Promise<number> {
  const output = given.required("output");
  const unsuited = NOT_FOR_PAGES.find((flag) => given.has(flag));
  if (unsuited) throw given.wrong(`--${unsuited} does not apply to a web page; leave it out, or write a picture`);
  checkWritable(output);
  await using bundler = await openBundler(given);
  const html = await makePage(given, chooseSeed, bundler);
  await whileWriting(() => writeFileSafely(output, html));
  return 0;
}

async function makePage(given: Call, chooseSeed: (call: Call) => Seed, bundler: Bundler): Promise<string> {
  const [path] = given.operands;
  using recorder = new Recorder();
  /** A lack is the cause of whatever else went wrong. */
  const refusing = async <T>(step: () => Promise<T>, isOwnError = false): Promise<T> => {
    try {
      return await step().finally(() => recorder.checkNoLack());
    } catch (error) {
      if (!(error instanceof InputError || error instanceof EnvironmentError) || !(isOwnError || recorder.hasLack)) {
        throw error;
      }
      throw new InputError(`Cannot publish ${path} as a page: ${error.message}`, { cause: error });
    }
  };

  // A page takes the same settings from a picture as a PNG would, apart from those for print.
  const stored = await withStoredSettings(given.with({ output: ["page.png"] }));
  const call = stored.with(Object.fromEntries(NOT_FOR_PAGES.map((flag) => [flag, false])));
  const run = await refusing(() => ScriptRun.load(call, seedOf(call) ?? chooseSeed(call)));
  const entries = await refusing(() => findEntries(run, recorder));
  // The code is looked at first, so that a script which cannot be published is not drawn.
  let survey = await refusing(() => surveyCode(bundler, { ...entries, discovered: [] }), true);
  recorder.drawing = true;
  const trial = await refusing(() => runTrial(run));
  entries.discovered = await usedOf(entries.discovered, trial, survey.code);
  if (entries.discovered.length) survey = await refusing(() => surveyCode(bundler, entries), true);
  const modules = [resolve(path), ...survey.located.filter((module) => files.kindOf(module))];
  await readNamedFiles(trial, survey.code, modules);
  recorder.drawing = false;

  const embedder = new FileEmbedder(recorder.files, modules, survey.code);
  const [page, worker] = settingsOf(run, trial, embedder, survey);
  const embedded = [...recorder.files.keys()];
  const bundle = await refusing((): Promise<Bundle> => {
    checkEmbedded(recorder.files);
    checkNoPrivatePath(survey.code + JSON.stringify([page, worker.host]), [
      ...modules.map((each) => dirname(each)),
      ...embedded,
    ]);
    const mentions = [
      survey.code,
      JSON.stringify([page.params, worker.host]),
      ...embedded.map((each) => basename(each)),
      ...trial.keys,
    ];
    return bundler.bundle({ entries, located: survey.located, mentions: mentions.join("\n") });
  }, true);
  const extras = [...entries.discovered.map((url) => fromFileUrl(url)), ...embedded].map(shortName).sort();
  if (extras.length) say(`the page carries ${extras.join(", ")}`);
  return pageHtml(page, { ...worker, scaledPictures: recorder.scaledPictures }, bundle);
}

async function surveyCode(bundler: Bundler, entries: EntryModules): Promise<Survey> {
  const survey = await bundler.survey(entries);
  const [lack] = NOT_IN_PAGES.exec(survey.code) ?? [];
  if (lack) {
    throw new InputError(`it uses ${lack}, which a page does not have; do without it, or write a picture instead`);
  }
  return survey;
}

function settingsOf(
  run: ScriptRun,
  trial: Trial,
  embedder: FileEmbedder,
  { located }: Survey,
): [PageSettings, Omit<WorkerSettings, "scaledPictures">] {
  const { call, script, seed, frames, fps } = run;
  const { width, height, scale, host, registry } = trial;
  const scriptName = basename(script.path);
  const name = basename(scriptName, extname(scriptName));
  const title = call.text("title") ?? script.title;
  const specs = Object.fromEntries(
    Object.entries(script.params ?? {}).map(([name, spec]) => {
      const full = fullParam(spec);
      return [name, { ...full, default: embedder.rewrite(full.default) }];
    }),
  );
  const params = embedder.rewriteAll(run.params);
  const accumulate = Boolean(script.accumulate);
  return [
    { version: 1, title: title || name, name, seed, specs, params, frames, fps, accumulate, width, height, scale },
    {
      ...{ scriptName, title, frames, fps },
      host: {
        ...host,
        filters: host.filters.map(([key, params = {}]) => [key, embedder.rewriteAll(params)]),
        brush: [embedder.rewrite(host.brush[0]), embedder.rewriteAll(host.brush[1] ?? {})],
        open: embedder.rewrite(host.open),
      },
      files: embedder.pack(located, registry),
    },
  ];
}

function checkEmbedded(contents: ReadonlyMap<string, Uint8Array>): void {
  const sizes = [...contents].map(([path, { length }]) => ({ path, length })).sort((a, b) => b.length - a.length);
  if (sizes.reduce((sum, { length }) => sum + length, 0) <= MAX_CARRIED_BYTES) return;
  const limit = `${MAX_CARRIED_BYTES / 2 ** 20} MB`;
  throw new InputError(
    `the files that it reads are past the limit of ${limit}; use a smaller ${shortName(sizes[0].path)}`,
  );
}

/** A whole path in the code would not work in the page, and would tell its visitors about this machine. */
function checkNoPrivatePath(text: string, paths: readonly string[]): void {
  const isIn = (path: string) =>
    new RegExp(`(["'\`]|file://)${RegExp.escape(JSON.stringify(path).slice(1, -1))}[\\\\/"'\`]`).test(text);
  const found = [...paths, resolve("."), files.variable("HOME") ?? "/"].find((path) =>
    dirname(path) !== path && isIn(path)
  );
  if (found) {
    throw new InputError(`it has the path ${found}, which a page does not have; write it relative to the script`);
  }
}

function shortName(path: string): string {
  const near = relative(resolve("."), path);
  return near.startsWith("..") ? path : near;
}

/** The sandbox cannot start esbuild, so there the parent bundles, by the sandbox's rules. */
async function openBundler(call: Call): Promise<Bundler & AsyncDisposable> {
  if (call.has("sandbox")) {
    const ask = (service: string, data: unknown) =>
      Promise.try(() =>
        JSON.parse(
          new TextDecoder().decode(askParent(service, { bytes: new TextEncoder().encode(JSON.stringify(data)) }).bytes),
        )
      );
    return {
      survey: (entries) => ask("survey", entries),
      bundle: (request) => ask("bundle", request),
      async [Symbol.asyncDispose]() {},
    };
  }
  const { PageBundler }: typeof import("./bundler.ts") = await import("./bundler.ts" as string);
  const { trustedRules }: typeof import("./import_rules.ts") = await import("./import_rules.ts" as string);
  return new PageBundler(trustedRules(usersCode(call)));
}
