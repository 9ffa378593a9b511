import { dirname } from "@std/path";
import type { Host, PluginError } from "../../mod.ts";
import { attempt } from "../environment/errors.ts";
import { describeFileError, systemMessage } from "../environment/file_errors.ts";
import { environment, EnvironmentError } from "../environment/mod.ts";
import { abandonWrites, temporaryFor } from "../environment/system/safe_write.ts";
import { outputFormat } from "../export/formats.ts";
import { InputError } from "../input/errors.ts";
import { messageOf, userLocation } from "../plugins/errors.ts";
import { MarkLimitError, RenderError } from "../render/errors.ts";
import type { Call } from "./command.ts";
import { say, whileWriting } from "./terminal.ts";

const OWNER_MAY_WRITE = 0o200;

/** Reports a plugin's failure. A job continues unless it has passed a limit; a window always continues. */
export function reportFailure(call: Call, { message, cause }: PluginError): void {
  say(message);
  if (call.has("debug")) console.error(cause);
  if (!(cause instanceof MarkLimitError) || call.name === "live") return;
  abandonWrites();
  Deno.exit(2);
}

/**
 * Saves a job's picture, and returns the exit code. If a plugin failed, the picture is still of use in finding out why,
 * so it is saved; but it never takes the place of a file.
 */
export async function saveResult(
  host: Host,
  path: string,
  save: () => Promise<void> = () => host.save(path),
): Promise<number> {
  await host.settle();
  const failed = host.errors.length > 0;
  if (failed && environment.files.outputExists(path)) {
    say(`${path} is left as it was, because a plugin failed`);
  } else {
    await whileWriting(save);
  }
  return failed ? 1 : 0;
}

/** Returns the host, or throws if a plugin has failed on it, so that no video with a bad frame is written. */
export function withoutErrors(host: Host, path: string): Host {
  if (host.errors.length) throw new Error(`${path} is not written, because a plugin failed`);
  return host;
}

/** Throws if the format of a path cannot hold a picture as large as a host's. Call it before painting. */
export function checkPictureFits({ width, height, bleed, scale }: Host, path: string): void {
  const [columns, rows] = [width, height].map((side) => Math.round(side * scale) + 2 * Math.round(bleed * scale));
  outputFormat(path, undefined, { width: columns, height: rows });
}

/**
 * Throws if a file could not be written.
 *
 * @param thorough Whether to write a byte beside the file even in the user's own folder, which finds a full disk.
 */
export function checkWritable(path: string, thorough = false): void {
  // Under --sandbox the parent process has checked it.
  if (Deno.permissions.querySync({ name: "write" }).state !== "granted") return;
  const refuse = (cause: string) => new InputError(`Cannot write ${path}: ${cause}`);
  const [folder, file] = [dirname(path), path].map(statIfThere);
  if (!folder?.isDirectory) throw refuse("its folder does not exist; create it first");
  if (file?.isDirectory) throw refuse("it is a folder; name a file");
  const isOwnFolder = folder.uid === Deno.uid() && Boolean((folder.mode ?? 0) & OWNER_MAY_WRITE);
  if ((file && !file.isFile) || (isOwnFolder && !thorough)) return;
  const trial = temporaryFor(path);
  try {
    Deno.writeFileSync(trial, Uint8Array.of(0), { createNew: true });
  } catch (error) {
    throw refuse(`${systemMessage(error)?.toLowerCase() ?? describeFileError(error)}; choose another folder`);
  } finally {
    if (statIfThere(trial)) Deno.removeSync(trial);
  }
}

function statIfThere(path: string): Deno.FileInfo | undefined {
  return attempt(() => Deno.statSync(path));
}

/** Whether an error is nibhost's refusal of a wrong call, bad input or a limit. */
export function isRefusal(error: unknown): error is Error {
  return error instanceof InputError || error instanceof RenderError || error instanceof EnvironmentError;
}

/** An error's message, with the place in the user's code if it came from there. */
export function describeFailure(error: unknown): string {
  if (isRefusal(error)) return error.message;
  const location = error instanceof Error && error.name !== "PluginError" ? userLocation(error.stack) : undefined;
  return `${messageOf(error)}${location ? ` (at ${location})` : ""}`;
}
