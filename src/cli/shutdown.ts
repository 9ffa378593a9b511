// For the commands that run until they are stopped: their signals, and the files that they write at the end.
import { dirname } from "@std/path";
import { InputError } from "../input/errors.ts";
import type { Trace } from "../input/types.ts";
import type { Registry } from "../plugins/registry.ts";
import { writeRecording } from "../runtime/recordings.ts";
import { hintedFormat } from "../runtime/recordings/choose.ts";

/** Calls back on each signal that asks the process to end, until it is disposed of. */
export function onInterrupt(stop: () => void): Disposable {
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP"];
  for (const signal of signals) Deno.addSignalListener(signal, stop);
  return { [Symbol.dispose]: () => signals.forEach((signal) => Deno.removeSignalListener(signal, stop)) };
}

/** Refuses now what could not be written at the end, when the work would be lost. */
export async function checkOutputs(registry: Registry, picture?: string, record?: string): Promise<void> {
  for (const path of [picture, record].filter((path) => path !== undefined)) {
    const [folder, file] = await Promise.all([dirname(path), path].map((each) => Deno.stat(each).catch(() => null)));
    if (!folder?.isDirectory) throw new InputError(`Cannot write ${path}: its folder does not exist; create it first`);
    if (file?.isDirectory) throw new InputError(`Cannot write ${path}: it is a folder; name a file`);
  }
  if (record && !(await hintedFormat(registry, record))?.format.write) {
    throw new InputError(`Cannot write ${record}: no recording format writes that extension; end it in .jsonl`);
  }
}

/** Writes a recording, with its times counted from its first input. */
export function saveInputs(
  registry: Registry,
  path: string,
  trace: Trace,
  warn: (text: string) => void,
): Promise<void> {
  const inputs = trace.inputs.map((input) => ({ ...input, t: Number((input.t - trace.inputs[0].t).toFixed(3)) }));
  return writeRecording(registry, path, { ...trace, inputs }, { warn });
}
