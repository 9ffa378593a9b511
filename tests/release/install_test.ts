import { assertEquals, assertGreater, assertMatch } from "@std/assert";
import { dirname } from "@std/path";
import { readImage } from "nibhost";
import { installation, repository, succeed } from "../package/support.ts";
import { unpacked } from "../publish/support.ts";
import { fixture, ink, LONG, ROOT, tempFolder, testWith } from "../support/mod.ts";

const PACKAGE = JSON.parse(Deno.readTextFileSync(`${ROOT}/package.json`));

const WAYS = {
  "npm, from a tarball": async () => `${await installation("tarball")}/node_modules/.bin/nibhost`,
  "deno install -g": async (folder) => {
    await succeed("git", ["clone", "-q", await repository(), "source"], folder.root);
    const flags = ["-g", "-A", "--root", folder.path("home"), "--config", "deno.json", "--name", "nibhost"];
    await succeed(Deno.execPath(), ["install", ...flags, "src/cli/main.ts"], folder.path("source"));
    return folder.path("home/bin/nibhost");
  },
};

testWith("git", "npm installs the same files from a git URL as from a tarball, and the command runs", async () => {
  const [fromGit, fromTarball] = [await installation("git"), await installation("tarball")];
  // The manual may have been edited between the two builds.
  const flags = ["-rq", "-x", "docs", "-x", "README.md", "-x", "node_modules"];
  await succeed("diff", [...flags, `${fromGit}/node_modules/nibhost`, `${fromTarball}/node_modules/nibhost`]);
  const program = `${fromGit}/node_modules/.bin/nibhost`;
  await succeed(program, ["render", fixture("spiral.dat"), "-o", "a.webp"], fromGit);
  assertGreater(ink(await readImage(`${fromGit}/a.webp`)), 1000);
});

for (const [way, install] of Object.entries(WAYS)) {
  testWith(
    "git",
    `installed by ${way}, it scaffolds a brush, paints with it and passes its test, in any folder`,
    async () => {
      await using folder = await tempFolder({
        "my work/a.dat": Deno.readFileSync(fixture("spiral.dat")),
      });
      const program = await install(folder);
      const env = way.startsWith("deno") ? { PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}` } : {};
      const nibhost = (line) => succeed(program, line.split(" "), folder.path("my work"), env);

      assertEquals(await nibhost("--version"), `nibhost ${PACKAGE.version}\n`);
      await nibhost("new brush mine");
      for (const [out, flags] of [["a.png", ""], ["b.webp", " --sandbox"]]) {
        await nibhost(`render a.dat --plugin mine/mine.ts --brush mine -o ${out}${flags}`);
        assertGreater(ink(await readImage(folder.path(`my work/${out}`))), 10_000);
      }
      Deno.writeTextFileSync(folder.path("my work/s.ts"), "export default { draw: ({ draw }) => draw.dot(9, 9) };");
      await nibhost("run s.ts --plugin mine/mine.ts --brush mine --seed 1 -o s.html");
      assertMatch(unpacked(folder.path("my work/s.html")), /name:"mine"/);
      assertMatch(await nibhost("test mine"), /1 passed/);
      // own_package_test.ts and scaffold_test.ts always check the types with each of these two kinds of config.
      if (LONG) await succeed(Deno.execPath(), ["check", "."], folder.path("my work/mine"));
    },
  );
}
