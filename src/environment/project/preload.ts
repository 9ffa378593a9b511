// `nibhost test` runs this before each test file that imports from node_modules.
import { resolveImportsWith } from "./hooks.ts";
import { projectResolver } from "./resolve.ts";

await resolveImportsWith(projectResolver, ["nibhost", "nibhost/plugin", "nibhost/testing"]);
