// What the npm package declares: its manifest, its types, and the built-ins that it relies on.
import { assertEquals, assertGreater, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { createRandom } from "nibhost";
import * as exactMath from "../../src/cli/bundling/exact_math.js";
import { CONFIG, ROOT, run } from "../support/mod.ts";
import { installation, succeed, tarball, userProject } from "./support.ts";

const PACKAGE = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));
const DENO = JSON.parse(Deno.readTextFileSync(CONFIG));

Deno.test("package.json pins each library to deno.json's version, and exports the same entries", () => {
  const { typescript, ...bundled } = PACKAGE.devDependencies;
  assertMatch(typescript, /^\d+\.\d+\.\d+$/);
  const inDeno = new Map(Object.values(DENO.imports).map((to) => /^npm:\/?(.+?)@([\d.-]+)/.exec(to)?.slice(1) ?? []));
  for (const [name, version] of Object.entries({ ...PACKAGE.dependencies, ...bundled })) {
    assertEquals(version, inDeno.get(name), name);
  }
  assertEquals(Object.keys(PACKAGE.exports).sort(), [...Object.keys(DENO.exports), "./package.json"].sort());
  assertEquals(PACKAGE.version, DENO.version);
});

Deno.test("publint and arethetypeswrong find nothing wrong", async () => {
  await using project = await userProject();
  await project.tool("publint", "run", await tarball(), "--strict");
  await project.tool("attw", await tarball(), "--profile", "esm-only", "--no-definitely-typed");
});

const LIBRARY = `import { createHost, type Renderer } from "nibhost";
import { defineBrush } from "nibhost/plugin";

const mine = defineBrush({
  name: "mine",
  params: { size: { default: 24, min: 1, max: 200 }, wet: false },
  begin: ({ params }) => ({
    move({ x, y }, out) {
      out.dab({ x, y, radius: params.size });
      // @ts-expect-error: it is a boolean
      out.dab({ x, y, radius: params.wet });
      // @ts-expect-error: there is no such param
      params.length;
    },
  }),
});

await using host = await createHost({ plugins: [mine] });
await host.setBrush(mine, { size: 3 });
// @ts-expect-error: a size is a number
await host.setBrush(mine, { size: "3" });
// @ts-expect-error: so it is for a bundled brush
await host.setBrush("charcoal", { size: "3" });
await host.draw2d((context) => {
  context.fillRect(0, 0, 1, 1);
  // @ts-expect-error: there is no such method
  context.fillBlob();
});
export let renderer: Renderer | undefined;
`;
const KIT = `import { expect, test } from "nibhost/playwright";
import { assertInk, attachPen, launchApp } from "nibhost/testing";

test("pen", async ({ page, tablet }) => {
  const canvas = await tablet(page.locator("canvas"));
  await expect(canvas).not.toHaveInk({ x: 1, y: 1 });
  // @ts-expect-error: a count is a number
  await expect(canvas).toHaveMarkCount("2");
  await using driver = await attachPen(page);
  assertInk(await driver.grab(), { x: 1, y: 1 });
  await driver.page.title();
  // @ts-expect-error: it is not a page
  await attachPen("a page");
  // @ts-expect-error: there is no such pace
  await launchApp("xournalpp", { pace: "slow" });
});
`;

const SETUPS = {
  "a Node project": "--module nodenext --lib es2022,dom --types node library.ts kit.ts",
  "a Node project with no DOM": "--module nodenext --lib es2022 --types node library.ts",
  "a page's project": "--module preserve --moduleResolution bundler --lib es2022,dom --typeRoots none library.ts",
};

for (const [setup, flags] of Object.entries(SETUPS)) {
  Deno.test(`tsc --strict sees the types in ${setup}, with a brush's params inferred`, async () => {
    await using project = await userProject({ "library.ts": LIBRARY, "kit.ts": KIT });
    await project.tool("tsc", ...`--strict --noEmit --target es2022 ${flags}`.split(" "));
  });
}

