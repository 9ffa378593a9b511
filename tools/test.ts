/** Runs every test, then the examples in the doc comments. Arguments go to `deno test` instead. */
import { fromFileUrl, join } from "@std/path";
import { isInstalled, provide } from "./system_packages.ts";

const ROOT = fromFileUrl(new URL("..", import.meta.url));
/** Many tests wait for a pen that moves in real time, or for a program, so one more file runs than there are cores. */
const JOBS = Deno.env.get("DENO_JOBS") ?? String(navigator.hardwareConcurrency + 1);
const totals = { passed: 0, failed: 0, skipped: 0 };
const scratch = await Deno.makeTempDir({ prefix: "nibhost-test-" });

async function denoTest(args: string[], cwd: string): Promise<void> {
  const report = join(scratch, `${crypto.randomUUID()}.xml`);
  const { success } = await new Deno.Command(Deno.execPath(), {
    args: [
      "test",
      "-A",
      "--no-check",
      "--parallel",
      "--config",
      join(ROOT, "deno.json"),
      "--junit-path",
      report,
      ...args,
    ],
    cwd,
    // Deno must not go online for its news, and the developer's own plugins must not take the bundled ones' keys.
    env: {
      DENO_JOBS: JOBS,
      DENO_NO_UPDATE_CHECK: "1",
      NIBHOST_PLUGIN_PATH: "",
      NIBHOST_TEST_PACKAGE: join(scratch, "package"),
      ...isInstalled("browser") && { PATH: `${join(ROOT, "tests/support/bin")}:${Deno.env.get("PATH")}` },
      XDG_CONFIG_HOME: join(scratch, "config"),
      XDG_STATE_HOME: join(scratch, "state"),
    },
  }).spawn().status;
  const xml = await Deno.readTextFile(report).catch(() => "");
  const count = (tag: RegExp) => xml.match(tag)?.length ?? 0;
  const failed = count(/<(failure|error)\b/g);
  const skipped = count(/<skipped\b/g);
  totals.passed += count(/<testcase\b/g) - failed - skipped;
  totals.failed += failed || (success ? 0 : 1);
  totals.skipped += skipped;
}

try {
  await provide();
  if (!Deno.env.get("NIBHOST_CORPUS")) console.log("NIBHOST_CORPUS is not set: the tests of public recordings skip.\n");
  await denoTest(Deno.args.length ? Deno.args : ["tests"], ROOT);
  if (!Deno.args.length) {
    // The examples run in a folder of their own, so that they can save files by plain names.
    const folder = join(scratch, "examples-run-here");
    await Deno.mkdir(folder);
    for (const name of ["examples", "scripts", "tests"]) await Deno.symlink(join(ROOT, name), join(folder, name));
    await denoTest(
      ["--doc", ...["mod.ts", "src", "plugins"].map((path) => join(ROOT, path))],
      folder,
    );
  }
} finally {
  await Deno.remove(scratch, { recursive: true });
}
console.log(`${totals.passed} passed, ${totals.failed} failed${totals.skipped ? `, ${totals.skipped} skipped` : ""}`);
Deno.exit(totals.failed || !totals.passed ? 1 : 0);
