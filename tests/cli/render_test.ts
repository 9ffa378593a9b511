import { assert, assertEquals, assertGreater, assertLess, assertMatch, assertStringIncludes } from "@std/assert";
import { readImage } from "nibhost";
import { COMMANDS } from "../../src/cli/commands.ts";
import {
  assertFailed,
  CONFIG,
  CORPUS,
  fixture,
  ink,
  nibhost,
  overlap,
  run,
  tempFolder,
  testWith,
} from "../support/mod.ts";

const SPIRAL = fixture("spiral.dat");
const AS_QT = ["--size", "500x480", "--fit", "none"];

const MINE = `import { defineBrush } from "nibhost/plugin";
export default defineBrush({
  name: "mine",
  params: { size: { default: 12, min: 1, max: 200 }, tint: { default: "blue", choices: ["blue", "lime"] } },
  spacing: 2,
  begin: ({ params }) => ({
    move: ({ x, y, width }, out) => out.dab({ x, y, radius: params.size * width / 2, color: params.tint }),
  }),
});
`;

async function render(folder, args, options) {
  const result = await nibhost(["render", ...args], { cwd: folder.root, ...options });
  assertEquals([result.code, result.stdout], [0, ""], result.stderr);
  return await readImage(folder.path(args[args.indexOf("-o") + 1]));
}

Deno.test("render writes PNG, JPEG and WebP, and --open starts from a picture", async () => {
  await using folder = await tempFolder();
  const qt = await readImage(fixture("spiral-qt.png"));
  for (const [name, magic, least] of [["a.png", "PNG", 0.98], ["a.JPG", "JFIF", 0.7], ["a.webp", "WEBP", 0.7]]) {
    assertGreater(overlap(await render(folder, [SPIRAL, ...AS_QT, "-o", name]), qt), least);
    assertStringIncludes(new TextDecoder().decode(Deno.readFileSync(folder.path(name)).subarray(0, 16)), magic);
  }
  const erased = await render(folder, [
    SPIRAL,
    ..."--open a.png --fit none --brush eraser --set size=30 -o b.png".split(" "),
  ]);
  assertEquals([erased.width, erased.height], [500, 480]);
  assertLess(ink(erased), 5);
  assertEquals(folder.names(), ["a.JPG", "a.png", "a.webp", "b.png"]);
});

Deno.test("the painting flags reach the picture", async () => {
  await using folder = await tempFolder();
  const flags =
    "--scale 2 --color #0000ff80 --background transparent --brush marker --map width=none --set size=20 -o a.png";
  const image = await render(folder, [SPIRAL, ...AS_QT, ...flags.split(" ")]);
  assertEquals([image.width, image.height, image.pixel(0, 0)], [1000, 960, [0, 0, 0, 0]]);
  assertEquals(image.pixel(520, 126 + 34), [0, 0, 255, 128]);
});

Deno.test("a plugin outside the checkout paints, from a flag, the path variable or the config folder alone", async () => {
  await using folder = await tempFolder({
    "my brushes/mine.ts": MINE,
    "config/nibhost/plugins/mine.ts": MINE,
    "mine.ts": MINE,
  });
  const args = [SPIRAL, ...AS_QT, "--brush", "mine", "--set", "tint=lime", "-o", "a.png"];
  const ways = [
    [["--plugin", "mine.ts"], {}],
    [["--plugin", "my brushes"], {}],
    [[], { NIBHOST_PLUGIN_PATH: folder.path("my brushes") }],
    [[], { XDG_CONFIG_HOME: folder.path("config") }],
  ];
  for (const [flags, env] of ways) {
    assertEquals((await render(folder, [...args, ...flags], { env })).pixel(260, 63), [0, 255, 0, 255]);
  }
  const unasked = await nibhost(["render", ...args], { cwd: folder.root, env: { NIBHOST_PLUGIN_PATH: ":" } });
  assertFailed(unasked, 2, 'Unknown brush "mine"');
});

