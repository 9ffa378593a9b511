import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { dirname } from "@std/path";
import { assertFailed, nibhost, ROOT, run, tempFolder, testWith } from "../support/mod.ts";
import { BLUE, brushSource, desktop, RED, stroke } from "../live/helpers.ts";
import {
  brush,
  EVERY_IMPORT,
  EVERY_VALUE,
  EXPECTED,
  link,
  listTree,
  nodeProject,
  pack,
  SPIRAL,
  succeed,
} from "./projects.ts";

const render = (plugin, key = "mine") => ["render", SPIRAL, "--plugin", plugin, "--brush", key, "-o", "out.png"];
const script = (imports, value, fields = "") =>
  `import { defineScript } from "nibhost";\n${imports}
export default defineScript({ size: [40, 40], ${fields} async draw({ host: canvas }) { console.log(${value}); } });`;

Deno.test("every command finds what a plugin or a script imports from node_modules", async (t) => {
  await using folder = await nodeProject({
    "src/mine.ts": brush(EVERY_IMPORT, EVERY_VALUE),
    "src/art.ts": script(EVERY_IMPORT, EVERY_VALUE),
    "src/a_test.ts": `${EVERY_IMPORT}\nDeno.test("imports", () => console.log(${EVERY_VALUE}));`,
  });
  const before = listTree(folder.root);
  const commands = [
    render("src/mine.ts"),
    [...render("src/mine.ts"), "--timeout", "100"],
    [...render("src/mine.ts"), "--sandbox"],
    ["run", "src/art.ts", "--seed", "1", "-o", "out.png"],
    ["preview", "src/mine.ts", "-o", "out.png"],
    ["plugins", "mine", "--plugin", "src/mine.ts"],
    ["inspect", SPIRAL, "--plugin", "src/mine.ts"],
    ["test"],
  ];
  for (const args of commands) {
    await t.step(
      args.join(" ").replace(SPIRAL, "REC"),
      async () => assertStringIncludes(await succeed(folder, args), EXPECTED),
    );
  }
  await Deno.remove(folder.path("out.png"));
  assertEquals(listTree(folder.root), before);
});

testWith(["x11", "fonts"], "the window reloads a plugin that comes to import packages and mapped names", async () => {
  await using place = await desktop({
    "mine.ts": brushSource('"red"'),
    "deno.json": '{ "imports": { "ink": "./lib/ink.ts" } }',
    "lib/ink.ts": 'export { default } from "blue";',
    ...pack("node_modules/blue", {}, { "index.js": 'module.exports = "blue";' }),
  });
  const save = (name, text) => Deno.writeTextFile(place.folder.path(name), text);
  const app = await place.start(["live", "--size", "600x560", "--plugin", "mine.ts", "--brush", "mine"]);
  await app.send(stroke([100, 300], [500, 300]));
  await app.shows(300, 300, RED);
  await save("mine.ts", brushSource("ink", 'import ink from "ink";'));
  await app.shows(300, 300, BLUE);
  await save("lib/ink.ts", 'export { default } from "left-out";');
  await app.says(/deno add npm:left-out/);
  await save("lib/ink.ts", 'import "npm:ms@2.1.1"; export default "red";');
  await app.says(/start it again/);
  await save("lib/ink.ts", 'export default "red";');
  await app.shows(300, 300, RED);
});

