// What is needed to start another Deno process.
import { fromFileUrl } from "@std/path";

/** The path of the command's main module. */
export const MAIN: string = fromFileUrl(new URL("main.ts", import.meta.url));

/** The flags that give Deno nibhost's own config, whatever the working folder holds. */
export const CONFIG_FLAGS: readonly string[] = ["--config", fromFileUrl(new URL("../../deno.json", import.meta.url))];

/** Passes the signals that end a program on to a child, so that it is over before this process is. */
export function forwardSignals(child: Pick<Deno.ChildProcess, "kill">, os: string = Deno.build.os): void {
  // On Windows the console gives Ctrl+C to the child too, and `kill` would end it at once. So this process only waits.
  if (os === "windows") return Deno.addSignalListener("SIGINT", () => {});
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    Deno.addSignalListener(signal, () => Promise.try(() => child.kill(signal)).catch(() => {}));
  }
}
