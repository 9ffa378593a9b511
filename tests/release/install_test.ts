import { assertEquals, assertGreater, assertMatch } from "@std/assert";
import { dirname } from "@std/path";
import { readImage } from "nibhost";
import { fixture, ink, ROOT, run, tempFolder } from "../support/mod.ts";

const PACKAGE = JSON.parse(Deno.readTextFileSync(`${ROOT}/package.json`));

async function succeed(program, args, cwd, env) {
  const { code, stdout, stderr } = await run(program, args, { cwd, env });
  assertEquals(code, 0, `${program} ${args.join(" ")}:\n${stdout}${stderr}`);
  return stdout;
}

/** A copy of what is published, as a git repository, so that nothing can lean on the checkout. */
async function publish(folder) {
  await Deno.mkdir(folder.path("source"));
  await succeed("cp", ["-r", "package.json", "README.md", "LICENSE", ...PACKAGE.files, folder.path("source")], ROOT);
  const git = (...args) =>
    succeed("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], folder.path("source"));
  await git("init", "-q");
  await git("add", "-A");
  await git("commit", "-qm", "Publish");
  return folder.path("source");
}

async function npmInstall(folder, what) {
  await succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", what], folder.path("project"));
  await Deno.remove(folder.path("source"), { recursive: true });
  return folder.path("project/node_modules/.bin/nibhost");
}

const WAYS = {
  "npm, from a git URL": (folder, source) => npmInstall(folder, `git+file://${source}`),
  "npm, from a tarball": async (folder, source) => {
    const tarball = await succeed("npm", ["pack", "--silent", "--pack-destination", folder.root], source);
    return await npmInstall(folder, folder.path(tarball.trim()));
  },
  "deno install -g": async (folder, source) => {
    const flags = ["-g", "-A", "--root", folder.path("home"), "--config", "deno.json", "--name", "nibhost"];
    await succeed(Deno.execPath(), ["install", ...flags, "src/cli/main.ts"], source);
    return folder.path("home/bin/nibhost");
  },
};

for (const [way, install] of Object.entries(WAYS)) {
  Deno.test(`installed by ${way}, it scaffolds a brush, paints with it and passes its test, in any folder`, async () => {
    await using folder = await tempFolder({
      "project/package.json": "{}",
      "my work/a.dat": Deno.readFileSync(fixture("spiral.dat")),
    });
    const program = await install(folder, await publish(folder));
    const env = way.startsWith("deno") ? { PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}` } : {};
    const nibhost = (line) => succeed(program, line.split(" "), folder.path("my work"), env);

    assertEquals(await nibhost("--version"), `nibhost ${PACKAGE.version}\n`);
    await nibhost("new brush mine");
    for (const [out, flags] of [["a.png", ""], ["b.webp", " --sandbox"]]) {
      await nibhost(`render a.dat --plugin mine/mine.ts --brush mine -o ${out}${flags}`);
      assertGreater(ink(await readImage(folder.path(`my work/${out}`))), 10_000);
    }
    assertMatch(await nibhost("test mine"), /1 passed/);
    await succeed(Deno.execPath(), ["check", "."], folder.path("my work/mine"));
  });
}
