// What must differ on Windows, run here with the platform's name changed.
import { assertEquals, assertMatch, assertNotMatch, assertThrows } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { Child, signalGroup } from "../../src/environment/system/child.ts";
import { findProgram } from "../../src/environment/system/programs.ts";
import { eventually } from "../live/helpers.ts";
import { CONFIG, ROOT, run, tempFolder } from "../support/mod.ts";

Deno.test("a process is stopped by its own id on Windows, which refuses that of a group", () => {
  const signalled = [];
  for (const os of ["windows", "linux"]) signalGroup(4321, "SIGTERM", { os, kill: (pid) => signalled.push(pid) });
  assertEquals(signalled, [4321, -4321]);
});

Deno.test({
  name: "on Windows, a command that has started another Deno outlasts Ctrl+C and does not kill it",
  ignore: Deno.build.os === "windows",
  async fn() {
    await using folder = await tempFolder({
      "parent.ts": `import { forwardSignals } from "${toFileUrl(join(ROOT, "src/cli/deno.ts"))}";
        forwardSignals({ kill: () => console.log("killed") }, "windows");
        Deno.kill(Deno.pid, "SIGINT");
        setTimeout(() => console.log("waited"), 200);`,
    });
    const { code, stdout } = await run(Deno.execPath(), ["run", "-A", "--config", CONFIG, folder.path("parent.ts")]);
    assertEquals([code, stdout], [0, "waited\n"]);
  },
});

Deno.test({
  name: "on Windows, --watch ends a stuck run when the script is saved",
  ignore: Deno.build.os !== "linux",
  async fn() {
    const script = (body) => `export default { size: [9, 9], async draw() { ${body} } };`;
    await using folder = await tempFolder({
      "a.ts": script("console.log(`pid ${Deno.pid}.`); await new Promise((end) => setTimeout(end, 60_000));"),
      "parent.ts": `import { watch } from "${toFileUrl(join(ROOT, "src/cli/jobs/watch.ts"))}";
        import { calls } from "${toFileUrl(join(ROOT, "src/environment/system/calls.ts"))}";
        const { kill } = Deno;
        Object.defineProperty(calls, "os", { value: "windows" });
        Deno.kill = (pid, signal) => pid > 0 ? kill(pid, signal) : console.log("Windows refuses a group");
        await watch(["run", "a.ts", "--seed=1", "-o", "a.png"], [await Deno.realPath("a.ts")]);`,
    });
    await using process = new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", "--config", CONFIG, "parent.ts"],
      ...{ cwd: folder.root, stdout: "piped", stderr: "piped" },
    }).spawn();
    const parent = new Child(process);
    await Promise.race([parent.wrote(/pid \d+\.|failed/), parent.ended]);
    assertMatch(parent.output, /pid \d+\./);
    await Deno.writeTextFile(folder.path("a.ts"), script(""));
    await Promise.race([parent.wrote(/watching for changes/), parent.ended]);
    assertMatch(parent.output, /done in/);
    assertNotMatch(parent.output, /refuses/);
    const stuck = Number(/pid (\d+)/.exec(parent.output)[1]);
    await eventually(() => assertThrows(() => Deno.statSync(`/proc/${stuck}`)));
    process.kill();
    await parent.ended;
  },
});

/** It stands in for Deno, and ends when it has had a signal or its input has closed. */
const FAKE_DENO = `#!/bin/sh
trap 'echo signalled; exit 0' INT
echo started
read -r line
echo saved`;

for (const [platform, expected] of [["win32", "saved"], ["linux", "signalled"]]) {
  Deno.test({
    name: `on ${platform}, the launcher outlasts Ctrl+C and Deno is ${
      expected === "saved" ? "left to save" : expected
    }`,
    ignore: Deno.build.os === "windows" || !findProgram("node"),
    async fn() {
      await using folder = await tempFolder({
        "deno": FAKE_DENO,
        "nibhost.mjs": await Deno.readTextFile(join(ROOT, "bin/nibhost.js")),
        "platform.cjs": `Object.defineProperty(process, "platform", { value: "${platform}" });
          const sayWhen = (text) => setImmediate(() => console.log(text));
          process.on("SIGINT", () => sayWhen("interrupted"));
          process.on("newListener", (name) => name === "SIGHUP" && sayWhen("listening"));`,
      });
      await Deno.chmod(folder.path("deno"), 0o755);
      const process = new Deno.Command(findProgram("node"), {
        args: ["--require", folder.path("platform.cjs"), folder.path("nibhost.mjs")],
        env: { PATH: folder.root },
        clearEnv: true,
        ...{ stdin: "piped", stdout: "piped", stderr: "piped" },
      }).spawn();
      const launcher = new Child(process);
      const says = (pattern) => Promise.race([launcher.wrote(pattern), launcher.ended]);
      await says(/(?=[^]*started)(?=[^]*listening)/);
      process.kill("SIGINT");
      await says(/interrupted/);
      await process.stdin.close();
      assertEquals((await launcher.ended).code, 0, launcher.output);
      assertEquals(launcher.output.match(/saved|signalled/g), [expected]);
    },
  });
}
