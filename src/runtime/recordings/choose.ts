import { extensionOf, fileNameOf } from "../../environment/sources.ts";
import { blaming, type Culprit } from "../../plugins/errors.ts";
import type { FileContent, Format } from "../../plugins/kinds/format.ts";
import type { AnyPlugin, Plugin } from "../../plugins/plugin.ts";
import type { Answer, Registry } from "../../plugins/registry.ts";

/** A format that has been picked for a file. */
export interface FormatChoice {
  /** Its key. */
  name: string;
  /** The format itself. */
  format: Format;
  /** The plugin to name in the error if it fails. */
  culprit: Culprit;
  /** Whether it came with nibhost. */
  bundled: boolean;
}

/** The format that the user named. */
export async function namedFormat(
  registry: Registry,
  key: string | Plugin<"format">,
  path: string,
): Promise<FormatChoice> {
  await registry.load("format", key, { path });
  return choiceOf(registry, registry.resolve("format", key, { path }));
}

/** The format that a file's name suggests, if any does. */
export async function hintedFormat(registry: Registry, path: string): Promise<FormatChoice | undefined> {
  return await findFormat(registry, fileNameOf(path), path);
}

/** The format that knows a file by its first bytes, if any does. */
export async function sniffedFormat(registry: Registry, head: FileContent): Promise<FormatChoice | undefined> {
  for await (const choice of candidates(registry, head.path)) {
    if (!choice || !await blaming(choice.culprit, () => choice.format.sniff(head))) continue;
    // If a user's plugin has overridden a bundled format's key, that plugin reads the file instead.
    return choice.bundled ? await findFormat(registry, choice.name, head.path) : choice;
  }
}

/** The names of all formats, for a message. */
export function formatNames(registry: Registry): string[] {
  return registry.keys("format").filter((key) => !key.startsWith(".")).sort();
}

/**
 * The formats to try, in order: the users' own, then the one that the file's name suggests. The other bundled formats
 * are imported only if none of those recognizes the file.
 */
async function* candidates(registry: Registry, path: string): AsyncGenerator<FormatChoice | undefined> {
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

async function* membersOf(
  registry: Registry,
  plugin: Plugin<"format">,
  path: string,
): AsyncGenerator<FormatChoice | undefined> {
  const names = [...plugin.keys, ...plugin.list?.() ?? []].filter((key) => !key.startsWith("."));
  for (const key of names.length ? names : plugin.keys) yield await findFormat(registry, key, path);
}

async function findFormat(registry: Registry, key: string, path: string): Promise<FormatChoice | undefined> {
  await registry.load("format", key, { path });
  if (!registry.find("format", key, { path })) return undefined;
  return choiceOf(registry, registry.resolve("format", key, { path }));
}

function choiceOf(registry: Registry, { product, plugin, culprit }: Answer<"format">): FormatChoice {
  const name = (product as { name?: string }).name ?? plugin?.name ?? culprit.name;
  const bundled = plugin !== undefined && registry.isBundled(plugin as AnyPlugin);
  return { name, format: product, culprit: { ...culprit, name }, bundled };
}
