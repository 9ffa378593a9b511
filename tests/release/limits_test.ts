import { assert, assertEquals } from "@std/assert";
import { assertFailed, CONFIG, fixture, MAIN, nibhost, run, tempFolder } from "../support/mod.ts";

const SPIRAL = fixture("spiral.dat");
const gzip = (bytes) => new Response(new Blob([bytes]).stream().pipeThrough(new CompressionStream("gzip"))).bytes();

Deno.test("what is past a limit is refused by name, under a cap on memory", async () => {
  const [head, spaces] = [await gzip("<xournal>"), await gzip(" ".repeat(10 * 2 ** 20))];
  await using folder = await tempFolder({
    "bomb.xopp": await new Blob([head, ...Array(60).fill(spaces)]).bytes(),
    "deep.inkml": `<ink xmlns="http://www.w3.org/2003/InkML">${"<traceGroup>".repeat(50_000)}`,
    "deep.json": `[{"type":"pointerdown","pointerType":"pen","clientX":1,"clientY":1,"x":${"[".repeat(50_000)}`,
  });
  const cases = [[["bomb.xopp"], "256 MB"], [["deep.inkml"], "64"], [["deep.json"], "64"], [[
    SPIRAL,
    "--size",
    "99999x99999",
  ], "32,768"]];
  for (const [args, limit] of cases) {
    assertFailed(
      await nibhost(["render", ...args, "--memory", "800", "--timeout", "60", "-o", "a.png"], { cwd: folder.root }),
      2,
      limit,
    );
  }
});

Deno.test("a disk that fills, or a pipe that closes, leaves no part of a file and no stack", async () => {
  await using folder = await tempFolder({ "a.png": "precious" });
  const shell = (script) =>
    run("bash", ["-c", script, "bash", Deno.execPath(), "run", "-A", "-q", "--config", CONFIG, MAIN], {
      cwd: folder.root,
    });
  await Deno.symlink("/dev/full", folder.path("full.png"));
  assertFailed(
    await nibhost(["render", SPIRAL, "-o", "full.png"], { cwd: folder.root }),
    1,
    "full.png",
    "no space left",
  );
  // A limit on the size of files makes a write fail part way, as a full disk does.
  const cut = await shell(`trap '' XFSZ; ulimit -f 8; "$@" render '${SPIRAL}' --scale 4 -o a.png`);
  assertFailed(cut, 1, "Cannot write a.png");
  const big = `render '${SPIRAL}' --scale 2 --brush charcoal --set size=60 --tile-memory 1 -o b.png`;
  const spilled = await shell(`trap '' XFSZ; ulimit -f 100; TMPDIR=. "$@" ${big}`);
  assertFailed(spilled, 2, "nibhost: The picture needs more than its tile memory of 1 MB", "file too large");
  assertEquals([folder.names(), Deno.readTextFileSync(folder.path("a.png"))], [["a.png", "full.png"], "precious"]);

  assertEquals(await shell(`"$@" plugins --json | head -c 1`), { code: 0, stdout: "[", stderr: "" });
  assertFailed(await shell(`"$@" plugins > /dev/full`), 1, "o space left");
});

Deno.test("Ctrl-C in the middle of a write leaves the old file, and no other", async () => {
  for (const flags of [[], ["--sandbox"], ["--timeout", "100"]]) {
    await using folder = await tempFolder({ "a.png": "precious" });
    const watcher = Deno.watchFs(folder.root);
    const args = [
      "run",
      "-A",
      "-q",
      "--config",
      CONFIG,
      MAIN,
      "render",
      SPIRAL,
      "--size",
      "16000x16000",
      "-o",
      "a.png",
      ...flags,
    ];
    const child = new Deno.Command(Deno.execPath(), { args, cwd: folder.root, stderr: "piped" }).spawn();
    for await (const { paths } of watcher) if (paths[0].endsWith(".tmp")) break;
    child.kill("SIGINT");
    const { code, stderr } = await child.output();
    assertEquals(
      [code, folder.names(), Deno.readTextFileSync(folder.path("a.png"))],
      [130, ["a.png"], "precious"],
      `${flags}`,
    );
    assert(!/\n\s+at /.test(new TextDecoder().decode(stderr)));
  }
});

Deno.test("a film that is ended at its timeout leaves the old file, and no other", async () => {
  const script = `import { defineScript } from "nibhost";
    export default defineScript({ size: [40, 40], frames: 9, draw({ frame }) { while (frame === 5); } });`;
  await using folder = await tempFolder({ "a.gif": "precious", "stuck.ts": script });
  assertFailed(
    await nibhost(["run", "stuck.ts", "--seed=1", "--timeout=3", "-o", "a.gif"], { cwd: folder.root }),
    1,
    "3 s",
  );
  assertEquals([folder.names(), Deno.readTextFileSync(folder.path("a.gif"))], [["a.gif", "stuck.ts"], "precious"]);
});
