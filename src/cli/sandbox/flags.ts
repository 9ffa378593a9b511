import type { Flag } from "../command.ts";

/** The commands that can run in a child process, which a supervisor limits and can end. */
export const SUPERVISED_COMMANDS: readonly string[] = ["render", "run", "preview", "check"];

/** The default limits of a sandboxed job. */
export const SANDBOX_LIMITS = { timeout: 600, memory: 2048 };

/** The flags that make a command run under a supervisor. */
export const SUPERVISOR_FLAGS: Record<string, Flag> = {
  sandbox: { help: "Run plugins and scripts with no permission except to read their own folder and the job's inputs" },
  timeout: {
    value: "SECONDS",
    help: `Stop the job after this long (default: ${SANDBOX_LIMITS.timeout} under --sandbox)`,
  },
  memory: {
    value: "MB",
    help: `Stop the job if it uses more memory (default: ${SANDBOX_LIMITS.memory} under --sandbox)`,
  },
};