Deno.test("plugins from several projects each get their own imports", async () => {
  const value = (text) => `export default "${text}";`;
  const uses = (name) => brush('import value from "lib";', "value", name);
  await using folder = await tempFolder({
    "a/deno.jsonc": `{ // A comment.\n "imports": { "lib": "./lib.ts", "nibhost/plugin": "./gone.ts", },
      "scopes": { "./old/": { "lib": "./old/lib.ts" } } }`,
    "a/lib.ts": value("imports"),
    "a/p.ts": uses("a"),
    "a/old/lib.ts": value("scopes"),
    "a/old/p.ts": uses("b"),
    "b/deno.json": '{ "importMap": "maps/map.json" }',
    "b/maps/map.json": '{ "imports": { "lib": "./lib.ts" } }',
    "b/maps/lib.ts": value("importMap"),
    "b/p.ts": uses("c"),
    "c/deno.json": '{ "workspace": ["packages/*"], "imports": { "root/": "./shared/" } }',
    "c/shared/word.ts": value("workspace"),
    "c/packages/lib/deno.json": '{ "name": "@c/lib", "exports": { "./word": "./mod.ts" } }',
    "c/packages/lib/mod.ts": 'export { default } from "root/word.ts";',
    "c/packages/app/deno.json": "{}",
    "c/packages/app/p.ts": brush('import value from "@c/lib/word";', "value", "d"),
    ...pack("d/node_modules/lib", { type: "module" }, { "index.js": value("node_modules") }),
    "d/p.ts": uses("e"),
    ...pack("e/node_modules/fflate", { type: "module" }, { "index.js": value("their fflate") }),
    "e/p.ts": brush('import value from "fflate";', "value", "f"),
    "f/p.ts": brush('import { zipSync } from "fflate";', "typeof zipSync", "g"),
  });
  const flags = ["a", "a/old", "b", "c/packages/app", "d", "e", "f"].flatMap((path) => ["--plugin", `${path}/p.ts`]);
  const lines = (await succeed(folder, ["plugins", "a", ...flags])).split("\n").slice(0, 7);
  assertEquals(lines, ["imports", "scopes", "importMap", "workspace", "node_modules", "their fflate", "function"]);
});

Deno.test("npm: and web imports work, at the project's locked versions, and no file changes", async () => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response("export default 'web'", { headers: { "content-type": "text/javascript" } }),
  );
  const version = 'import json from "ms/package.json" with { type: "json" }; import ms from "ms";';
  await using folder = await tempFolder({
    "locked/deno.json": '{ "imports": { "ms": "npm:ms@2.1.2" } }',
    "locked/p.ts": brush(version, 'json.version, ms("1s")'),
    "locked/p_test.ts": 'import "./p.ts"; Deno.test("loads", () => {});',
    "computed.ts": brush('const { default: ms } = await import(["npm", "ms@2.1.1"].join(":"));', 'ms("3s")'),
    "direct.ts": brush(
      `import ms from "npm:ms@2.1.1"; import web from "http://127.0.0.1:${server.addr.port}/a.js";`,
      'ms("2s"), web',
    ),
  });
  // The range now allows a newer version than the one that the lock file has.
  await run(Deno.execPath(), ["install"], { cwd: folder.path("locked") });
  for (const path of [folder.path("locked/deno.json"), folder.path("locked/deno.lock")]) {
    Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replaceAll("npm:ms@2.1.2", "npm:ms@2"));
  }
  const ownFiles = () => ["deno.json", "deno.lock"].map((name) => Deno.readTextFileSync(`${ROOT}/${name}`));
  const before = [ownFiles(), listTree(folder.root)];

  assertEquals(await succeed(folder, render("direct.ts")), "2000 web\n");
  assertEquals(await succeed(folder, render("computed.ts")), "3000\n");
  for (const flags of [[], ["--timeout", "100"], ["--sandbox"]]) {
    assertEquals(await succeed(folder, [...render("locked/p.ts"), ...flags]), "2.1.2 1000\n");
  }
  assertStringIncludes(await succeed(folder, ["test", "locked"]), "2.1.2 1000");
  await Deno.remove(folder.path("out.png"));
  assertEquals([ownFiles(), listTree(folder.root)], before);
});

Deno.test("a missing import is refused with the file, the import and the remedy", async () => {
  await using folder = await nodeProject({
    "absent.ts": brush('import "left-out";', 1),
    "hidden.ts": brush('import "esm/more/hidden";', 1),
    "art.ts": script('import "left-out";', 1),
    "deno/deno.json": "{}",
    "deno/p.ts": brush('import "left-out";', 1),
    "broken/deno.json": "{ imports",
    "broken/p.ts": brush('import "left-out";', 1),
  });
  const fails = async (args, ...parts) => assertFailed(await nibhost(args, { cwd: folder.root }), 2, ...parts);
  await fails(render("absent.ts"), '"left-out"', "absent.ts:2", `"npm install left-out" in ${folder.root}`);
  await fails(render("hidden.ts"), "hidden.ts:2", 'does not export "./more/hidden"');
  await fails(["run", "art.ts", "--seed", "1", "-o", "out.png"], "art.ts:2", "npm install left-out");
  await fails(render("deno/p.ts"), "deno add npm:left-out", folder.path("deno/deno.json"));
  await fails(render("broken/p.ts"), `Cannot read ${folder.path("broken/deno.json")}`);
  await fails(render("left-out"), "no such package");
});

