// The text of a test that plays a recording, and fails while its bug is there.
import { basename, dirname, relative, resolve } from "@std/path";
import { DEFAULT_SIZE, type PageOptions, splitAddress, withScheme } from "../drivers/page.ts";

/** How every such file starts. A file without it is the user's own, and is never replaced. */
export const TEST_FILE_HEADER = "// Written by nibhost. It fails while the bug is there.";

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

const text = JSON.stringify;

/** Returns a test for `nibhost test`. It names files from its own folder, so it can be committed and run from anywhere. */
export function denoTest(plan: TestPlan): string {
  const { path, target, options, check } = plan;
  const here = (file: string) => `here(${specifier(file, path)})`;
  const settings = (...more: string[]) => objectLiteral(options, ...more);
  const [opener, opening] = "url" in target
    ? ["openPage", `${target.isFile ? here(target.url) : text(target.url)}, ${settings()}`]
    : "app" in target
    ? ["launchApp", `${text(target.app)}, ${settings(`cwd: ${here(".")}`)}`]
    : [
      "createHost",
      settings(`plugins: [${target.plugins.map((name) => /[./]/.test(name) ? here(name) : text(name))}]`),
    ];
  return linesOf([
    `${TEST_FILE_HEADER} Run it with: nibhost test`,
    'import { join } from "node:path";',
    `import { ${"brush" in target ? "createHost, " : ""}readTrace } from "nibhost";`,
    !("brush" in target) && `import { ${opener} } from "nibhost/testing";`,
    ...hookImports(plan),
    "",
    "const here = (path: string) => join(import.meta.dirname!, path);",
    "",
    `Deno.test(${title(plan)}, async () => {`,
    `  await using driver = await ${opener}(${opening});`,
    "brush" in target && `  await driver.setBrush(${text(target.brush)}, ${text(target.params ?? {})});`,
    ...replay(plan, !check && !("app" in target)),
    "});",
  ]);
}

/** Returns the same test of a page for Playwright's runner. It loads as an ES module or as CommonJS. */
export function playwrightTest(plan: TestPlan, { url, isFile }: { url: string; isFile: boolean }): string {
  const { element, size = DEFAULT_SIZE, pace, timeout }: PageOptions = plan.options;
  const [file, suffix] = splitAddress(url);
  const address = isFile
    ? `pathToFileURL(here(${specifier(file, plan.path)})).href${suffix && ` + ${text(suffix)}`}`
    : text(withScheme(url));
  return linesOf([
    `${TEST_FILE_HEADER} Run it with: npx playwright test`,
    'import { join } from "node:path";',
    isFile && 'import { pathToFileURL } from "node:url";',
    'import { readTrace } from "nibhost";',
    'import { test } from "nibhost/playwright";',
    ...hookImports(plan),
    "",
    'const here = (path) => join(test.info().file, "..", path);',
    "",
    `test.use({ viewport: ${objectLiteral(size)}, hasTouch: true });`,
    "",
    `test(${title(plan)}, async ({ page, tablet }) => {`,
    `  await page.goto(${address});`,
    `  const driver = await tablet(${text(element)}, ${objectLiteral({ pace, timeout })});`,
    ...replay(plan, !plan.check),
    "});",
  ]);
}

/** A line of a test, or a value that stands for no line. */
type Line = string | false | undefined;

function linesOf(lines: Line[]): string {
  return `${lines.filter((line) => typeof line === "string").join("\n")}\n`;
}

/** A check's message is left out, since it describes only one failure. */
function title({ recording, check, bug }: TestPlan): string {
  return text(check ? `${basename(recording)} passes ${basename(check)}` : `this bug is gone: ${bug}`);
}

function hookImports({ path, setup, check }: TestPlan): Line[] {
  return [
    setup && `import setup from ${specifier(setup, path)};`,
    check && `import check from ${specifier(check, path)};`,
  ];
}

function replay({ path, recording, setup, check }: TestPlan, watchesErrors: boolean): Line[] {
  return [
    setup && "  await setup(driver);",
    watchesErrors && "  const earlierErrors = driver.errors.length;",
    `  await driver.play(await readTrace(here(${specifier(recording, path)})), { fit: "none" });`,
    "  await driver.flush();",
    check && "  await check(driver);",
    watchesErrors &&
    "  if (driver.errors.length > earlierErrors) throw new Error(`Uncaught: ${driver.errors[earlierErrors]}`);",
  ];
}

/** The quoted path of a file, relative to the test at `from`. */
function specifier(file: string, from: string): string {
  return text(relative(dirname(resolve(from)), resolve(file)).replaceAll("\\", "/").replace(/^(?!\.\.(\/|$))/, "./"));
}

function objectLiteral(object: object, ...more: string[]): string {
  const given = Object.entries(object).filter(([, value]) => value !== undefined && typeof value !== "function");
  return `{ ${[...given.map(([name, value]) => `${name}: ${text(value)}`), ...more].join(", ")} }`;
}
