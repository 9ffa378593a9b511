/**
 * Imports a module that most jobs do without. Deno reads every `import("literal")` and all behind it at start-up, even
 * if it never runs; an address that is computed waits.
 *
 * @param from The caller's `import.meta`.
 */
export function onDemand<Module>(from: ImportMeta, path: string): Promise<Module> {
  return import(new URL(path, from.url).href);
}
