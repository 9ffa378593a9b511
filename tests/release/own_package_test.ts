// A user's project that has nibhost from npm: what `new` writes there, and plugins that are packages.
import { assert, assertEquals, assertGreater, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { readImage } from "nibhost";
import { brush, listTree, pack, SPIRAL } from "../cli/projects.ts";
import { installation, succeed, userProject } from "../package/support.ts";
import { ink, nibhost, tempFolder } from "../support/mod.ts";

Deno.test("new --package makes a brush that is tested, built, packed, installed elsewhere and loaded by name", async () => {
  await using author = await userProject();
  await author.tool("nibhost", "new", "brush", "@me/feather", "--package");
  const npm = (cwd, ...args) => succeed("npm", [...args, "--silent", "--offline"], cwd);
  assertMatch(await npm(author.path("feather"), "test"), /1 passed/);
  const tarball = author.path(`feather/${(await npm(author.path("feather"), "pack")).trim()}`);
  assertStringIncludes(Deno.readTextFileSync(author.path("feather/dist/feather.d.ts")), "hardness");

  // This project has no nibhost at all, so the package can only get the running one.
  await using artist = await tempFolder({ "package.json": "{}" });
  await npm(artist.root, "install", tarball);
  for (const flags of [[], ["--sandbox"]]) {
    const args = ["render", SPIRAL, "--plugin", "@me/feather", "--brush", "feather", "-o", "out.png", ...flags];
    const { code, stderr } = await nibhost(args, { cwd: artist.root });
    assertEquals(code, 0, stderr);
    assertGreater(ink(await readImage(artist.path("out.png"))), 10_000);
  }
});

Deno.test("on Node and on Deno, plugins takes a package's name, and a wrapper in it finds a bundled brush", async () => {
  await using project = await userProject({
    ...pack("node_modules/@me/wrap", { type: "module", exports: { "./pencil": "./a.js" } }, {
      "a.js": `import { definePlugin } from "nibhost/plugin";
export default definePlugin({ name: "wrapped", kind: "brush", keys: ["wrapped"],
  create: (_key, subject, registry) => registry.find("brush", "pencil", subject) });`,
    }),
    "main.js": `import { createHost } from "nibhost";
const host = await createHost({ plugins: ["@me/wrap/pencil"] });
await host.setBrush("wrapped");
console.log("size" in host.brush.params, host.registry.resolve("brush", "wrapped").plugin.source);
host.dispose();`,
  });
  const expected = `true ${project.path("node_modules/@me/wrap/a.js")}:2\n`;
  assertEquals(await project.node("main.js"), expected);
  assertEquals(await succeed(Deno.execPath(), ["run", "-A", "--no-lock", "main.js"], project.root), expected);
});

Deno.test("where nibhost is in node_modules, new writes no path, and no command changes the installation", async () => {
  await using project = await userProject({ "ms.ts": brush('import ms from "npm:ms@2.1.1";', 'ms("1s")') });
  const installed = join(await installation(), "node_modules/nibhost");
  const before = listTree(installed);
  await project.tool("nibhost", "new", "brush", "mine");
  assert(!/file:|node_modules/.test(Deno.readTextFileSync(project.path("mine/deno.json"))));
  assertMatch(await project.tool("nibhost", "test", "mine"), /1 passed/);
  assertMatch(await succeed(Deno.execPath(), ["test", "-A"], project.path("mine")), /1 passed/);
  const render = ["render", SPIRAL, "--plugin", "ms.ts", "--brush", "mine", "-o", "out.webp"];
  assertEquals(await project.tool("nibhost", ...render), "1000\n");
  assertEquals(listTree(installed), before);
});
