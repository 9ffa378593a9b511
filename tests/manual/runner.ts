// Runs the examples of one page of the manual. README.md in this folder has the rules.
import { assert, assertEquals } from "@std/assert";
import { Call } from "../../src/cli/command.ts";
import { COMMANDS, loadCommand } from "../../src/cli/commands.ts";
import { tarball } from "../package/support.ts";
import { blocksOf, commandsOf } from "./blocks.ts";
import { Workspace } from "./workspace.ts";

/** How the pages name the npm package in an install command. */
const PACKAGE_ADDRESS = /git\+URL|\S*nibhost-[\d.]+\.tgz/g;

/** The groups of system packages that a page's test needs. */
export function needsOf(markdown, { needs = [] } = {}) {
  return /^ *(npx )?nibhost (live|record)\b/m.test(markdown) ? [...new Set([...needs, "x11"])] : needs;
}

/** Runs a page from top to bottom in a new folder. */
export async function runPage(markdown, setUp = {}) {
  const blocks = blocksOf(markdown).filter(({ language, title }) => title || language !== "text");
  const display = needsOf(markdown, setUp).includes("x11");
  await using workspace = await Workspace.create({ installed: setUp.installed, display });
  const steps = Object.entries(setUp.steps ?? {});
  const unmatched = new Set(steps.map(([text]) => text));
  const saved = new Map();

  /** Does one thing that the page says, with what the set-up adds to it. */
  async function perform(label, line, action) {
    const matches = steps.filter(([text]) => label.includes(text));
    for (const [text] of matches) unmatched.delete(text);
    const step = Object.assign({}, ...matches.map(([, step]) => step));
    try {
      await step.before?.(workspace);
      const output = await action(step);
      await step.after?.(workspace, output);
    } catch (cause) {
      throw new Error(`The example at line ${line} failed: ${label.split("\n")[0]}`, { cause });
    }
  }

  await workspace.write(setUp.files ?? {});
  await setUp.before?.(workspace);
  for (const { line, language, title, code } of blocks) {
    if (title) {
      await perform(`title="${title}"`, line, () => save(workspace, saved, title, line, code));
    } else if (language === "sh") {
      for (const command of commandsOf(code)) await perform(command, line, (step) => run(workspace, command, step));
    } else {
      assert(
        language === "ts",
        `Nothing runs the ${language} block at line ${line}: give it a title, and use the file`,
      );
      await perform(code, line, async () => {
        await workspace.write({ [`line-${line}.ts`]: workspace.replaced(code) });
        return await workspace.deno(`line-${line}.ts`);
      });
    }
  }
  await setUp.after?.(workspace);
  for (const [path, line] of saved) assertWasRead(path, line);
  assertEquals([...unmatched], [], "These steps of the set-up match nothing in the page");
}

/** Saves a titled block. Its time of last access is set to 0, which shows later whether any program has read it. */
async function save(workspace, saved, title, line, code) {
  const path = workspace.path(title);
  if (saved.has(path)) assertWasRead(path, saved.get(path));
  await workspace.write({ [title]: workspace.replaced(code) });
  await Deno.utime(path, 0, new Date());
  saved.set(path, line);
}

function assertWasRead(path, line) {
  if (Deno.statSync(path).atime.getTime() > 0 || !recordsReads(`${path}.probe`)) return;
  throw new Error(`Nothing used the file at line ${line}: run it from a sh block, or from the page's set-up`);
}

/** A file system that is mounted with `noatime` does not. */
function recordsReads(path) {
  Deno.writeTextFileSync(path, "probe");
  Deno.utimeSync(path, 0, new Date());
  Deno.readFileSync(path);
  return Deno.statSync(path).atime.getTime() > 0;
}

async function run(workspace, command, step) {
  if ("skip" in step) {
    assert(step.skip, "A command that is skipped needs a reason");
    console.log(`Not run, because ${step.skip}: ${command}`);
    return await checkFlags(workspace, command);
  }
  let line = workspace.replaced(command);
  if (line.match(PACKAGE_ADDRESS)) line = line.replace(PACKAGE_ADDRESS, await tarball());
  return await workspace.sh(line, { exits: Number(/# Exits (\d+)/.exec(command)?.[1] ?? 0), ...step });
}

/** Parses the flags of a `nibhost` line without running it. */
async function checkFlags(workspace, command) {
  const [, words] = /^(?:sudo |npx |\w+=\S* )*nibhost ([^|&;>#]*)/.exec(command) ?? [];
  if (!words) return;
  const [name, ...args] = (await workspace.sh(`printf '%s\\0' ${words}`)).split("\0").slice(0, -1);
  assert(name in COMMANDS, `There is no command ${name}`);
  new Call(name, await loadCommand(name), args);
}