Deno.test("a plugin's params are inferred, in it and wherever it or a bundled key is used", async () => {
  await using folder = await tempFolder({
    "mine.ts": MINE,
    "use.ts": `import { createHost, defineBrush, defineGesture, definePlugin } from "nibhost";
import mine from "./mine.ts";
const host = await createHost({ plugins: [mine, "./more.ts"], filters: ["smooth", ["rotate", { angle: 90 }]] });
await host.setBrush(mine, { size: 3, tint: "lime" });
await host.setBrush("anything", { free: 1 });
await host.map("width", (sample) => sample.pressure);
definePlugin({ name: "fat", kind: "brush", keys: ["fat"], create: (key, subject) => key ? mine.create("mine", subject) : null });
const flick = defineGesture({ name: "flick", data: { distance: 0 }, begin: () => ({ feed() {} }) });
host.root.grabGesture(flick, ({ data }) => data.distance.toFixed());
host.root.grabGesture("pinch", ({ data }) => data.scale.toFixed());
// @ts-expect-error
host.root.grabGesture("pinch", ({ data }) => data.distance);
// @ts-expect-error
await host.setBrush(mine, { tint: "pink" });
// @ts-expect-error
await host.setBrush(mine, { sise: 3 });
// @ts-expect-error
await host.setBrush("pen", { size: "big" });
// @ts-expect-error
defineBrush({ name: "a", params: { size: 1 }, begin: ({ params }) => ({ move: () => params.size.length }) });
// @ts-expect-error
defineBrush({ name: "a", params: { size: 1 }, begin: ({ params }) => ({ move: () => params.other }) });
`,
  });
  const { code, stderr } = await run(Deno.execPath(), ["check", "--config", CONFIG, folder.path("use.ts")]);
  assertEquals(code, 0, stderr);
});

Deno.test("bad input gives exit 2 and a short remedy, and leaves the output as it was", async (t) => {
  await using folder = await tempFolder({
    "out.png": "precious",
    "empty.evemu": "",
    "noise.bin": Uint8Array.of(0, 1, 2, 255, 254, 7),
    "broken.jsonl": '{"nibhost":"trace","version":1,"width":9,"height":9}\n{"t":0,"kind":"pen"}\n{}\n',
    "syntax.ts": "const a = 1;\nexport default {{;\n",
    "throws.ts": "\n\nthrow new Error('no ink');\n",
    "imports.ts": "\nimport './gone.ts';\n",
    "bare.ts": "export const a = 1;\n",
    "flood.ts": `import { defineBrush } from "nibhost/plugin";
      const move = (_, out) => { while (true) out.dab({ x: -9, y: 0, radius: 1 }); };
      export default defineBrush({ name: "flood", begin: () => ({ move }) });`,
  });
  const before = folder.names();
  const cases = [
    [["gone.evemu"], "gone.evemu", "no such file"],
    [["empty.evemu"], "empty.evemu", "empty"],
    [["noise.bin"], "noise.bin", "known format"],
    [["broken.jsonl"], "broken.jsonl:2"],
    [["."], "folder"],
    [[], "REC is missing"],
    [[SPIRAL, "--brush", "pne"], '"pne"', '"pen"'],
    [[SPIRAL, "--filter", "smoth"], '"smooth"'],
    [[SPIRAL, "--map", "width=presure"], '"pressure"'],
    [[SPIRAL, "--map", "pressure"], "CHANNEL=KEY"],
    [[SPIRAL, "--color", "reddish"], "reddish", "CSS"],
    [[SPIRAL, "--background", "#12"], "#12", "CSS"],
    [[SPIRAL, "--size", "0x10"], "0x10", "800x600"],
    [[SPIRAL, "--size", "-5x10"], "-5x10"],
    [[SPIRAL, "--size", "99999x99999"], "32,768"],
    [[SPIRAL, "--size", "20000x20000"], "300 million"],
    [[SPIRAL, "--scale", "big"], "--scale", "above 0"],
    [[SPIRAL, "--set", "size=0"], "size=0", "1 to 500"],
    [[SPIRAL, "--set", "sise=3"], '"size"'],
    [[SPIRAL, "--set", "smooth.beta=3"], "--filter"],
    [[SPIRAL, "--fit", "cover"], "contain, ink or none"],
    [[SPIRAL, "--backend", "gl"], "cpu, webgpu or auto"],
    [[SPIRAL, "--colour", "red"], '"--color"'],
    [[SPIRAL, "--brush", "--raw"], "--brush needs a value"],
    [[SPIRAL, "--open", "noise.bin"], "noise.bin", "PNG"],
    [[SPIRAL, "--plugin", "gone.ts"], "gone.ts", "no such file"],
    [[SPIRAL, "--plugin", "syntax.ts"], "syntax.ts:2"],
    [[SPIRAL, "--plugin", "throws.ts"], "throws.ts:3", "no ink"],
    [[SPIRAL, "--plugin", "imports.ts"], "imports.ts:2", "gone.ts"],
    [[SPIRAL, "--plugin", "bare.ts"], "export default"],
    [[SPIRAL, "--plugin", "flood.ts", "--brush", "flood"], "flood.ts:2", "a million marks"],
    [[SPIRAL, "--plugin", "flood.ts", "--brush", "flood", "--sandbox"], "flood.ts:2", "a million marks"],
  ];
  for (const [args, ...parts] of cases) {
    await t.step(args.join(" ").replace(SPIRAL, "REC") || "nothing", async () => {
      assertFailed(await nibhost(["render", "-o", "out.png", ...args], { cwd: folder.root }), 2, ...parts);
      assertEquals([Deno.readTextFileSync(folder.path("out.png")), folder.names()], ["precious", before]);
    });
  }
  assertFailed(await nibhost(["render", SPIRAL, "-o", "a.bmp"], { cwd: folder.root }), 2, ".png");
  assertFailed(await nibhost(["render", SPIRAL, "-o", "gone/a.png"], { cwd: folder.root }), 2, "folder does not exist");
});

