import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { fixture, ROOT, run } from "../support/mod.ts";

const NOBODY = 65534;

/** Drives the spiral from a copy of the project in `folder`, as anyone but root. Gives the screenshot's path. */
export async function driveWithoutRoot(folder, ...args) {
  const [uid, gid] = Deno.uid() === 0 ? [NOBODY, NOBODY] : [Deno.uid(), Deno.gid()];
  // Root's own copies of Deno, its cache and the project may be closed to others.
  const { npmCache } = JSON.parse((await run(Deno.execPath(), ["info", "--json"])).stdout);
  const project = ["deno.json", "deno.lock", "mod.ts", "src", "plugins", "std"].map((name) => join(ROOT, name));
  await Deno.mkdir(folder.path("cache"));
  await run("cp", ["-r", ...project, fixture("spiral.dat"), folder.root]);
  for (const [from, to] of [[Deno.execPath(), folder.path("deno")], [npmCache, folder.path("cache/npm")]]) {
    if ((await run("cp", ["-rl", from, to])).code) await run("cp", ["-rTf", from, to]);
  }
  for (const name of ["", "cache", "deno.lock"]) await Deno.chown(folder.path(name), uid, gid);
  const drive = ["drive", "spiral.dat", "--fit=none", "--fast", ...args, "--screenshot", "shot.png"];
  const { code, stderr } = await run(folder.path("deno"), ["run", "-A", "--cached-only", "src/cli/main.ts", ...drive], {
    uid,
    gid,
    cwd: folder.root,
    clearEnv: true,
    env: { PATH: "/usr/bin:/bin", HOME: folder.root, DENO_DIR: folder.path("cache"), DENO_NO_UPDATE_CHECK: "1" },
  });
  assertEquals(code, 0, stderr);
  assertEquals((await Deno.stat(folder.path("shot.png"))).uid, uid);
  return folder.path("shot.png");
}
