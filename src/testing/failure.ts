import { basename, join, resolve } from "@std/path";
import { mkdirSync, writeFileSync } from "node:fs";
import { environment } from "../environment/mod.ts";
import { userLocation } from "../plugins/errors.ts";
import type { Pixels } from "../render/image.ts";
import { toPng } from "./pictures/png.ts";

/** What every assertion throws. */
export class AssertionError extends Error {
  /** Always `"AssertionError"`. */
  override name = "AssertionError";

  /** Takes the message, and the paths of the pictures that were written for it, by what they show. */
  constructor(message: string, readonly pictures: Readonly<Record<string, string>> = {}) {
    super(message);
  }
}

/** What every assertion takes. */
export interface AssertOptions {
  /** Words of your own, to go before the failure's. */
  message?: string;
}

/** How often each line of a test has failed, so that a loop's pictures do not replace each other. */
const failures = new Map<string, number>();

/** How many callers want no pictures on disk just now. */
let quietCallers = 0;

/** The pictures of each failure that was not written to disk. */
export const unwrittenPictures: WeakMap<AssertionError, Record<string, Pixels>> = new WeakMap();

/** Runs assertions whose failures are expected, and so should leave no files. */
export async function withoutFailureFiles<T>(run: () => T | Promise<T>): Promise<T> {
  quietCallers++;
  try {
    return await run();
  } finally {
    quietCallers--;
  }
}

/** Writes the pictures of a failure, under the name of the test's file and line, and throws. */
export function fail(
  text: string,
  { message }: AssertOptions,
  pictures: Record<string, Pixels> = {},
  place: string | undefined = userLocation(new Error().stack),
): never {
  const lines = [message ? `${message}: ${text}` : text];
  if (quietCallers) {
    const error = new AssertionError(lines[0]);
    unwrittenPictures.set(error, pictures);
    throw error;
  }
  const paths: Record<string, string> = {};
  try {
    const stem = Object.keys(pictures).length ? pictureStem(place) : "";
    for (const [role, picture] of Object.entries(pictures)) {
      writeFileSync(paths[role] = `${stem}-${role}.png`, toPng(picture));
      lines.push(`  ${`${role}:`.padEnd(11)} ${paths[role]}`);
    }
  } catch (error) {
    lines.push(`  Its pictures could not be written (${(error as Error).message}); set NIBHOST_FAILURES to a folder`);
  }
  throw new AssertionError(lines.join("\n"), paths);
}

function pictureStem(place = "assertion"): string {
  const chosen = environment.variable("NIBHOST_FAILURES");
  const folder = resolve(chosen || "nibhost-failures");
  mkdirSync(folder, { recursive: true });
  if (!chosen) writeFileSync(join(folder, ".gitignore"), "*\n");
  const name = basename(place).replace(/\W+/g, "-");
  const count = (failures.get(name) ?? 0) + 1;
  failures.set(name, count);
  return join(folder, count > 1 ? `${name}-${count}` : name);
}
