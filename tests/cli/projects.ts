// Users' projects, for the tests of how their imports are resolved.
import { assertEquals } from "@std/assert";
import { dirname, join } from "@std/path";
import { fixture, nibhost, tempFolder } from "../support/mod.ts";

export const SPIRAL = fixture("spiral.dat");

/** A brush that prints `value` as it loads. */
export const brush = (imports, value, name = "mine") =>
  `import { defineBrush } from "nibhost/plugin";
${imports}
console.log(${value});
export default defineBrush({ name: "${name}", begin: () => ({ move: ({ x, y }, out) => out.dab({ x, y, radius: 3 }) }) });`;

/** The files of a package in a folder. */
export function pack(folder, json, files) {
  const name = folder.split("node_modules/").at(-1);
  const all = { "package.json": JSON.stringify({ name, version: "1.0.0", ...json }), ...files };
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [`${folder}/${file}`, text]));
}

const PNPM = "node_modules/.pnpm";

/** A project with a package of each sort, and a copy of nibhost that must never run. */
export async function nodeProject(files) {
  const folder = await tempFolder({
    "package.json": JSON.stringify({
      type: "module",
      imports: { "#own/*": "./src/*.ts" },
      dependencies: { nibhost: "*", esm: "1", cjs: "1" },
    }),
    "src/five.ts": "export default 5 as number;",
    ...pack("node_modules/nibhost", { type: "module", exports: { ".": "./no.js", "./plugin": "./no.js" } }, {
      "no.js": 'throw new Error("the wrong nibhost");',
    }),
    ...pack("node_modules/esm", {
      type: "module",
      dependencies: { inner: "2" },
      imports: { "#part": { browser: "./no.js", default: "./part.js" } },
      exports: { ".": { require: "./no.cjs", import: "./main.js" }, "./more/*": "./lib/*.js", "./more/hidden": null },
    }, {
      "main.js": `import inner from "inner"; import part from "#part"; import { sep } from "path";
export { defineBrush } from "nibhost/plugin"; export default inner + part + sep.length;`,
      "part.js": "export default 10;",
      "lib/a.js": "export default 'a';",
      "lib/hidden.js": "",
    }),
    ...pack("node_modules/esm/node_modules/inner", {}, { "index.js": "module.exports = 2;" }),
    ...pack("node_modules/inner", {}, { "index.js": "module.exports = 1;" }),
    ...pack("node_modules/cjs", { main: "lib/main", dependencies: { inner: "1" } }, {
      "lib/main.js": `try { require("optional"); } catch (error) { exports.code = error.code; }
exports.sum = require("inner") + require("./data").value; exports.host = require("nibhost");`,
      "lib/data.json": '{ "value": 20 }',
    }),
    ...pack("node_modules/@me/typed", { type: "module", exports: "./mod.ts" }, { "mod.ts": "export enum E { a = 7 }" }),
    ...pack(`${PNPM}/linked@1/node_modules/linked`, { type: "module", dependencies: { deep: "1" } }, {
      "index.js": 'export { default } from "deep";',
    }),
    ...pack(`${PNPM}/deep@1/node_modules/deep`, {}, { "index.js": 'module.exports = "deep";' }),
    ...pack("node_modules/@me/brushes", {
      type: "module",
      dependencies: { inner: "1" },
      exports: { ".": "./main.js", "./bad": "./bad.js" },
    }, {
      "main.js": brush('import inner from "inner";', "inner", "packaged"),
      "bad.js": `import { defineBrush } from "nibhost/plugin";
export default defineBrush({ name: "bad", begin() {
  throw new Error("no ink");
} });`,
    }),
    ...files,
  });
  await link(folder, "node_modules/linked", ".pnpm/linked@1/node_modules/linked");
  await link(folder, `${PNPM}/linked@1/node_modules/deep`, "../../deep@1/node_modules/deep");
  return folder;
}

/** Imports one thing from each package of `nodeProject`, and `EVERY_VALUE` makes `EXPECTED` of them. */
export const EVERY_IMPORT = `import esm, { defineBrush as theirs } from "esm";
import a from "esm/more/a";
import { code, host, sum } from "cjs";
import { E } from "@me/typed";
import linked from "linked";
import five from "#own/five";
import again from "./five";
import * as ours from "nibhost";
const late = await import("esm");`;
export const EVERY_VALUE = `[esm, a, code, sum, E.a, linked, five + again, late.default,
  theirs === ours.defineBrush, host.createHost === ours.createHost].join()`;
export const EXPECTED = "13,a,MODULE_NOT_FOUND,21,7,deep,10,13,true,true";

export async function link(folder, path, target) {
  await Deno.mkdir(dirname(folder.path(path)), { recursive: true });
  await Deno.symlink(target, folder.path(path));
}

/** Runs nibhost in a folder, asserts that it worked, and gives what it printed. */
export async function succeed(folder, args, options) {
  const { code, stdout, stderr } = await nibhost(args, { cwd: folder.root, ...options });
  assertEquals(code, 0, `${args.join(" ")}:\n${stdout}${stderr}`);
  return stdout;
}

/** Every file below a folder, with its size and the time of its last change. */
export function listTree(folder) {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
    const path = join(folder, name);
    const { size, mtime } = Deno.lstatSync(path);
    return isDirectory ? [path, ...listTree(path)] : [`${path} ${size} ${mtime.getTime()}`];
  }).sort();
}
