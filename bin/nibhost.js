#!/usr/bin/env node
// Starts the command from an npm installation, on the Deno that npm installed beside it.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);
const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Deno itself if it can be found, since its package's launcher passes no signal on. Failing both, the PATH's. */
function findDeno() {
  const locate = (name) => require.resolve.paths(name).map((folder) => join(folder, name)).find(existsSync);
  const launcher = locate("deno/bin.cjs");
  if (!launcher) return ["deno"];
  const { platform, arch } = process;
  const name = platform === "win32" ? "deno.exe" : "deno";
  const program = [
    join(dirname(launcher), name),
    locate(`@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}/${name}`),
  ]
    .find((path) => path && existsSync(path));
  return program ? [program] : [process.execPath, launcher];
}

const [program, ...before] = findDeno();
const args = [
  ...before,
  "run",
  "-A",
  "-q",
  "--frozen",
  "--config",
  own("deno.json"),
  own("src/cli/main.ts"),
  ...process.argv.slice(2),
];
const child = spawn(program, args, { stdio: "inherit" });
// On Windows the console gives Ctrl+C to Deno too, and `kill` would end it at once, before it has saved.
const forward = (signal) => process.platform !== "win32" && child.kill(signal);
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => forward(signal));
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
child.on("error", () => {
  console.error("nibhost: cannot find Deno; run npm install deno@2.9.6 where nibhost is installed");
  process.exit(1);
});