Deno.test("a brush that throws is named with its line, exits 1, and replaces no file", async () => {
  const nan = MINE.replace("params.size * width / 2", "x > 400 ? NaN : 3");
  await using folder = await tempFolder({ "mine.ts": nan, "old.png": "precious" });
  const paint = (...flags) =>
    nibhost(["render", SPIRAL, "--plugin", "mine.ts", "--brush", "mine", ...flags], { cwd: folder.root });
  assertFailed(await paint("-o", "old.png"), 1, 'Brush "mine"', "mine.ts:7", "radius = NaN");
  assertEquals(Deno.readTextFileSync(folder.path("old.png")), "precious");
  assertMatch((await paint("-o", "new.png", "--debug")).stderr, /\n\s+at /);
  assertGreater(ink(await readImage(folder.path("new.png"))), 1000);
});

Deno.test("every command has help with examples", async () => {
  const overview = await nibhost(["--help"]);
  for (const name of Object.keys(COMMANDS)) {
    assertStringIncludes(overview.stdout, `\n  ${name} `);
    const { code, stdout } = await nibhost([name, "--help"]);
    assertEquals(code, 0);
    assertMatch(stdout, new RegExp(`Examples:\\n  nibhost ${name}`));
  }
  assertFailed(await nibhost(["rendr"]), 2, 'did you mean "render"');
  assertStringIncludes((await nibhost(["render", "--help", "--brush", "marker"])).stdout, "size=11");
});

Deno.test("plugins lists and describes, and doctor tries each part", async () => {
  await using folder = await tempFolder({ "mine.ts": MINE });
  const plugins = (...args) => nibhost(["plugins", "--plugin", folder.path("mine.ts"), ...args]);
  const listed = JSON.parse((await plugins("--json")).stdout);
  assertEquals(new Set(listed.map(({ kind }) => kind)).size, 5);
  assertEquals(listed.find(({ key }) => key === "mine").source, `${folder.path("mine.ts")}:2`);
  assertMatch((await plugins("mine")).stdout, /size=12 +1 to 200/);
  assertMatch((await nibhost(["plugins", folder.path("mine.ts")])).stdout, /^brush "mine".*size=12 +1 to 200/s);
  assertFailed(await plugins("mien"), 2, '"mine"');

  const doctor = await nibhost(["doctor", "--json"], {
    env: { VK_ICD_FILENAMES: "/none", DENO_WEBGPU_BACKEND: "vulkan" },
  });
  const found = Object.fromEntries(JSON.parse(doctor.stdout).map((check) => [check.name, check]));
  assertEquals([doctor.code, found.cpu.ok, found.webgpu.ok], [0, true, false]);
  assertStringIncludes(found.webgpu.detail, "mesa-vulkan-drivers");
});

testWith("corpus", "every real pen recording renders, with ink and nothing to mend", async () => {
  await using folder = await tempFolder();
  const expected = JSON.parse(Deno.readTextFileSync(`${CORPUS}/expected.json`));
  const pens = Object.entries(expected).filter(([name, { pen }]) => name.startsWith("evemu/") && pen);
  assertGreater(pens.length, 5);
  for (const [name, { pen }] of pens) {
    const { code, stderr } = await nibhost(["render", `${CORPUS}/${name}`, "-o", folder.path("a.png")]);
    const image = await readImage(folder.path("a.png"));
    assert(code === 0 && !stderr.includes("mended"), `${name}: ${stderr}`);
    assertEquals(Math.max(image.width, image.height), 1600);
    assertEquals(ink(image) > 50, pen.strokes + pen.strokes_without_tool > 0, name);
  }
});