/** What src/cli/bundling/built_ins.js stands in for, and the well-formed strings that all these runtimes have. */
const REPLACED = `
/// <reference lib="esnext.disposable" />
/// <reference lib="es2024.collection" />
/// <reference lib="es2024.object" />
/// <reference lib="es2024.promise" />
/// <reference lib="es2024.string" />
/// <reference lib="es2025.promise" />
/// <reference lib="esnext.array" />
`;
/** The compiler's words for a global or a member that the chosen libraries lack. */
const MISSING = /error TS(2339|2550|2551|2583|2585|2304|2552|2693)\b/;

/** The built-ins in some source that Node 20 lacks. It has all of ES2023, and so have the supported browsers. */
async function missingBuiltIns(project, files) {
  const paths = Object.fromEntries(
    Object.entries(DENO.imports).filter(([, to]) => to.startsWith("./")).map(([name, to]) => [name, [join(ROOT, to)]]),
  );
  const compilerOptions = {
    paths,
    lib: ["es2023", "dom"],
    target: "esnext",
    module: "preserve",
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    types: ["node"],
  };
  await Deno.writeTextFile(
    project.path("tsconfig.json"),
    JSON.stringify({ compilerOptions, files: ["replaced.d.ts", ...files] }),
  );
  // The build's own compiler is much quicker than the one that the other tests use.
  const { stdout } = await run(join(await tarball(), "../node_modules/.bin/tsc"), ["-p", project.root], { cwd: ROOT });
  const isWanted = (line) => files.some((file) => join(ROOT, line.split("(")[0]) === file);
  const stacks = files.filter((file) => /new (Async)?DisposableStack/.test(Deno.readTextFileSync(file)));
  return [
    ...stdout.split("\n").filter((line) => MISSING.test(line) && isWanted(line)),
    ...stacks.map((file) => `${file} uses DisposableStack`),
  ];
}

/** The source files in a build. The bundler names each in a comment. */
async function sourcesOf(build) {
  const folder = join(await installation(), "node_modules/nibhost/dist", build);
  const lines = await succeed("grep", ["-rhoE", "^// (mod|src/.*|plugins/.*)\\.ts$", folder]);
  return lines.trim().split("\n").map((line) => line.slice(3));
}

Deno.test("no source that Node or a page runs uses a built-in that they lack", async () => {
  const wrong = "new Set([1]).values().map(String); new Uint8Array().toBase64(); Promise.withResolvers(); export {};";
  await using project = await userProject({ "replaced.d.ts": REPLACED, "wrong.ts": wrong });
  // The window runs only under Deno.
  const ONLY_DENO =
    /^src\/(live\/(?!mod\.ts)|platform\/(?!xorg|chromium|firefox|wacom|wayland|atspi)|environment\/(project|system\/deno_))/;
  const sources = [...new Set([...await sourcesOf("page"), ...await sourcesOf("system")])]
    .filter((file) => !ONLY_DENO.test(file));
  assertGreater(sources.length, 150);
  const found = await missingBuiltIns(project, [project.path("wrong.ts"), ...sources.map((file) => join(ROOT, file))]);
  assertEquals(found.map((line) => /wrong\.ts.*Property '(\w+)'/.exec(line)?.[1] ?? line), ["map", "toBase64"]);
});

Deno.test("the build's math functions give the same bits as Deno's own", () => {
  const random = createRandom("exact math");
  const SPECIAL = [0, -0, 1, -1, 0.5, Math.PI, Math.PI / 2, -Math.PI / 4, 1e-300, 1e300, Infinity, NaN];
  const pairs = [
    ...SPECIAL.flatMap((x) => SPECIAL.map((y) => [x, y])),
    ...Array.from({ length: 5000 }, (_, i) => [0, 0].map(() => (random() - 0.5) * [2, 20, 2000][i % 3])),
  ];
  for (const [name, exact] of Object.entries(exactMath)) {
    assertEquals(pairs.filter((pair) => !Object.is(exact(...pair), Math[name](...pair))), [], name);
  }
});
