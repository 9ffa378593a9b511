import type { Seed } from "../../plugins/random.ts";
import type { Image } from "../../render/image.ts";
import { joinWords } from "../drivers/words.ts";
import { toPng } from "../pictures/png.ts";
import { Html, html } from "./html.ts";
import { STYLE } from "./report_style.ts";
import { CLEAN, type Trial } from "./run.ts";

/** All that a report tells. */
export interface StressRun {
  /** What was under stress. */
  subject: string;
  /** The words of the command that repeats the run, without its seed and its faults. */
  command: readonly string[];
  /** The faults that were asked for, if not all were. */
  only?: readonly string[];
  seed: Seed;
  trials: readonly Trial[];
}

const VERDICTS = ["failed", "passed", "not carried"] as const;

/** How many trials had each verdict, in words. */
export function tally(trials: readonly Trial[]): string {
  return VERDICTS.map((verdict) => `${trials.filter((trial) => trial.verdict === verdict).length} ${verdict}`).join(
    ", ",
  );
}

/** The report: one page that loads nothing and runs nothing, with the failures first. */
export function report(run: StressRun): string {
  const trials = VERDICTS.flatMap((verdict) => run.trials.filter((trial) => trial.verdict === verdict));
  // deno-fmt-ignore
  const rows = trials.map((trial) =>
    html`<tr><td><a href="#${trial.fault.name}">${trial.fault.name}</a><td>${badge(trial)}<td>${trial.reason}\n`
  );
  // deno-fmt-ignore
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Pen faults: ${run.subject}</title>
<style>${new Html(STYLE)}</style>
<h1>Pen faults: ${tally(trials)}</h1>
<p>${run.subject}</p>
<p class="faint">Seed ${run.seed}. Each fault is put into the same two strokes, and played into a fresh start.</p>
<pre>${joinWords([...run.command, "--seed", String(run.seed), ...run.only?.flatMap((name) => ["--fault", name]) ?? []])}</pre>
<table><tr><th>Fault<th>Verdict<th>Why
${rows}</table>
${trials.map((trial) => section(trial, run))}
</html>
`.markup;
}

function section(trial: Trial, { command, seed }: StressRun): Html {
  const { fault, verdict, reason, advice, output, pictures } = trial;
  const key = html`
    <span class="extra">■</span>&nbsp;extra ink, <span class="missing">■</span>&nbsp;missing ink, <span
      class="changed">■</span>&nbsp;other change
  `;
  // deno-fmt-ignore
  return html`<section id="${fault.name}" class="${classOf(trial)}">
<h2>${fault.name}: ${badge(trial)}</h2>
<p class="faint">${fault.help}</p>
<p>${reason[0].toUpperCase()}${reason.slice(1)}. ${verdict === "failed" && advice}</p>
${pictures && html`<div class="pictures">
${figure(pictures.clean, "Clean")}${pictures.faulty && figure(pictures.faulty, "With the fault")}${figure(pictures.difference, "Difference", key)}
</div>`}
${verdict !== "not carried" && html`<pre>${joinWords([...command, "--seed", String(seed), ...fault === CLEAN ? [] : ["--fault", fault.name]])}</pre>`}
${output.trim() && html`<details ${verdict === "failed" && "open"}><summary>Its output</summary><pre>${output}</pre></details>`}
</section>
`;
}

function figure(image: Image, name: string, key?: Html): Html {
  const source = `data:image/png;base64,${toPng(image).toBase64()}`;
  // deno-fmt-ignore
  return html`<figure><img alt="${name}" src="${source}"><figcaption>${name}${key && [": ", key]}</figcaption></figure>`;
}

function badge(trial: Trial): Html {
  // deno-fmt-ignore
  return html`<span class="verdict ${classOf(trial)}">${trial.verdict}</span>`;
}

function classOf({ verdict }: Trial): string {
  return verdict.replace(" ", "-");
}
