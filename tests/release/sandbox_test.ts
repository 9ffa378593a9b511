import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { assertFailed, fixture, nibhost, tempFolder, testWith } from "../support/mod.ts";

const SPIRAL = fixture("spiral.dat");

const brush = (prelude = "", move = "") =>
  `import { defineBrush } from "nibhost/plugin";
${prelude}
export default defineBrush({
  name: "mine",
  spacing: 3,
  interval: 50,
  begin: ({ random }) => ({
    move({ x, y }, out) { ${move}; out.dab({ x, y: y + 9 * random(), radius: 4 }); },
    tail: (out, { x, y }) => out.dab({ x, y, radius: 6 }),
  }),
  settle: (out, { random }) => (out.dab({ x: 99 * random(), y: 20, radius: 4 }), random() < 0.8),
});`;

const script = (body, fields = "") =>
  `import { defineScript, readImage } from "nibhost";
export default defineScript({ size: [60, 40], ${fields} async draw({ host, random, frame }) { ${body} } });`;

function render(folder, plugin, ...flags) {
  const args = ["render", SPIRAL, "--plugin", plugin, "--brush", "mine", "-o", "out.png", ...flags];
  return nibhost(args, { cwd: folder.root, env: { SECRET: "s3cret" } });
}

/** Runs a command without and with the sandbox, and asserts that the files and standard output are the same. */
async function assertSameInSandbox(files, args) {
  const results = [];
  for (const flags of [[], ["--sandbox"]]) {
    await using folder = await tempFolder(files);
    const { code, stdout, stderr } = await nibhost([...args, ...flags], { cwd: folder.root });
    assertEquals(code, 0, stderr);
    const made = folder.names().filter((name) => name.startsWith("out"));
    assert(made.length > 0);
    results.push({
      stdout,
      files: await Promise.all(made.map(async (name) => [name, (await Deno.readFile(folder.path(name))).toBase64()])),
    });
  }
  assert(JSON.stringify(results[0]) === JSON.stringify(results[1]), `${args.join(" ")} differs in the sandbox`);
}

Deno.test("in the sandbox, each forbidden act fails and does nothing", async (t) => {
  let requests = 0;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(`export default ${++requests}`),
  );
  const url = `http://127.0.0.1:${server.addr.port}`;
  await using folder = await tempFolder({
    "secret.txt": "s3cret",
    "secret.json": '"s3cret"',
    "secret.ts": 'export default "s3cret"',
    "p/x": "",
    "out.png": "precious",
  });
  await Deno.symlink(folder.path("secret.txt"), folder.path("p/link"));
  await Deno.symlink(folder.root, folder.path("p/up"));
  const at = (name) => JSON.stringify(folder.path(name));
  const acts = {
    "reading another file": `console.log(Deno.readTextFileSync(${at("secret.txt")}));`,
    "reading through a link": `console.log(Deno.readTextFileSync(${at("p/link")}));`,
    "reading through a linked folder": `console.log(Deno.readTextFileSync(${at("p/up/secret.txt")}));`,
    "reading with node:fs": `import fs from "node:fs"; console.log(fs.readFileSync(${at("secret.txt")}, "utf8"));`,
    "listing another folder": `console.log([...Deno.readDirSync(${at("")})]);`,
    "importing a module": `import secret from "../secret.ts"; console.log(secret);`,
    "importing JSON": `import secret from "../secret.json" with { type: "json" }; console.log(secret);`,
    "importing later": `console.log(await import("../secret.ts"));`,
    "importing through a link": `import secret from "./up/secret.ts"; console.log(secret);`,
    "importing from the network": `import "${url}/a.js";`,
    "writing in its own folder": `Deno.writeTextFileSync(${at("p/made")}, "x");`,
    "writing through nibhost": `import { writeImage } from "nibhost";
await writeImage(${at("made.png")}, { width: 1, height: 1, data: new Uint8Array(4) });`,
    "fetching": `await fetch("${url}");`,
    "connecting": `await Deno.connect({ hostname: "127.0.0.1", port: ${server.addr.port} });`,
    "reading the environment": `console.log(Deno.env.get("SECRET"));`,
    "running a program": `new Deno.Command("touch", { args: [${at("made")}] }).outputSync();`,
    "loading a library": `Deno.dlopen("libc.so.6", {});`,
    "storing": `localStorage.setItem("a", "b");`,
    "writing to the wire": `Deno.stdout.writeSync(new TextEncoder().encode("hello, parent")); for (;;);`,
  };
  const before = folder.names();
  for (const [index, [name, act]] of Object.entries(acts).entries()) {
    await t.step(name, async () => {
      await Deno.writeTextFile(folder.path(`p/${index}.ts`), brush(act));
      const { code, stdout, stderr } = await render(folder, `p/${index}.ts`, "--sandbox");
      assert(code === 1 || code === 2, `${code}: ${stderr}`);
      assert(!`${stdout}${stderr}`.includes("s3cret") && !/\n\s+at /.test(stderr), stdout + stderr);
      assertEquals([requests, folder.names(), Deno.readTextFileSync(folder.path("out.png"))], [0, before, "precious"]);
    });
  }
  // The same acts work without the sandbox, so it is the sandbox that stops them.
  for (const name of ["reading through a link", "importing JSON", "reading the environment", "fetching"]) {
    const { code, stdout } = await render(folder, `p/${Object.keys(acts).indexOf(name)}.ts`);
    assertEquals([code, name === "fetching" ? requests === 1 : stdout.includes("s3cret")], [0, true]);
  }
});

