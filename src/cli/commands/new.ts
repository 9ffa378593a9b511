import { dirname, join } from "@std/path";
import { InputError, show } from "../../input/errors.ts";
import { describeFileError } from "../../environment/file_errors.ts";
import { KINDS as PLUGIN_KINDS } from "../../plugins/plugin.ts";
import { suggest } from "../../plugins/suggest.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import type { Command } from "../command.ts";
import { ciFiles } from "../scaffold/ci.ts";
import { denoConfigFor } from "../scaffold/deno_config.ts";
import { PACKAGE_NAME, packageFiles, toJson } from "../scaffold/package.ts";
import { TEMPLATES } from "../scaffold/templates.ts";
import { print, say } from "../terminal.ts";

const KINDS = [...Object.keys(TEMPLATES), "ci"];
/** Safe as a file's name, as a key, and inside a string. */
const NAME = /^[\p{L}\p{N}][\p{L}\p{N}_-]{0,63}$/u;

const create: Command = {
  usage: "KIND NAME",
  about: `KIND is one of ${KINDS.join(", ")}. It writes NAME/NAME.ts, a test, and a config that gives an editor the ` +
    "types. For ci, it writes a script that runs the tests in the folder NAME, and a GitHub workflow that calls the " +
    "script. It never overwrites.",
  operands: [2, 2],
  choices: KINDS,
  flags: {
    package: { help: "Make the plugin an npm package, ready to publish; NAME may have a scope" },
    playwright: { help: "With ci: run the tests with Playwright's runner instead of nibhost test" },
  },
  examples: [
    "new brush feather",
    "new brush feather --package",
    "new script dunes",
    "new suite editor",
    "new ci editor",
  ],
  async run(call) {
    const [kind, given] = call.operands;
    if (!KINDS.includes(kind)) throw new InputError(`Cannot make a ${show(kind)}: ${suggest(kind, KINDS)}`);
    if (call.has("playwright") && kind !== "ci") throw call.wrong("--playwright goes only with new ci");
    const isPackage = call.has("package");
    if (isPackage) checkPackage(kind, given);
    else if (!NAME.test(given)) throw new InputError(`${show(given)} cannot be a name: use letters, digits, - and _`);
    const name = given.replace(/^@.*\//, "");
    if (kind === "ci") {
      await writeNewFiles(name, Object.entries(ciFiles(name, call.has("playwright"))));
      return say(`next, try: sh ${name}/ci.sh`);
    }
    const { source, test, next } = TEMPLATES[kind](name);
    const files = Object.entries({
      [`${name}.ts`]: source,
      [`${name}_test.ts`]: test,
      ...isPackage ? packageFiles(kind, name, given) : { "deno.json": toJson(denoConfigFor(name)) },
    });
    await writeNewFiles(name, files.map(([file, content]) => [join(name, file), content]));
    say(`next, try: nibhost test ${name}${next ? `, and nibhost ${next}` : ""}`);
  },
};

/** Writes all of the files, or none if one of them exists. */
async function writeNewFiles(name: string, files: [path: string, content: string][]): Promise<void> {
  for (const [path] of files) {
    const exists = await Deno.lstat(path).then(() => true, () => false);
    if (exists) throw new InputError(`Cannot make ${name}: ${path} is there already; choose another name`);
  }
  for (const folder of new Set(files.map(([path]) => dirname(path)))) {
    await Deno.mkdir(folder, { recursive: true }).catch((error) => {
      throw new InputError(`Cannot make the folder ${folder}: ${describeFileError(error)}`);
    });
  }
  for (const [path, content] of files) {
    await writeFileSafely(path, content);
    print(path);
  }
}

function checkPackage(kind: string, name: string): void {
  if (!PLUGIN_KINDS.some((known) => known === kind)) {
    throw new InputError(`A ${kind} cannot be a package: --package is for a ${PLUGIN_KINDS.join(", ")}`);
  }
  if (PACKAGE_NAME.test(name) && name !== "nibhost") return;
  throw new InputError(
    `${show(name)} cannot be a package's name: use small letters, digits, - and _, as in @me/feather`,
  );
}

export default create;
