// What the tests of prints and layers share.
import { assertEquals } from "@std/assert";
import { run } from "../support/mod.ts";

export const CMYK = "/usr/share/color/icc/ghostscript/default_cmyk.icc";
export const ADOBE_RGB = "/usr/share/color/icc/colord/AdobeRGB1998.icc";
/** Text that would break each format's syntax if it were not escaped. */
export const AWKWARD = `<a> & (b) [c] "d"\nÉ 日本 🖌`;

/** Runs a Python program with Debian's own packages, and gives the JSON that it prints. */
export async function python(program, ...args) {
  const { code, stdout, stderr } = await run("/usr/bin/python3", ["-c", `import json, sys\n${program}`, ...args]);
  assertEquals(code, 0, stderr);
  return JSON.parse(stdout);
}

/** A picture with a different colour in every pixel. */
export function noise(width, height, opaque = true) {
  const data = Uint8Array.from(
    { length: width * height * 4 },
    (_, i) => opaque && i % 4 === 3 ? 255 : Math.imul(i * i + 1, 2654435761) >>> 24,
  );
  return { width, height, data };
}
