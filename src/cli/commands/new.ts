import { join } from "@std/path";
import { InputError, show } from "../../input/errors.ts";
import { describeFileError } from "../../environment/file_errors.ts";
import { suggest } from "../../plugins/suggest.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import { suiteImports } from "../../testing/suite_config.ts";
import type { Command } from "../command.ts";
import { TEMPLATES } from "../scaffold/templates.ts";
import { print, say } from "../terminal.ts";

const KINDS = Object.keys(TEMPLATES);
/** Safe as a file's name, as a key, and inside a string. */
const NAME = /^[\p{L}\p{N}][\p{L}\p{N}_-]{0,63}$/u;

const create: Command = {
  usage: "KIND NAME",
  about:
    `KIND is one of ${KINDS.join(", ")}. It writes NAME/NAME.ts, a test, and a deno.json that gives an editor the ` +
    "types. It never overwrites.",
  operands: [2, 2],
  choices: KINDS,
  flags: {},
  examples: ["new brush feather", "new script dunes", "new suite editor"],
  async run({ operands: [kind, name] }) {
    if (!KINDS.includes(kind)) throw new InputError(`Cannot make a ${show(kind)}: ${suggest(kind, KINDS)}`);
    if (!NAME.test(name)) throw new InputError(`${show(name)} cannot be a name: use letters, digits, - and _`);
    const { source, test, next } = TEMPLATES[kind](name);
    const { imports: own = {} } = suiteImports();
    const imports = Object.fromEntries(Object.entries(own).filter(([name]) => /^(nibhost|@std\/assert$)/.test(name)));
    // nibhost's own code finds its libraries through this file too.
    const scopes = { [new URL("../../../", import.meta.url).href]: own };
    const config = { imports, scopes, nodeModulesDir: "none", unstable: ["webgpu"], fmt: { lineWidth: 120 } };
    const files = [[`${name}.ts`, source], [`${name}_test.ts`, test], [
      "deno.json",
      `${JSON.stringify(config, null, 2)}\n`,
    ]]
      .map(([file, content]) => [join(name, file), content]);

    for (const [path] of files) {
      const there = await Deno.lstat(path).then(() => true, () => false);
      if (there) throw new InputError(`Cannot make ${name}: ${path} is there already; choose another name`);
    }
    await Deno.mkdir(name, { recursive: true }).catch((error) => {
      throw new InputError(`Cannot make the folder ${name}: ${describeFileError(error)}`);
    });
    for (const [path, content] of files) {
      await writeFileSafely(path, content);
      print(path);
    }
    say(`next, try: nibhost test ${name}${next ? `, and nibhost ${next}` : ""}`);
  },
};

export default create;
