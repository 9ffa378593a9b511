/**
 * Writes the manifest of the bundled plugins and the types of their params, from the plugins themselves. So a new
 * plugin is one file under `plugins/`, and a run of this. A test fails while the written files are out of date.
 */
import { fromFileUrl } from "@std/path";
import { fullParam, type ParamSpecs } from "../src/plugins/params.ts";
import { type AnyPlugin, type Kind, KINDS } from "../src/plugins/plugin.ts";
import { Registry } from "../src/plugins/registry.ts";

const ROOT = fromFileUrl(new URL("..", import.meta.url));

/** The modules that most hosts use. Deno reads these with the program, which is quicker than coming back for them. */
const PRELOADED = /^(brushes\/classic|mappings\/\w+|gestures\/\w+|filters\/repair|formats\/evemu)\.ts$/;

/** Listings and swatch sheets show modules with these names first, in this order, and then the others by path. */
const LISTED_FIRST = `
  classic mypaint/mod pencil colored_pencil charcoal pastel ink technical_pen calligraphy felt_marker highlighter spray
  bristle watercolor watercolor_fill wet_watercolor smudge blur
  mappings/axes motion mappings/random taps pan pinch swipe shape repair smooth
  stabilize dejitter orient symmetry contact faults/axes delivery trace evemu evtest libinput_record inkml xopp
`.trim().split(/\s+/);

/** Params that take more than their declaration can say. */
const WIDER_TYPES: Record<string, string> = { "shape.templates": "string | ShapeSet" };

/** A file whose default export is one plugin or several. */
interface PluginModule {
  /** From `plugins/`. */
  path: string;
  plugins: AnyPlugin[];
}

/** The text of each generated file, by its path in the project. */
export async function generate(): Promise<Record<string, string>> {
  const modules = await findModules();
  return {
    "plugins/manifest.ts": await format(manifestOf(modules)),
    "src/plugins/bundled_params.ts": await format(typesOf(modules)),
  };
}

async function findModules(): Promise<PluginModule[]> {
  const modules = [];
  for (const path of filesIn("").sort()) {
    // A default export that is text is built WebAssembly.
    if (!/^export default [^"]/m.test(Deno.readTextFileSync(`${ROOT}plugins/${path}`))) continue;
    const plugins: AnyPlugin[] = [(await import(new URL(`../plugins/${path}`, import.meta.url).href)).default].flat();
    if (plugins.some(({ kind }) => kind !== plugins[0].kind)) throw new Error(`${path} has plugins of several kinds`);
    modules.push({ path, plugins });
  }
  const place = ({ path }: PluginModule) => {
    const index = LISTED_FIRST.findIndex((name) => path.endsWith(`/${name}.ts`));
    return index < 0 ? LISTED_FIRST.length : index;
  };
  const kindPlace = ({ plugins }: PluginModule) => KINDS.indexOf(plugins[0].kind);
  return modules.sort((a, b) => kindPlace(a) - kindPlace(b) || place(a) - place(b));
}

function filesIn(folder: string): string[] {
  return [...Deno.readDirSync(`${ROOT}plugins/${folder}`)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(`${folder}${name}/`) : name.endsWith(".ts") ? [folder + name] : []
  );
}

const HEADER = '// Written by "deno task build:manifest" from the files in plugins/. Do not edit it.';

function manifestOf(modules: PluginModule[]): string {
  const entries = modules.map(({ path, plugins }) => {
    const keys = JSON.stringify([...new Set(plugins.flatMap(({ keys }) => keys))]);
    const load = `import("./${path}"${PRELOADED.test(path) ? "" : " as string"})`;
    return `{ kind: "${plugins[0].kind}", path: "${path}", keys: ${keys}, import: () => ${load} },`;
  });
  return `${HEADER}
import type { AnyPlugin, Kind } from "nibhost/plugin";

/** The bundled plugins. Each module is imported when one of its keys is first wanted. */
export const manifest: readonly {
  kind: Kind;
  path: string;
  keys: string[];
  import(): Promise<{ default: AnyPlugin | AnyPlugin[] }>;
}[] = [
${entries.join("\n")}
];`;
}

function typesOf(modules: PluginModule[]): string {
  const registry = new Registry();
  for (const { plugins } of modules) for (const plugin of plugins) registry.add(plugin);
  const isMedium = ({ path }: PluginModule) => path.startsWith("brushes/media/");
  const ofKind = (kind: Kind) => modules.filter(({ plugins }) => plugins[0].kind === kind);
  const members = (some: PluginModule[]) =>
    `{\n${some.flatMap(({ plugins }) => plugins).flatMap((one) => membersOf(one, registry)).join("")}}`;
  return `${HEADER}
import type { NoParams } from "./plugin.ts";
import type { ShapeSet } from "./shapes.ts";

/** The params of the bundled plugins, by kind and key. */
export interface BundledParams {
  /** Brushes. */
  brush: MediaParams & ${members(ofKind("brush").filter((module) => !isMedium(module)))};
  /** Mappings. */
  mapping: ${members(ofKind("mapping"))};
  /** Gestures. */
  gesture: GestureParams;
  /** Filters. */
  filter: FilterParams;
  /** Formats. */
  format: ${members(ofKind("format"))};
}

/** The params of the natural media, by key. */
export interface MediaParams ${members(modules.filter(isMedium))}

/** The params of each bundled gesture. */
export interface GestureParams ${members(ofKind("gesture"))}

/** The params of each bundled filter. */
export interface FilterParams ${members(ofKind("filter"))}`;
}

/** A member for each key that names one thing. An extension or a family of brush files has no params of its own. */
function membersOf(plugin: AnyPlugin, registry: Registry): string[] {
  return plugin.keys.filter((key) => !key.startsWith(".")).flatMap((key) => {
    const product = registry.find(plugin.kind, key) as { params?: ParamSpecs; help?: string } | null;
    if (!product) return [];
    const fields = Object.entries(product.params ?? {}).map(([name, spec]) => {
      const { default: value, choices, help } = fullParam(spec);
      const type = WIDER_TYPES[`${key}.${name}`] ?? choices?.map((word) => JSON.stringify(word)).join(" | ");
      return `${docComment(help)}${name}: ${type ?? typeof value};\n`;
    });
    const type = fields.length ? `{\n${fields.join("")}}` : "NoParams";
    return `${docComment(product.help ?? plugin.help ?? key)}"${key}": ${type};\n`;
  });
}

function docComment(text: string | undefined): string {
  return text ? `/** ${text.replaceAll("*/", "* /")}. */\n` : "";
}

async function format(source: string): Promise<string> {
  const options: Deno.CommandOptions = { args: ["fmt", "--ext=ts", "-"], cwd: ROOT, stdin: "piped", stdout: "piped" };
  const formatter = new Deno.Command(Deno.execPath(), options).spawn();
  await new Blob([source]).stream().pipeTo(formatter.stdin);
  const { success, stdout } = await formatter.output();
  if (!success) throw new Error("The generated source does not parse");
  return new TextDecoder().decode(stdout);
}

if (import.meta.main) {
  for (const [path, text] of Object.entries(await generate())) await Deno.writeTextFile(ROOT + path, text);
}
