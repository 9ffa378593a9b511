import { extensionOf, fileNameOf } from "../../environment/sources.ts";
import { blaming, type Culprit } from "../../plugins/errors.ts";
import type { FileContent, Format } from "../../plugins/kinds/format.ts";
import type { AnyPlugin, Plugin } from "../../plugins/plugin.ts";
import type { Answer, Registry } from "../../plugins/registry.ts";

/** A format that has been picked for a file. */
export interface Choice {
  /** Its key. */
  name: string;
  /** What reads and writes. */
  format: Format;
  /** Who to name if it fails. */
  culprit: Culprit;
  /** Whether it came with nibhost. */
  bundled: boolean;
}

/** The format that the user named. */
export async function namedFormat(registry: Registry, key: string | Plugin<"format">, path: string): Promise<Choice> {
  if (typeof key === "string") await registry.load("format", key);
  return choiceOf(registry, registry.resolve("format", key, { path }));
}

/** The format that a file's name suggests, if any does. */
export async function hintedFormat(registry: Registry, path: string): Promise<Choice | undefined> {
  const name = fileNameOf(path);
  await registry.load("format", name);
  return ask(registry, name, path);
}

/** The format that knows a file by its first bytes, if any does. */
export async function sniffedFormat(registry: Registry, head: FileContent): Promise<Choice | undefined> {
  for await (const choice of candidates(registry, head.path)) {
    if (!choice || !await blaming(choice.culprit, () => choice.format.sniff(head))) continue;
    // Whoever has taken a bundled format's key reads in its place.
    return choice.bundled ? ask(registry, choice.name, head.path) : choice;
  }
}

/** The names of all formats, for a message. */
export function formatNames(registry: Registry): string[] {
  return registry.keys("format").filter((key) => !key.startsWith(".")).sort();
}

/** Users' formats, then the hinted one. The other bundled formats are imported only if none of those will do. */
async function* candidates(registry: Registry, path: string): AsyncGenerator<Choice | undefined> {
  const hinted = await hintedFormat(registry, path);
  if (!hinted?.bundled) yield hinted;
  const plugins = (bundled: boolean) => registry.plugins("format").filter((one) => registry.isBundled(one) === bundled);
  for (const plugin of plugins(false)) yield* membersOf(registry, plugin, path);
  if (hinted?.bundled) yield hinted;

  await registry.load("format");
  // Imports finish in any order, and the choice must not depend on it.
  const extension = extensionOf(path).toLowerCase();
  const order = (plugin: Plugin<"format">) => `${plugin.keys.includes(extension) ? 0 : 1}${plugin.name}`;
  for (const plugin of plugins(true).sort((a, b) => order(a) < order(b) ? -1 : 1)) {
    yield choiceOf(registry, registry.resolve("format", plugin, { path }));
  }
}

function* membersOf(registry: Registry, plugin: Plugin<"format">, path: string): Generator<Choice | undefined> {
  const names = [...plugin.keys, ...plugin.list?.() ?? []].filter((key) => !key.startsWith("."));
  for (const key of names.length ? names : plugin.keys) yield ask(registry, key, path);
}

function ask(registry: Registry, key: string, path: string): Choice | undefined {
  if (!registry.find("format", key, { path })) return undefined;
  return choiceOf(registry, registry.resolve("format", key, { path }));
}

function choiceOf(registry: Registry, { product, plugin, culprit }: Answer<"format">): Choice {
  const name = (product as { name?: string }).name ?? plugin?.name ?? culprit.name;
  const bundled = plugin !== undefined && registry.isBundled(plugin as AnyPlugin);
  return { name, format: product, culprit: { ...culprit, name }, bundled };
}