Deno.test("an endless loop ends at the timeout, and a glutton at the memory cap", async () => {
  await using folder = await tempFolder({
    "p/loop.ts": brush("", "for (;;);"),
    "p/glutton.ts": brush("const kept = [];", "for (;;) kept.push(new Uint8Array(1e7).fill(1));"),
    "out.png": "precious",
  });
  for (const sandbox of [["--sandbox"], []]) {
    assertFailed(await render(folder, "p/loop.ts", "--timeout", "1.5", ...sandbox), 1, "--timeout of 1.5 s");
    assertFailed(await render(folder, "p/glutton.ts", "--memory", "400", ...sandbox), 1, "--memory of 400 MB");
  }
  assertEquals([folder.names(), Deno.readTextFileSync(folder.path("out.png"))], [["out.png", "p"], "precious"]);
});

Deno.test("the memory cap counts what the parent would take to encode a picture", async () => {
  await using folder = await tempFolder({ "p/blank.ts": script("") });
  const args = ["run", "p/blank.ts", "--size", "5000x5000", "--sandbox", "--memory", "500", "-o", "out.jpg"];
  assertFailed(await nibhost(args, { cwd: folder.root }), 1, "--memory of 500 MB");
  assertEquals(folder.names(), ["p"]);
});

Deno.test("tiles past their budget go through the parent, and give the same picture", async () => {
  const body =
    `await host.setBrush("charcoal", { size: 200 }); host.pen().down(0, 0).lineTo(640, 480).lineTo(0, 480).up();`;
  const args = ["run", "p/big.ts", "--size", "640x480", "--seed", "1", "--tile-memory", "1", "-o", "out.png"];
  await assertSameInSandbox({ "p/big.ts": script(body) }, args);
});

Deno.test("a good plugin, which reads its own folder and logs, gives the same files in the sandbox", async () => {
  const prelude =
    `import { size } from "./_size.ts";\nconsole.log(size, Deno.readTextFileSync(new URL("note.txt", import.meta.url)));`;
  const files = { "p/mine.ts": brush(prelude), "p/_size.ts": "export const size = 3;", "p/note.txt": "hello" };
  const mine = ["--plugin", "p/mine.ts", "--brush", "mine", "--seed", "3"];
  for (const out of ["out.png", "out.webp", "out.svg"]) {
    await assertSameInSandbox(files, ["render", SPIRAL, ...mine, "--open", fixture("spiral-qt.png"), "-o", out]);
  }
  await assertSameInSandbox(files, ["preview", ...mine, "-o", "out.png"]);
  await using folder = await tempFolder(files);
  const { code, stdout, stderr } = await nibhost(["check", "p/mine.ts", "--sandbox"], { cwd: folder.root });
  assertEquals(code, 0, stderr);
  assertStringIncludes(stdout, "mine");
});

const ANIMATION = {
  "s/a.ts": script(
    `await host.setBrush("charcoal"); host.pen().down(5, 5).lineTo(50 * random(), 10 * frame).up();`,
    "frames: 2,",
  ),
};

Deno.test("a script gives the same frames, sheets and GIF in the sandbox", async () => {
  await assertSameInSandbox(ANIMATION, ["run", "s/a.ts", "--seeds", "1..2", "-o", "out.png"]);
  await assertSameInSandbox(ANIMATION, ["run", "s/a.ts", "--seed", "1", "-o", "out.gif"]);
});

testWith(["ffmpeg", "mypaint"], "video and MyPaint's brushes are the same in the sandbox", async () => {
  await assertSameInSandbox(ANIMATION, ["run", "s/a.ts", "--seed", "1", "-o", "out.mp4"]);
  await assertSameInSandbox({}, ["render", SPIRAL, "--brush", "mypaint/classic/charcoal", "-o", "out.png"]);
});

Deno.test("the sandbox refuses the 2D context by name, and code that lies in the home folder", async () => {
  await using folder = await tempFolder({
    "s/a.ts": script("await host.draw2d((context) => context.fillRect(0, 0, 9, 9));"),
  });
  const run = (env) =>
    nibhost(["run", "s/a.ts", "--seed", "1", "--sandbox", "-o", "out.png"], { cwd: folder.root, env });
  assertStringIncludes((await run()).stderr, "2D context needs FFI");
  const DENO_DIR = JSON.parse(
    new TextDecoder().decode(new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).outputSync().stdout),
  ).denoDir;
  assertFailed(await run({ HOME: folder.path("s"), DENO_DIR }), 2, "home folder");
  assertEquals(folder.names(), ["s"]);
});

Deno.test("the sandbox says that it fetches no packages", async () => {
  await using folder = await tempFolder({ "p/a.ts": `import "npm:is-odd@3"; export default [];` });
  assertFailed(await render(folder, "p/a.ts", "--sandbox"), 2, "npm:is-odd@3", "fetches nothing");
});
