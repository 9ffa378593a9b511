// The text of a test that plays a recording, and fails while its bug is there.
import { dirname, relative, resolve } from "@std/path";

/** The first line of every such file. A file without it is the user's own, and is never replaced. */
export const TEST_FILE_HEADER = "// Written by nibhost. It fails while the bug is there. Run it with: nibhost test";

/** What the test does. Paths are as the user gave them. */
export interface TestPlan {
  path: string;
  recording: string;
  bug: string;
  /** A page's address or file, a program's command, or a brush's key. */
  target: { url: string; isFile: boolean } | { app: string } | { brush: string; params?: object; plugins: string[] };
  /** For `openPage`, `launchApp` or `createHost`. */
  options: object;
  setup?: string;
  check?: string;
}

/** Writes the test. It names files from its own folder, so it can be committed and run from anywhere. */
export function testFile({ path, recording, bug, target, options, setup, check }: TestPlan): string {
  const text = JSON.stringify;
  const specifier = (file: string) =>
    text(relative(dirname(resolve(path)), resolve(file)).replaceAll("\\", "/").replace(/^(?!\.\.(\/|$))/, "./"));
  const here = (file: string) => `here(${specifier(file)})`;
  const settings = (...more: string[]) => {
    const given = Object.entries(options).filter(([, value]) => value !== undefined && typeof value !== "function");
    return `{ ${[...given.map(([name, value]) => `${name}: ${text(value)}`), ...more].join(", ")} }`;
  };
  const [opener, opening] = "url" in target
    ? ["openPage", `${target.isFile ? here(target.url) : text(target.url)}, ${settings()}`]
    : "app" in target
    ? ["launchApp", `${text(target.app)}, ${settings(`cwd: ${here(".")}`)}`]
    : [
      "createHost",
      settings(`plugins: [${target.plugins.map((name) => /[./]/.test(name) ? here(name) : text(name))}]`),
    ];
  const watchesErrors = !check && !("app" in target);
  return [
    TEST_FILE_HEADER,
    'import { join } from "node:path";',
    `import { ${"brush" in target ? "createHost, " : ""}readTrace } from "nibhost";`,
    !("brush" in target) && `import { ${opener} } from "nibhost/testing";`,
    setup && `import setup from ${specifier(setup)};`,
    check && `import check from ${specifier(check)};`,
    "",
    "const here = (path: string) => join(import.meta.dirname!, path);",
    "",
    `Deno.test(${text(`this bug is gone: ${bug}`)}, async () => {`,
    `  await using driver = await ${opener}(${opening});`,
    "brush" in target && `  await driver.setBrush(${text(target.brush)}, ${text(target.params ?? {})});`,
    setup && "  await setup(driver);",
    watchesErrors && "  const earlierErrors = driver.errors.length;",
    `  await driver.play(await readTrace(${here(recording)}), { fit: "none" });`,
    "  await driver.flush();",
    check && "  await check(driver);",
    watchesErrors &&
    "  if (driver.errors.length > earlierErrors) throw new Error(`Uncaught: ${driver.errors[earlierErrors]}`);",
    "});",
    "",
  ].filter((line) => typeof line === "string").join("\n");
}
