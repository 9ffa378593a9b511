import type { Flag } from "../command.ts";

/** The commands that can run in a child process, under a watch. */
export const SUPERVISED: readonly string[] = ["render", "run", "preview", "check"];

/** The limits of a sandboxed job where the flags give none. */
export const SANDBOX_LIMITS = { timeout: 600, memory: 2048 };

/** The flags that ask for that. */
export const SUPERVISOR_FLAGS: Record<string, Flag> = {
  sandbox: { help: "Let plugins and scripts read only their own folder and the job's inputs, and do nothing else" },
  timeout: { value: "SECONDS", help: `End the job after this long (${SANDBOX_LIMITS.timeout} under --sandbox)` },
  memory: { value: "MB", help: `End the job if it holds more than this (${SANDBOX_LIMITS.memory} under --sandbox)` },
};
