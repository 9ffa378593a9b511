import { html } from "./html.ts";
import type { Trial } from "./run.ts";

/** The trials as JUnit XML. A fault that is not carried counts as skipped. */
export function junit(subject: string, trials: readonly Trial[]): string {
  const count = (wanted: Trial["verdict"]) => trials.filter(({ verdict }) => verdict === wanted).length;
  // deno-fmt-ignore
  const cases = trials.map(({ fault, verdict, reason, advice, output }) =>
    html`<testcase classname="pen faults" name="${fault.name}">${
      verdict === "failed" && html`<failure message="${reason}">${advice}</failure>`}${
      verdict === "not carried" && html`<skipped message="${reason}"/>`}${
      output.trim() && html`<system-out>${output}</system-out>`}</testcase>\n`
  );
  // deno-fmt-ignore
  const { markup } = html`<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
<testsuite name="${subject}" tests="${trials.length}" failures="${count("failed")}" skipped="${count("not carried")}">
${cases}</testsuite>
</testsuites>
`;
  // XML has no way to write these characters.
  return markup.toWellFormed().replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, "\ufffd");
}
