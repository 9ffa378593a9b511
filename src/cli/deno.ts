// What is needed to start another Deno process.
import { fromFileUrl } from "@std/path";

/** The path of the command's main module. */
export const MAIN: string = fromFileUrl(new URL("main.ts", import.meta.url));

/** The flags that give Deno nibhost's own config, whatever the working folder holds. */
export const CONFIG_FLAGS: readonly string[] = ["--config", fromFileUrl(new URL("../../deno.json", import.meta.url))];

/** Passes the signals that end a program on to a child, so that it is over before this process is. */
export function forwardSignals(child: Deno.ChildProcess): void {
  for (const signal of Deno.build.os === "windows" ? [] : ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    Deno.addSignalListener(signal, () => Promise.try(() => child.kill(signal)).catch(() => {}));
  }
}
