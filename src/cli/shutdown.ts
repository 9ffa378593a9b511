// For the commands that run until they are stopped: their signals, and the files that they write at the end.
import { InputError } from "../input/errors.ts";
import type { Trace } from "../input/types.ts";
import type { Registry } from "../plugins/registry.ts";
import { hintedFormat } from "../runtime/recordings/choose.ts";
import { checkWritable } from "./output.ts";
import { say } from "./terminal.ts";
import { writeInParts } from "./write_in_parts.ts";

/** Calls back on each signal that asks the process to end, until it is disposed of. */
export function onInterrupt(stop: () => void): Disposable {
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP"];
  for (const signal of signals) Deno.addSignalListener(signal, stop);
  return { [Symbol.dispose]: () => signals.forEach((signal) => Deno.removeSignalListener(signal, stop)) };
}

/** Refuses now what could not be written at the end, when the work would be lost. */
export async function checkOutputs(registry: Registry, picture?: string, record?: string): Promise<void> {
  for (const path of [picture, record]) if (path !== undefined) checkWritable(path, true);
  if (record && !(await hintedFormat(registry, record))?.format.write) {
    throw new InputError(`Cannot write ${record}: no recording format writes that extension; end it in .jsonl`);
  }
}

/**
 * Writes a recording, with its times counted from its first input, and returns whether it did.
 *
 * @param isBlank Whether it has nothing worth keeping. Then it does not take the place of a file.
 */
export async function saveInputs(registry: Registry, path: string, trace: Trace, isBlank: boolean): Promise<boolean> {
  if (isBlank && await Deno.stat(path).then(({ isFile, size }) => isFile && size > 0, () => false)) {
    say(`nothing was drawn, so ${path} is left as it was`);
    return false;
  }
  if (isBlank) say(`nothing was drawn, so ${path} is an empty recording`);
  const inputs = trace.inputs.map((input) => ({ ...input, t: Number((input.t - trace.inputs[0].t).toFixed(3)) }));
  await writeInParts(registry, path, { ...trace, inputs }, say);
  return true;
}
