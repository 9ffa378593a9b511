// The folder, shell, X server and browser in which one page's examples run.
import { assert, assertEquals } from "@std/assert";
import { dirname, join } from "@std/path";
import { readTrace, writeTrace } from "nibhost";
import { within } from "../../src/environment/system/deadline.ts";
import { ProcessScope } from "../../src/environment/system/process_scope.ts";
import { startXorg } from "../../src/platform/xorg/mod.ts";
import { stroke } from "../live/helpers.ts";
import { succeed, userProject } from "../package/support.ts";
import { CONFIG, fixture, MAIN, ROOT, tempFolder } from "../support/mod.ts";

const COMMAND_LIMIT_MS = 300_000;
const WINDOW_READY = /the window is ready/;

/** For a set-up's `files`: a short recording of a pen, in the format that the file's name asks for. */
export async function recording(path) {
  await writeTrace(path, await readTrace(fixture("spiral.dat")));
}

/** For a set-up's `files`: a copy of one of the project's files or folders. */
export function copyOf(source) {
  return (path) => succeed("cp", ["-r", join(ROOT, source), path]);
}

export class Workspace {
  /** The X server, if the page has one. */
  server;
  #held = new AsyncDisposableStack();
  #scope = this.#held.use(new ProcessScope());
  #replacements = [];
  #browser;

  /** With `installed`, the folder is a project in which the npm package and `TOOLS` are already installed. */
  static async create({ installed, display }) {
    const self = new Workspace();
    const folder = self.#held.use(installed ? await userProject() : await tempFolder());
    self.root = self.cwd = folder.root;
    if (display) self.server = self.#held.use(await startXorg({ width: 1280, height: 800 }));
    const own = (name) => self.#scope.path(name);
    const tools = installed ? [folder.toolPath("")] : [];
    self.env = {
      DISPLAY: "",
      WAYLAND_DISPLAY: "",
      ...self.server?.env,
      NO_COLOR: "1",
      PATH: [own("global/bin"), own("bin"), dirname(Deno.execPath()), ...tools, Deno.env.get("PATH")].join(":"),
      XDG_CONFIG_HOME: own("config"),
      XDG_STATE_HOME: own("state"),
      DENO_INSTALL_ROOT: own("global"),
      npm_config_prefix: own("global"),
      npm_config_prefer_offline: "true",
      npm_config_audit: "false",
      npm_config_fund: "false",
    };
    for (const name of ["bin", "global/lib"]) await Deno.mkdir(own(name), { recursive: true });
    const script = `#!/bin/sh\nexec deno run -A -q --config "${CONFIG}" "${MAIN}" "$@"\n`;
    await Deno.writeTextFile(own("bin/nibhost"), script, { mode: 0o755 });
    await Deno.writeTextFile(own("exports"), "");
    return self;
  }

  /** The path of a name in the folder that the page's last `cd` went to. */
  path(name = "") {
    return join(this.cwd, name);
  }

  /** Writes files. Each is text, bytes, or a function that makes the file at the path that it is given. */
  async write(files) {
    for (const [name, content] of Object.entries(files)) {
      const path = this.path(name);
      await Deno.mkdir(dirname(path), { recursive: true });
      if (typeof content === "function") await content(path);
      else if (typeof content !== "string") await Deno.writeFile(path, content);
      else await Deno.writeTextFile(path, content, { mode: content.startsWith("#!") ? 0o755 : 0o644 });
    }
  }

  /** From now on, replaces some text in the examples, such as a URL whose port only the test knows. */
  replace(text, replacement) {
    this.#replacements.push([text, replacement]);
  }

  /** An example with the replacements made. */
  replaced(code) {
    return this.#replacements.reduce((code, [text, replacement]) => code.replaceAll(text, replacement), code);
  }

  /** Keeps a disposable thing until the page ends. */
  use(thing) {
    return this.#held.use(thing);
  }

