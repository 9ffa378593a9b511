import { assertEquals, assertMatch } from "@std/assert";
import { TEMPLATES } from "../../src/cli/scaffold/templates.ts";
import { assertFailed, nibhost, run, tempFolder } from "../support/mod.ts";

Deno.test("each kind that new writes is formatted, type-checks by its own deno.json, and passes its test", async (t) => {
  await using folder = await tempFolder();
  const options = { cwd: folder.root };
  for (const kind of Object.keys(TEMPLATES)) {
    await t.step(kind, async () => {
      const name = `my-${kind}`;
      const { stdout } = await nibhost(["new", kind, name], options);
      assertEquals(stdout, `${name}/${name}.ts\n${name}/${name}_test.ts\n${name}/deno.json\n`);
      for (const args of [["fmt", "--check"], ["lint"], ["test", "-A", "--no-check"]]) {
        const { code, stdout, stderr } = await run(Deno.execPath(), args, { cwd: folder.path(name) });
        assertEquals(code, 0, stdout + stderr);
      }
    });
  }
  // Checking types is slow, and the configs are the same, so one run checks every folder.
  const configs = folder.names().map((name) => Deno.readTextFileSync(folder.path(`${name}/deno.json`)));
  assertEquals(new Set(configs).size, 1);
  const files = folder.names().flatMap((name) => [`${name}/${name}.ts`, `${name}/${name}_test.ts`]);
  const typed = await run(Deno.execPath(), ["check", "--config", "my-brush/deno.json", ...files], options);
  assertEquals([typed.code, typed.stderr.match(/^Check /gm)?.length], [0, files.length], typed.stderr);

  const checked = await nibhost(["check", "my-brush"], options);
  assertEquals([checked.code, checked.stdout.split("\n")[0]], [0, "my-brush"], checked.stderr);
  assertEquals((await nibhost(["run", "my-script/my-script.ts", "-o", "a.png"], options)).code, 0);
});

Deno.test("preview and plugins take a plugin's folder, unless its name is a key; a brush's mappings are listed", async () => {
  const source = (name) =>
    `import { defineBrush } from "nibhost/plugin";
    export default defineBrush({ name: "${name}", mappings: { hue: ["speed", { max: 3 }] }, begin: () => ({ move() {} }) });`;
  await using folder = await tempFolder({ "fern/fern.ts": source("fern"), "pen/a.ts": source("other") });
  const call = (...args) => nibhost(args, { cwd: folder.root });
  assertEquals((await call("preview", "fern", "-o", "a.png")).code, 0);
  assertMatch((await call("plugins", "pen")).stdout, /^brush "pen" \(bundled\)/);
  assertMatch(
    (await call("plugins", "./pen")).stdout,
    /^brush "other"[^]*Mappings:\s+width=pressure\s+alpha=tangential\s+hue=speed +max=3\n$/,
  );
});

Deno.test("new never overwrites, and refuses a bad kind or name", async () => {
  await using folder = await tempFolder({ "mine/deno.json": "precious" });
  const make = (...args) => nibhost(["new", ...args], { cwd: folder.root });
  assertFailed(await make("brush", "mine"), 2, "mine/deno.json is there already");
  assertFailed(await make("brsh", "other"), 2, '"brush"');
  for (const name of ["../up", 'a"b', "a b", "${a}"]) assertFailed(await make("brush", name), 2, "cannot be a name");
  assertFailed(await make("brush", "Feather", "--package"), 2, "cannot be a package's name");
  assertFailed(await make("script", "dunes", "--package"), 2, "cannot be a package");
  assertEquals([folder.names(), [...Deno.readDirSync(folder.path("mine"))].length], [["mine"], 1]);
});
