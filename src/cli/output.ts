import type { Host, PluginError } from "../../mod.ts";
import { environment } from "../environment/mod.ts";
import { abandonWrites } from "../environment/system/safe_write.ts";
import { MarkLimitError } from "../render/errors.ts";
import type { Call } from "./command.ts";
import { say, whileWriting } from "./terminal.ts";

/** Reports a plugin's failure. A job continues unless it has passed a limit; a window always continues. */
export function reportFailure(call: Call, { message, cause }: PluginError): void {
  say(message);
  if (call.has("debug")) console.error(cause);
  if (!(cause instanceof MarkLimitError) || call.name === "live") return;
  abandonWrites();
  Deno.exit(2);
}

/**
 * Saves a job's picture, and gives the exit code. If a plugin failed, the picture is still of use in finding out why,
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

/** Returns the host, or throws if a plugin has failed on it, so that no film with a bad frame is written. */
export function withoutErrors(host: Host, path: string): Host {
  if (host.errors.length) throw new Error(`${path} is not written, because a plugin failed`);
  return host;
}
