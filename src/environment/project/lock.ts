// Deno adds whatever it fetches to the lock file, so a process that needs other packages than nibhost's gets a copy.
// The lock file cannot be frozen in deno.json, because `deno install -g` then fails.
import { fromFileUrl } from "@std/path";
import { readConfig } from "./deno_config.ts";
import { INSTALLATION } from "./installation.ts";

type Lock = Record<string, Record<string, unknown> | undefined>;

const OWN_LOCK = fromFileUrl(new URL("deno.lock", INSTALLATION));
const SECTIONS = ["specifiers", "jsr", "npm", "redirects", "remote"];

/** Whether nibhost's own lock file has the package of an `npm:` specifier, with that very range. */
export function isPinned(specifier: string): boolean {
  const [, request] = /^npm:\/?(@?[^@]+@[^/]+)/.exec(specifier) ?? [];
  return Object.hasOwn(readLock(OWN_LOCK).specifiers ?? {}, `npm:${request}`);
}

/** Whether nibhost's lock file, or one of some users' lock files, has the package of an `npm:` specifier. */
export function isLocked(specifier: string, usersLocks: readonly string[]): boolean {
  const [, name] = /^npm:\/?((?:@[^/]+\/)?[^@/]+)/.exec(specifier) ?? [];
  const requests = [OWN_LOCK, ...usersLocks].flatMap((path) => Object.keys(readLock(path).specifiers ?? {}));
  return requests.some((request) => request.startsWith(`npm:${name}@`));
}

/** Writes a lock file that pins all that nibhost's does, and all that some users' lock files do. */
export function writeMergedLock(path: string, usersLocks: readonly string[]): void {
  const merged = readLock(OWN_LOCK);
  for (const lock of usersLocks.map(readLock)) {
    // The formats before version 4 are laid out differently.
    if (!(Number(lock.version) >= 4)) continue;
    for (const section of SECTIONS) if (lock[section]) merged[section] = { ...lock[section], ...merged[section] };
  }
  Deno.writeTextFileSync(path, `${JSON.stringify(merged, null, 2)}\n`);
}

function readLock(path: string): Lock {
  return readConfig(path) as Lock;
}
