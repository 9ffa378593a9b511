import { dirname, fromFileUrl } from "@std/path";
import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import process from "node:process";
import { InputError } from "../../input/errors.ts";
import { callerLocation } from "../../plugins/errors.ts";
import type { Pixels } from "../../render/image.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import { readImage } from "../../runtime/mod.ts";
import { fail } from "../failure.ts";
import { type AlikeOptions, mismatch } from "./compare.ts";
import { checkPicture } from "./places.ts";
import { toPng } from "./png.ts";

/** How a picture is held to a stored one. */
export interface StoredOptions extends AlikeOptions {
  /** Whether to store the picture if it differs. By default, only under `--update` or `NIBHOST_UPDATE=1`. */
  update?: boolean;
}

/**
 * Asserts that a picture is like the one stored in a PNG file. A file that is missing is a failure too, so that a
 * picture that was never checked in cannot pass in CI. `nibhost test --update` stores what is missing or different.
 */
export async function assertPicture(actual: Pixels, file: string | URL, options: StoredOptions = {}): Promise<void> {
  const place = callerLocation(assertPicture)();
  const path = file instanceof URL ? fromFileUrl(file) : file;
  checkPicture(actual);
  if (!/\.png$/i.test(path)) throw new InputError(`Cannot store a picture in ${path}: end its name in .png`);
  const update = options.update ?? (process.argv.includes("--update") || process.env.NIBHOST_UPDATE === "1");

  const stored = existsSync(path) && await readImage(path).catch((error) => update ? undefined : Promise.reject(error));
  const found = stored ? mismatch(actual, stored, options) : { text: "there is no such file", pictures: { actual } };
  if (!found) return;
  if (!update) {
    const text =
      `The picture does not match ${path}: ${found.text}. If it is right, store it with --update, or with NIBHOST_UPDATE=1`;
    fail(text, options, found.pictures, place);
  }
  await mkdir(dirname(path), { recursive: true });
  await writeFileSafely(path, toPng(actual));
  console.error("%s", `nibhost: stored ${path}`);
}
