// What tests of every kind share.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { dirname, fromFileUrl, join } from "@std/path";
import { inCi, isInstalled } from "../../tools/system_packages.ts";

export const ROOT = fromFileUrl(new URL("../..", import.meta.url));
export const CONFIG = join(ROOT, "deno.json");
export const MAIN = join(ROOT, "src/cli/main.ts");
export const CORPUS = Deno.env.get("NIBHOST_CORPUS");
/** Whether to run the exhaustive repeats too. */
export const LONG = Boolean(Deno.env.get("NIBHOST_LONG"));

export function fixture(name) {
  return join(ROOT, "tests/fixtures", name);
}

/** A test that needs groups of system packages, `corpus` or `long`. It says so if it skips; in CI, no group may. */
export function testWith(needs, name, fn) {
  const has = (need) => ({ corpus: Boolean(CORPUS), long: LONG })[need] ?? (inCi() || isInstalled(need));
  const missing = [needs].flat().filter((need) => !has(need));
  Deno.test({
    name: missing.length ? `${name} (skipped: needs ${missing.join(", ")})` : name,
    ignore: missing.length > 0,
    fn,
  });
}

/** A temporary folder that holds `files`, for `await using`. */
export async function tempFolder(files = {}) {
  const root = await Deno.realPath(await Deno.makeTempDir({ prefix: "nibhost-" }));
  const path = (name = "") => join(root, name);
  for (const [name, content] of Object.entries(files)) {
    await Deno.mkdir(dirname(path(name)), { recursive: true });
    await Deno.writeFile(path(name), typeof content === "string" ? new TextEncoder().encode(content) : content);
  }
  return {
    root,
    path,
    names: () => [...Deno.readDirSync(root)].map(({ name }) => name).sort(),
    [Symbol.asyncDispose]: () => Deno.remove(root, { recursive: true }),
  };
}

/** Runs a program to its end. */
export async function run(program, args, { env, ...options } = {}) {
  const command = new Deno.Command(program, { args, env: { NO_COLOR: "1", ...env }, ...options });
  const { code, stdout, stderr } = await command.output();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

/** Runs the nibhost command. Its signs of life are left out, since they depend on how busy the machine is. */
export async function nibhost(args, options) {
  const result = await run(Deno.execPath(), ["run", "-A", "-q", "--config", CONFIG, MAIN, ...args], options);
  return { ...result, stderr: result.stderr.replace(/^nibhost: still working after \d+ s\n/gm, "") };
}

/** Asserts that a command ended with a code and a short message that has these parts, and no stack. */
export function assertFailed({ code, stderr }, expectedCode, ...parts) {
  assertEquals(code, expectedCode, stderr);
  for (const part of parts) assertStringIncludes(stderr, part);
  assert(stderr.trim().split("\n").length <= 2, `more than two lines:\n${stderr}`);
}

/** How much ink each pixel has, 0 to 1, for any one colour on white. */
export function coverage({ data }) {
  return Float32Array.from(
    { length: data.length / 4 },
    (_, i) => 1 - Math.min(...data.subarray(i * 4, i * 4 + 3)) / 255,
  );
}

/** The sum of the coverage. */
export function ink(image) {
  return coverage(image).reduce((sum, value) => sum + value, 0);
}

/** The sum of the lesser coverage over the sum of the greater. */
export function overlap(first, second) {
  assertEquals([first.width, first.height], [second.width, second.height]);
  const others = coverage(second);
  let [lesser, greater] = [0, 0];
  coverage(first).forEach((value, i) => {
    lesser += Math.min(value, others[i]);
    greater += Math.max(value, others[i]);
  });
  return lesser / greater;
}

/** The largest difference of any byte. */
export function largestDifference(first, second) {
  assertEquals([first.width, first.height], [second.width, second.height]);
  return first.data.reduce((most, value, i) => Math.max(most, Math.abs(value - second.data[i])), 0);
}
