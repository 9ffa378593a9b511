// The build for npm uses calls.node.ts in place of this file.
export { denoCalls as calls } from "./deno_calls.ts";
