// What the tests of the test kit share.
import { assert } from "@std/assert";
import { fromFileUrl } from "@std/path";

const EXAMPLES = `/usr/lib/${Deno.build.arch}-linux-gnu/qt5/examples/widgets`;
export const QTTABLET = `${EXAMPLES}/widgets/tablet/qttablet`;
export const FINGERPAINT = `${EXAMPLES}/touch/fingerpaint/fingerpaint`;

export function page(name) {
  return fromFileUrl(new URL(`pages/${name}.html`, import.meta.url));
}

/** The arguments of each living process that has some text among them. */
export function processesNaming(text) {
  return [...Deno.readDirSync("/proc")].filter(({ name }) => /^\d+$/.test(name)).flatMap(({ name }) => {
    try {
      const words = Deno.readTextFileSync(`/proc/${name}/cmdline`).split("\0");
      return words.some((word) => word.includes(text)) ? [words] : [];
    } catch {
      return [];
    }
  });
}

export function exists(path) {
  return Deno.lstat(path).then(() => true, () => false);
}

/** Waits until a function gives something, and gives that. */
export async function eventually(what, look) {
  const deadline = performance.now() + 120_000;
  while (true) {
    const found = await look();
    if (found) return found;
    assert(performance.now() < deadline, `gave up waiting until ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

/**
 * Runs a test of a timeout that must also be long enough for a program to start. It begins with a short one, since the
 * test waits for all of it, and tries longer ones if the machine is too busy for that.
 */
export async function withShortTimeout(test) {
  await test(3000).catch(() => test(12_000)).catch(() => test(48_000));
}
