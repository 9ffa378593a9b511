import { createHost, createRegistry, type Registry } from "../../../mod.ts";
import { InputError } from "../../input/errors.ts";
import { gatherPlugins } from "../../plugins/discover.ts";
import type { AnyPlugin } from "../../plugins/plugin.ts";
import { resolveParams } from "../../plugins/params.ts";
import type { HostOpener } from "../../testing/check/bench.ts";
import { checkPlugin, type Findings, hasFault } from "../../testing/check/check_plugin.ts";
import type { Command } from "../command.ts";
import { type Choice, otherPlugins, productOf, splitOperands, usePlugin } from "../plugin_choices.ts";
import { PAINT_FLAGS, seedOf } from "../settings.ts";
import { print, printJson, say, table } from "../terminal.ts";

const { brush, plugin, seed } = PAINT_FLAGS;
/** Only one member of a larger bundled family is checked. Such members are installed files, as MyPaint's are. */
const MAX_FAMILY_SIZE = 20;

/** The brushes of some plugins: each plain key, and the members of each family. */
function brushesOf(registry: Registry, plugins: readonly AnyPlugin[]): string[] {
  const keys = plugins.filter(({ kind }) => kind === "brush").flatMap((plugin) => {
    const plain = plugin.keys.filter((key) => !key.startsWith(".") && registry.find("brush", key));
    const members = [...plugin.list?.() ?? []];
    if (members.length <= MAX_FAMILY_SIZE || !registry.isBundled(plugin)) return [...plain, ...members];
    say(
      `${members[0]} stands for ${members.length} installed brushes; "nibhost check ${plugin.keys[0]}" checks them all`,
    );
    return [...plain, members[0]];
  });
  return [...new Set(keys)];
}

/** What to check: brushes first. A family's key stands for its members. */
async function choose(
  named: string[],
  registry: Registry,
  given: readonly AnyPlugin[],
  paths: string[],
): Promise<Choice[]> {
  await Promise.all(named.length ? named.map((key) => registry.load("brush", key)) : [registry.load("brush")]);
  const brush = (key: string): Choice => ({ kind: "brush", key });
  const others = otherPlugins(given);
  if (named.length) {
    return named.flatMap((key) => {
      const inFile = registry.members("brush", key);
      if (inFile.length) return inFile.map(brush);
      if (registry.find("brush", key)) return [brush(key)];
      const members = registry.keys("brush").filter((known) => known.startsWith(`${key}/`));
      return members.length ? members.map(brush) : [others.find((other) => other.key === key) ?? brush(key)];
    });
  }
  const plugins = paths.length ? given : registry.plugins("brush").filter((each) => registry.isBundled(each));
  const chosen = [...brushesOf(registry, plugins).map(brush), ...others];
  if (chosen.length) return chosen;
  throw new InputError(`There is nothing to check in ${paths.join(", ")}; for one of a family, give its key`);
}

const check: Command = {
  usage: "[KEY|FILE...]",
  about: "It checks that the same seed and both back ends give the same pixels, and that marks stay finite at " +
    "extreme axes and params. It measures a tap, the effect of the pen's report rate, and speed, and it warns " +
    "of likely mistakes, such as a misspelt field. With no KEY it checks every plugin in the given files or " +
    "folders, or else every bundled brush.",
  operands: [0, Infinity],
  flags: {
    brush: { ...brush, help: "A brush to check; the same as giving its KEY" },
    plugin,
    set: { value: "PARAM=VALUE", repeat: true, help: "Set a param of the brush" },
    seed,
    json: { help: "Print the result as JSON" },
  },
  examples: ["check my-brush.ts", "check --plugin ./my-brushes", "check pen marker --set size=40"],
  async run(call) {
    const operands = await splitOperands(call.operands, call.list("plugin"));
    const paths = [...call.list("plugin"), ...operands.paths];
    const plugins = await gatherPlugins([paths]);
    const registry = await createRegistry({ plugins });
    const settings = Object.fromEntries(call.pairs("set"));
    const chosen = await choose([...operands.keys, ...call.list("brush")], registry, plugins, paths);
    for (const { kind, key } of chosen) await registry.load(kind, key);
    const hasBrush = chosen.some(({ kind }) => kind === "brush");
    const subjects = chosen.map((choice) => {
      const product = productOf(registry, choice);
      const own = choice.kind === "brush" || !hasBrush ? settings : {};
      resolveParams(product.params, own, [choice.kind, choice.key]);
      return { ...choice, product, own };
    });

    const results: (Choice & { brush?: string; passed: boolean; findings: Findings })[] = [];
    for (const { kind, key, product, own } of subjects) {
      const open: HostOpener = async (options, more) => {
        const host = await createHost({ ...options, plugins, seed: seedOf(call) ?? 1 });
        await usePlugin(host, { kind, key }, { ...own, ...more })
          .catch((error) => (host.dispose(), Promise.reject(error)));
        return host;
      };
      const findings = await checkPlugin(kind, product, open);
      results.push({ kind, key, ...kind === "brush" && { brush: key }, passed: !hasFault(findings), findings });
      const rows = Object.entries(findings).map(([rule, { verdict, text }]) => [rule, verdict, text]);
      if (!call.has("json")) print(`${key}${kind === "brush" ? "" : ` (${kind})`}\n${table(rows)}`);
    }
    if (call.has("json")) printJson(results);
    const failed = results.filter(({ passed }) => !passed).map(({ key }) => key);
    say(
      failed.length ? `${failed.length} of ${results.length} failed: ${failed.join(", ")}` : `${results.length} passed`,
    );
    return failed.length ? 1 : 0;
  },
};

export default check;
