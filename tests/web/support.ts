// Builds pages as a user would, with the installed package and Vite, and serves them on loopback.
import { extname, join } from "@std/path";
import { chromium } from "playwright-core";
import { findProgram } from "../../src/environment/system/programs.ts";
import { userProject } from "../package/support.ts";
import { ROOT } from "../support/mod.ts";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** The files of one of the project's folders, by name. */
export function filesOf(folder) {
  const names = [...Deno.readDirSync(join(ROOT, folder))].filter(({ isFile }) => isFile).map(({ name }) => name);
  return Object.fromEntries(names.map((name) => [name, Deno.readFileSync(join(ROOT, folder, name))]));
}

/** The files of a page that is only a script from `pages`. */
export function scriptPage(name) {
  const html = `<!DOCTYPE html><meta charset="utf-8"><title>${name}</title><link rel="icon" href="data:,">
    <body style="margin: 0"><script type="module" src="${name}.js"></script>`;
  return { ...filesOf("tests/web/pages"), "index.html": html };
}

/** Builds and serves a site. `served` lists the bytes of each file that was asked for, and `posted` what pages sent. */
export async function serveSite(files) {
  const project = await userProject(files);
  await project.tool("vite", "build");
  const [served, posted] = [[], []];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { hostname, pathname } = new URL(request.url);
    if (hostname !== "127.0.0.1") return new Response(null, { status: 404 });
    if (request.method === "POST") return new Response(void posted.push(await request.json()));
    const path = project.path(`dist${pathname === "/" ? "/index.html" : pathname}`);
    const bytes = await Deno.readFile(path).catch(() => null);
    if (!bytes) return new Response(null, { status: 404 });
    served.push(bytes);
    return new Response(bytes, { headers: { "content-type": TYPES[extname(path)] } });
  });
  return {
    url: `http://127.0.0.1:${server.addr.port}/`,
    served,
    posted,
    async [Symbol.asyncDispose]() {
      await server.shutdown();
      await project[Symbol.asyncDispose]();
    },
  };
}

export function launchBrowser() {
  // Without a limit on frames, a page can take a pen's 200 reports a second.
  return chromium.launch({ executablePath: findProgram("chromium"), args: ["--disable-frame-rate-limit"] });
}

export async function newPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 800, height: 600 }, hasTouch: true, ...options });
  await page.goto(url);
  return page;
}
