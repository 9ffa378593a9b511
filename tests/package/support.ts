// Packs the npm package and installs it outside the checkout. That is slow, so test files share one installation.
import { assertEquals } from "@std/assert";
import { dirname, join } from "@std/path";
import { createHash } from "node:crypto";
import { tmpdir } from "node:os";
import { ROOT, run } from "../support/mod.ts";

const PACKAGE = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));
/** What a git repository needs in order to be installed. */
const SOURCES = [
  "package.json",
  "README.md",
  "LICENSE",
  "tools/build",
  ...PACKAGE.files.filter((name) => name !== "dist"),
];

/** The programs that users' projects have. Each version is the last of its line that runs on Node 20. */
export const TOOLS = {
  "@arethetypeswrong/cli": "0.18.5",
  "@playwright/test": PACKAGE.dependencies["playwright-core"],
  "@types/node": "20.19.43",
  "esbuild": PACKAGE.devDependencies.esbuild,
  "publint": "0.3.25",
  "puppeteer-core": "24.43.1",
  "typescript": "5.9.3",
  "vite": "8.4.5",
  "vitest": "4.1.12",
};

/** `deno task test` names a folder that it removes afterwards. Otherwise the folder stays, for the next run. */
const HOME = Deno.env.get("NIBHOST_TEST_PACKAGE") ?? join(tmpdir(), `nibhost-package-${digest([ROOT]).slice(0, 8)}`);
const NPM_FLAGS = ["--prefer-offline", "--no-audit", "--no-fund", "--no-package-lock"];

/** Runs a program that must succeed, and gives its standard output. */
export async function succeed(program, args, cwd, env) {
  const { code, stdout, stderr } = await run(program, args, { cwd, env });
  assertEquals(code, 0, `${program} ${args.join(" ")}:\n${stdout}${stderr}`);
  return stdout;
}

/** A git repository with a copy of what is published, so that nothing can lean on the checkout. */
export function repository() {
  return once("repository", async (folder) => {
    await Deno.remove(folder, { recursive: true });
    await Deno.mkdir(folder);
    await copySources(folder);
    const git = (...args) =>
      succeed("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], folder);
    await git("init", "-q");
    await git("add", "-A");
    await git("commit", "-qm", "Publish");
  });
}

/** The path of the file that `npm pack` makes. */
export async function tarball() {
  const folder = await once("pack", async (folder) => {
    await copySources(folder);
    await succeed("npm", ["install", ...NPM_FLAGS, "--omit=peer", "--ignore-scripts"], folder);
    await succeed("npm", ["pack", "--silent"], folder);
  });
  return join(folder, `nibhost-${PACKAGE.version}.tgz`);
}

/** A folder in whose node_modules nibhost is installed, from a `tarball` or from `git`. The first also has `TOOLS`. */
export async function installation(from = "tarball") {
  const address = from === "git" ? `git+file://${await repository()}` : `file:${await tarball()}`;
  return await once(`from-${from}`, async (folder) => {
    const dependencies = { nibhost: address, ...from === "git" ? {} : TOOLS };
    await Deno.writeTextFile(join(folder, "package.json"), JSON.stringify({ private: true, dependencies }));
    for (const stale of ["nibhost", ".package-lock.json"]) await remove(join(folder, "node_modules", stale));
    await succeed("npm", ["install", ...NPM_FLAGS], folder);
  });
}

/**
 * A user's project that holds `files` and can import nibhost, for `await using`. It is of ES modules unless `files` has
 * a package.json. `project.tool("vite", "build")` runs one of `TOOLS` in it, and `project.node(...)` runs Node.
 */
export async function userProject(files = {}) {
  const tools = join(await installation(), "node_modules/.bin");
  const root = await Deno.realPath(await Deno.makeTempDir({ dir: await installation(), prefix: "project-" }));
  const path = (name = "") => join(root, name);
  for (const [name, content] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    await Deno.mkdir(dirname(path(name)), { recursive: true });
    await Deno.writeFile(path(name), typeof content === "string" ? new TextEncoder().encode(content) : content);
  }
  return {
    root,
    path,
    toolPath: (name) => join(tools, name),
    tool: (name, ...args) => succeed(join(tools, name), args, root),
    node: (...args) => succeed("node", args, root),
    [Symbol.asyncDispose]: () => remove(root),
  };
}

/** Fills a shared folder, unless it was filled from the same source. Other processes wait until that is done. */
async function once(name, fill) {
  const folder = join(HOME, name);
  await Deno.mkdir(folder, { recursive: true });
  using lock = await Deno.open(`${folder}.lock`, { create: true, write: true });
  await lock.lock(true);
  const stamp = `${folder}.stamp`;
  if (await Deno.readTextFile(stamp).catch(() => "") !== sourceDigest()) {
    await remove(stamp);
    await fill(folder);
    await Deno.writeTextFile(stamp, sourceDigest());
  }
  return folder;
}

async function copySources(folder) {
  for (const name of SOURCES) {
    await remove(join(folder, name));
    await Deno.mkdir(dirname(join(folder, name)), { recursive: true });
    await succeed("cp", ["-r", name, join(folder, name)], ROOT);
  }
}

let known;

function sourceDigest() {
  const contents = (path) =>
    Deno.statSync(path).isDirectory
      ? Array.from(Deno.readDirSync(path), ({ name }) => name).sort().flatMap((name) => contents(join(path, name)))
      : [path, Deno.readFileSync(path)];
  // An edit of the manual alone does not build the package again.
  const code = SOURCES.filter((name) => name !== "docs" && name !== "README.md");
  return known ??= digest([JSON.stringify(TOOLS), ...code.flatMap((name) => contents(join(ROOT, name)))]);
}

function digest(parts) {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");
}

function remove(path) {
  return Deno.remove(path, { recursive: true }).catch(() => {});
}

/** The files of a folder, by name, for `userProject`. */
export function filesIn(folder) {
  return Object.fromEntries(
    Array.from(Deno.readDirSync(folder), ({ name }) => [name, Deno.readFileSync(join(folder, name))]),
  );
}