  /**
   * Runs a command in bash, checks its exit code, and returns its output. `cd` and `export` last to the page's end.
   * A command that prints `stopAt`, or that opens a window, gets Ctrl+C once `meanwhile(workspace, output)` is done.
   */
  async sh(command, { exits = 0, stopAt = WINDOW_READY, meanwhile = drawInWindow } = {}) {
    const [exports, cwd] = ["exports", "cwd"].map((name) => this.#scope.path(name));
    const script = `. "${exports}"; trap : INT; trap 'export -p >"${exports}"; pwd >"${cwd}"' EXIT; set -eo pipefail`;
    const child = await this.#scope.spawn("bash", ["-c", `${script}\n${command}`], { cwd: this.cwd, env: this.env });
    const wait = (promise) =>
      within(COMMAND_LIMIT_MS, promise, () => Promise.reject(new Error(`${command} did not end:\n${child.output}`)));
    await wait(Promise.race([child.ended, child.wrote(stopAt)]));
    const stopped = !child.status && stopAt.test(child.output);
    if (stopped) {
      await meanwhile(this, child.output);
      Deno.kill(-child.pid, "SIGINT");
    }
    const { code } = await wait(child.ended);
    assert(code === exits || (stopped && code === 130), `${command}\nexited with ${code}:\n${child.output}`);
    this.cwd = (await Deno.readTextFile(cwd)).trim();
    return child.output;
  }

  /** Runs a file under Deno, with the checkout's imports. A file that has tests is run by `deno test`. */
  async deno(file) {
    const verb = /\bDeno\.test\(/.test(await Deno.readTextFile(this.path(file))) ? "test --no-check" : "run";
    return await this.sh(`deno ${verb} -A -q --config "${CONFIG}" ${file}`);
  }

  /** Serves a folder on loopback, and returns its URL, which ends with a slash. */
  async serve(folder = ".") {
    const { serve } = await import("../package/places.ts");
    return this.use(serve(this.path(folder))).url;
  }

  /**
   * Opens a URL in Chromium and returns Playwright's page. An HTML file or a script is first built by Vite, which needs
   * the npm package, and a script is put in a page that has `body`. An uncaught error there fails the test.
   */
  async open(target, body = "<canvas></canvas>") {
    const url = target.startsWith("http:") ? target : await this.#build(target, body);
    const { launchBrowser } = await import("../web/support.ts");
    this.#browser ??= this.use(await launchBrowser());
    const tab = await this.#browser.newPage({ viewport: { width: 800, height: 600 }, hasTouch: true });
    const errors = [];
    tab.on("pageerror", (error) => errors.push(error.message));
    this.#held.defer(() => assertEquals(errors, [], target));
    tab.setDefaultTimeout(COMMAND_LIMIT_MS);
    await tab.goto(url, { waitUntil: "networkidle" });
    return tab;
  }

  async #build(file, body) {
    const html = file.endsWith(".html") ? file : `${file}.html`;
    const script = `<script type="module" src="/${file}"></script>`;
    if (html !== file) await this.write({ [html]: `<!DOCTYPE html><meta charset="utf-8">${body}${script}` });
    const config = { build: { outDir: `${html}.built`, rolldownOptions: { input: html } } };
    await this.write({ "built.config.mjs": `export default ${JSON.stringify(config)};` });
    await this.sh("npx --no -- vite build --config built.config.mjs");
    return await this.serve(config.build.outDir) + html;
  }

  [Symbol.asyncDispose]() {
    return this.#held.disposeAsync();
  }
}

/** Draws in the window that a command has opened, so that what it records or saves is not empty. */
export async function drawInWindow({ server }, output, inputs) {
  if (!server || !WINDOW_READY.test(output) || /in a browser/.test(output)) return;
  const window = await server.waitForWindow();
  const [x, y] = [window.x + window.width / 2, window.y + window.height / 2];
  await server.send(inputs ?? stroke([x - 40, y - 20], [x + 40, y + 20]));
  await server.ping(window);
}
