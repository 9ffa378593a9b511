import { defaultEnvironment } from "./default.ts";
import type { Environment } from "./types.ts";

export { EnvironmentError } from "./errors.ts";
export { describeFileError, fileErrorKind } from "./file_errors.ts";
export type * from "./types.ts";

/** The place that this process runs in. */
export let environment: Environment = defaultEnvironment;

/** Replaces the environment. The sandbox does so before any job starts. */
export function setEnvironment(replacement: Environment): void {
  environment = replacement;
}