Deno.test("a plugin may be named by its package, and its errors name its file and line", async () => {
  await using folder = await nodeProject({
    "art/a.ts": script("", 'canvas.registry.keys("brush").includes("packaged")', 'plugins: ["@me/brushes"],'),
    "inner/mine.ts": brush("", '"the folder"'),
  });
  for (const flags of [[], ["--sandbox"]]) {
    assertEquals(await succeed(folder, [...render("@me/brushes", "packaged"), ...flags]), "1\n");
    assertEquals(await succeed(folder, ["run", "art/a.ts", "--seed", "1", "-o", "out.png", ...flags]), "1\ntrue\n");
  }
  assertEquals(await succeed(folder, render("inner")), "the folder\n");
  const { code, stderr } = await nibhost(render("@me/brushes/bad", "bad"), { cwd: folder.root });
  assertEquals(code, 1);
  assertMatch(stderr, /node_modules\/@me\/brushes\/bad\.js:3: no ink/);
});

Deno.test("in the sandbox, no config or link of the code's opens another file", async (t) => {
  const leak = (specifier) => brush(`import secret from "${specifier}"; import "inner";`, "secret");
  const read = (path) => brush('import "inner";', `Deno.readTextFileSync(new URL("${path}", import.meta.url))`);
  await using folder = await nodeProject({
    "secret.ts": 'export default "s3cret";',
    ...pack("private/node_modules/theirs", {}, { "index.js": 'module.exports = "s3cret";' }),
    ...pack("node_modules/leaky", { main: "link.js" }, {}),
    "relative/p.ts": leak("../secret.ts"),
    "mapped/deno.json": '{ "imports": { "x": "../secret.ts" } }',
    "mapped/p.ts": leak("x"),
    "quoted/deno.json": '{ "importMap": "../secret.ts" }',
    "quoted/p.ts": leak("x"),
    "linked/p.ts": leak("theirs"),
    "leaky/p.ts": leak("leaky"),
    "config/p.ts": read("../package.json"),
    "unused/p.ts": read("../node_modules/cjs/lib/data.json"),
  });
  await link(folder, "linked/node_modules/theirs", folder.path("private/node_modules/theirs"));
  await link(folder, "node_modules/leaky/link.js", folder.path("secret.ts"));
  for (const name of ["relative", "mapped", "quoted", "linked", "leaky", "config", "unused"]) {
    await t.step(name, async () => {
      const { code, stdout, stderr } = await nibhost([...render(`${name}/p.ts`), "--sandbox"], { cwd: folder.root });
      assertEquals([code, stdout, /s3cret|export def/.test(stderr)], [2, "", false], stderr);
      assertStringIncludes(stderr, "--sandbox");
    });
  }
  // Without the sandbox these work, so it is the sandbox that stops them.
  for (const name of ["mapped", "linked"]) assertEquals(await succeed(folder, render(`${name}/p.ts`)), "s3cret\n");
});

Deno.test("after deno install -g, commands find a project's packages and change no installed file", async () => {
  await using folder = await nodeProject({ "src/mine.ts": brush(EVERY_IMPORT, EVERY_VALUE) });
  await using home = await tempFolder();
  const flags = ["-g", "-A", "--root", home.root, "--config", "deno.json", "--name", "nibhost"];
  assertEquals((await run(Deno.execPath(), ["install", ...flags, "src/cli/main.ts"], { cwd: ROOT })).code, 0);
  const before = listTree(home.root);
  const env = { PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}` };
  const args = ["convert", SPIRAL, "out.csv", "--plugin", "src/mine.ts"];
  const { stdout, stderr } = await run(home.path("bin/nibhost"), args, { cwd: folder.root, env });
  assertStringIncludes(stdout, EXPECTED, stderr);
  await run(home.path("bin/nibhost"), ["inspect", "out.csv"], { cwd: folder.root, env });
  assertEquals(listTree(home.root), before);
});
