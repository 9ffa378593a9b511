import { assertEquals, assertMatch } from "@std/assert";
import { ProcessScope } from "../../src/environment/system/process_scope.ts";
import { assertFailed, CONFIG, MAIN, nibhost, run, tempFolder } from "../support/mod.ts";
import { exitOf } from "../live/helpers.ts";
import { RAYS, script } from "./helpers.ts";

const DENO = ["run", "-A", "-q", "--config", CONFIG];

/** Starts `run a.ts` with more words, in a folder of its own. */
async function start(text, words, wrapper = []) {
  const held = new AsyncDisposableStack();
  const folder = held.use(await tempFolder({ "a.ts": text }));
  const [program, ...args] = [...wrapper, Deno.execPath(), ...DENO, MAIN, "run", "a.ts", "--seed=1", ...words];
  const child = await held.use(new ProcessScope()).spawn(program, args, { cwd: folder.root });
  const says = (pattern) =>
    Promise.race([child.wrote(pattern), child.ended]).then(() => assertMatch(child.output, pattern));
  return { folder, child, says, [Symbol.asyncDispose]: () => held.disposeAsync() };
}

/** A script whose save gets half way through its file, and then waits until there is a file called `go`. */
const STALLS = script(
  "size: [9, 9],",
  `const { environment } = await import("${new URL("../../src/environment/mod.ts", import.meta.url)}");
  async function* pieces() {
    yield new Uint8Array(1);
    console.error("writing");
    while (!await Deno.stat("go").catch(() => false)) await new Promise((resolve) => setTimeout(resolve, 10));
  }
  host.save = (path) => environment.files.write(path, pieces());`,
);

Deno.test("a batch writes every file though nobody reads its output or its notices any more", async () => {
  await using folder = await tempFolder({ "a.ts": RAYS });
  const pipeline = `set -o pipefail; "$@" run a.ts --seeds 1..6 --plotter -o a.svg 2>&1 | head -c 1`;
  const { code } = await run("bash", ["-c", pipeline, "bash", Deno.execPath(), ...DENO, MAIN], { cwd: folder.root });
  assertEquals([code, folder.names().length], [0, 8]);
});

Deno.test("SIGHUP in the middle of a write leaves no file, and under nohup changes nothing", async () => {
  await using ended = await start(STALLS, ["-o", "a.png"], ["env", "--default-signal=HUP"]);
  await using kept = await start(STALLS, ["-o", "a.png"], ["nohup"]);
  for (const { child, says, folder } of [ended, kept]) {
    await says(/writing/);
    assertMatch(folder.names()[0], /\.tmp$/);
    Deno.kill(child.pid, "SIGHUP");
  }
  assertEquals([await exitOf(ended.child), ended.folder.names()], [129, ["a.ts"]]);
  await Deno.writeTextFile(kept.folder.path("go"), "");
  assertEquals([await exitOf(kept.child), kept.folder.names()], [0, ["a.png", "a.ts", "go"]]);
});

Deno.test("a job that never yields shows a sign of life, and Ctrl+C ends it even while it prepares a save", async () => {
  const blocks = "host.save = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);";
  await using job = await start(script("size: [9, 9],", blocks), ["--plotter", "-o", "a.svg"]);
  await job.says(/still working after \d+ s/);
  Deno.kill(job.child.pid, "SIGINT");
  assertEquals([await exitOf(job.child), job.folder.names()], [130, ["a.ts"]]);
});

Deno.test("an output that cannot be written is refused before the script draws", async () => {
  await using folder = await tempFolder({
    "a.ts": script(`params: { note: "" },`, `throw new Error("it drew");`),
    "taken.png/.keep": "",
  });
  const cases = [
    ["--size 17000x10 -o a.webp", "16383"],
    ["-o taken.png", "it is a folder"],
    [`--param note=${"x".repeat(60_000)} -o a.png`, "60,000 bytes"],
  ];
  for (const [words, part] of cases) {
    const result = await nibhost(`run a.ts --seed 1 ${words}`.split(" "), { cwd: folder.root });
    assertFailed(result, 2, part);
  }
});
