import { createRegistry, type Registry } from "../../../mod.ts";
import { InputError } from "../../input/errors.ts";
import { gatherPlugins } from "../../plugins/discover.ts";
import { files } from "../../plugins/files.ts";
import type { Brush } from "../../plugins/kinds/brush.ts";
import { fullParam } from "../../plugins/params.ts";
import { type AnyPlugin, type Kind, KINDS } from "../../plugins/plugin.ts";
import { suggest } from "../../plugins/suggest.ts";
import { DEFAULT_MAPPINGS } from "../../runtime/painter/bindings.ts";
import type { Command } from "../command.ts";
import { paramsHelp } from "../params_help.ts";
import { splitOperands } from "../plugin_choices.ts";
import { PLUGIN_FLAGS } from "../settings.ts";
import { print, printJson, table } from "../terminal.ts";

/** A family with more members than this is listed by its own key alone. */
const MAX_MEMBERS_LISTED = 20;

function describe(registry: Registry, kind: Kind, key: string, members: string[] = []) {
  const product = registry.find(kind, key);
  const plugin = product
    ? registry.resolve(kind, key).plugin
    : registry.plugins(kind).find(({ keys }) => keys.includes(key));
  const params = Object.fromEntries(
    Object.entries(product?.params ?? {}).map(([name, spec]) => [name, fullParam(spec)]),
  );
  const own = plugin?.keys.length === 1 && !plugin.list ? undefined : (product as { help?: string } | null)?.help;
  const source = plugin && registry.isBundled(plugin as AnyPlugin) ? "bundled" : plugin?.source ?? "unknown";
  const mappings = kind === "brush" && product ? { ...DEFAULT_MAPPINGS, ...(product as Brush).mappings } : undefined;
  return { kind, key, help: own ?? plugin?.help ?? "", source, params, mappings, ...members.length && { members } };
}

/** A table of a brush's default mappings, written as for `--map`, each with its params. */
function mappingsHelp(mappings: NonNullable<Brush["mappings"]>): string {
  return table(
    Object.entries(mappings).map(([channel, mapping]) => {
      const [key, params = {}] = typeof mapping === "string" ? [mapping] : mapping;
      return [`${channel}=${key}`, Object.entries(params).map(([name, value]) => `${name}=${value}`).join(", ")];
    }),
  );
}

function listKind(registry: Registry, kind: Kind) {
  const entries = new Map<string, string[]>();
  for (const plugin of registry.plugins(kind)) {
    const members = [...plugin.list?.() ?? []];
    const listsMembers = members.length > 0 && members.length <= MAX_MEMBERS_LISTED;
    for (const key of listsMembers ? members : plugin.keys) {
      if (!key.startsWith(".") && !entries.has(key)) entries.set(key, listsMembers ? [] : members);
    }
  }
  return [...entries.keys()].sort().map((key) => describe(registry, kind, key, entries.get(key)));
}

/** The description of a key, with the members of its family or its file. The list is empty if the key is unknown. */
function lookUp(registry: Registry, kind: Kind, key: string) {
  const inFile = registry.members(kind, key);
  const members = inFile.length ? inFile : registry.keys(kind).filter((other) => other.startsWith(`${key}/`));
  const known = members.length || registry.keys(kind).includes(key) || registry.find(kind, key);
  return known ? [describe(registry, kind, key, members)] : [];
}

const plugins: Command = {
  usage: "[KIND|KEY|FILE]",
  about: `KIND is one of ${
    KINDS.join(", ")
  }. Give a KEY for a plugin's params and a brush's default mappings, or a plugin file, folder or brush file for what it contains.`,
  operands: [0, 1],
  flags: {
    ...PLUGIN_FLAGS,
    json: { help: "Print the result as JSON" },
    keys: { help: "Print only the keys, one per line" },
  },
  examples: ["plugins", "plugins brush --plugin ./my-brushes", "plugins speed"],
  async run(call) {
    const [word] = call.operands;
    const kinds = KINDS.filter((kind) => word === undefined || kind === word);
    const { paths } = await splitOperands(kinds.length ? [] : [word], call.list("plugin"));
    const fromFile = paths.length && files.kindOf(word) ? await gatherPlugins(word) : undefined;
    const registry = await createRegistry({ plugins: [call.list("plugin"), fromFile ?? []] });
    await Promise.all(KINDS.map((kind) => registry.load(kind)));

    if (kinds.length) {
      if (call.has("keys")) {
        return print(kinds.flatMap((kind) => registry.keys(kind)).filter((key) => !key.startsWith(".")).join("\n"));
      }
      const lists = kinds.map((kind) => listKind(registry, kind));
      if (call.has("json")) return printJson(lists.flat());
      const sections = lists.map((list, index) => {
        const rows = list.map((
          { key, help, source },
        ) => [key, source === "bundled" ? help : `${help} (${source})`.trim()]);
        return `${kinds[index]}:\n${table(rows)}`;
      });
      return print(sections.join("\n\n"));
    }

    if (!fromFile) await registry.load("brush", word);
    const found = fromFile
      ? fromFile.flatMap(({ kind, keys }) =>
        keys.flatMap((key) => key.startsWith(".") ? [] : lookUp(registry, kind, key))
      )
      : KINDS.flatMap((kind) => lookUp(registry, kind, word));
    if (!found.length) {
      const known = [...KINDS, ...KINDS.flatMap((kind) => registry.keys(kind))];
      throw new InputError(`No plugin has the key "${word}": ${suggest(word, known)} (add your own with --plugin)`);
    }
    if (call.has("json")) return printJson(found);
    for (const { kind, key, help, source, params, mappings, members } of found) {
      print(`${kind} "${key}" (${source})${help && `: ${help}`}`);
      if (members) print(`Keys:\n${table(members.map((member) => [member]))}`);
      if (!members || Object.keys(params).length) print(`Params:\n${paramsHelp(params as never)}`);
      if (mappings) print(`Mappings:\n${mappingsHelp(mappings)}`);
    }
  },
};

export default plugins;
