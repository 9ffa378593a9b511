// Builds the user's project in ./project, and runs it under Deno, under Node and in browsers.
import { assert, assertEquals } from "@std/assert";
import { extname, fromFileUrl, join } from "@std/path";
import { gzipSync, strToU8, zipSync } from "fflate";
import { calls } from "../../src/environment/system/calls.ts";
import { Child } from "../../src/environment/system/child.ts";
import { WORKER_JOBS } from "../../src/render/cpu/control.ts";
import { BRUSH_FILES } from "../brush_files/samples.ts";
import { SAMPLES } from "../formats/samples.ts";
import { SVG_FONT, SVG_PICTURE } from "../scripts/svg_samples.ts";
import { CONFIG, run } from "../support/mod.ts";
import { LINEAR_PROFILE } from "../print/profile_sample.ts";
import { filesIn, installation, succeed, userProject } from "./support.ts";

export const RECORDINGS = {
  ...SAMPLES,
  "gzip.xopp": gzipSync(strToU8(SAMPLES["pen.xopp"])),
  "zip.xopp": zipSync({ "content.xml": strToU8(SAMPLES["pen.xopp"]) }),
};

const TYPES = { ".html": "text/html", ".js": "text/javascript" };
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const page = (script) => `<!doctype html><link rel="icon" href="data:,"><script ${script}></script>`;

/** The project, compiled by tsc into out/, bundled by esbuild into public/, and built by Vite into dist/. */
export async function buildProject() {
  const { "soft.myb": myb, ...sources } = filesIn(fromFileUrl(new URL("project", import.meta.url)));
  const project = await userProject({
    ...sources,
    ...Object.fromEntries(Object.entries(RECORDINGS).map(([name, content]) => [`public/${name}`, content])),
    "public/recordings.json": JSON.stringify(Object.keys(RECORDINGS)),
    "public/soft.myb": myb,
    ...Object.fromEntries(Object.entries(BRUSH_FILES).map(([name, bytes]) => [`public/${name}`, bytes])),
    "public/picture.svg": SVG_PICTURE,
    "public/font.svg": SVG_FONT,
    "public/presets/soft.preset.json": JSON.stringify({ nibhost: "preset", version: 1, brush: "../soft.myb" }),
    "public/linear.icc": LINEAR_PROFILE,
    "public/esbuild.html": page('src="bundle.js"'),
    "index.html": page('type="module" src="/page.ts"'),
  });
  const types = ["--typeRoots", join(await installation(), "node_modules/@types"), "--types", "node"];
  const flags = "--strict --skipLibCheck --module nodenext --target es2022 --outDir out program.ts page.ts".split(" ");
  await project.tool("tsc", ...flags, ...types);
  // esbuild gets what tsc wrote, since with no settings it would leave the `await using` of page.ts for the browser.
  for (const line of ["esbuild out/page.js --bundle --outfile=public/bundle.js", "vite build"]) {
    const [name, ...args] = line.split(" ");
    const { code, stdout, stderr } = await run(project.toolPath(name), args, { cwd: project.root });
    assert(code === 0 && !/warn|externalized|\(!\)/i.test(stdout + stderr), `${line}:\n${stdout}${stderr}`);
  }
  return project;
}

/** Serves a folder on loopback, with no header but the type unless it is to be `isolated`. */
export function serve(folder, { isolated = false } = {}) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const name = new URL(request.url).pathname.replace(/\/$/, "/index.html");
    const bytes = await Deno.readFile(join(folder, name)).catch(() => undefined);
    if (!bytes) return new Response("", { status: 404 });
    const headers = { "content-type": TYPES[extname(name)] ?? "application/octet-stream", ...isolated && ISOLATION };
    return new Response(bytes, { headers });
  });
  return { url: `http://127.0.0.1:${server.addr.port}/`, [Symbol.asyncDispose]: () => server.shutdown() };
}

/** Starts Vite's development server in a project. */
export async function serveWithVite(project) {
  const streams = { stdin: "piped", stdout: "piped", stderr: "piped" };
  const options = { ...streams, cwd: project.root, env: { NO_COLOR: "1" }, detached: true };
  const process = calls.spawn(project.toolPath("vite"), ["--host", "127.0.0.1"], options);
  const child = new Child(process);
  const ADDRESS = /http:\/\/127\.0\.0\.1:\d+\//;
  await Promise.race([child.wrote(ADDRESS), child.ended]);
  assert(ADDRESS.test(child.output), child.output);
  return {
    url: ADDRESS.exec(child.output)[0],
    [Symbol.asyncDispose]: () => child.stop().then(() => process.stdin.close()),
  };
}

/** Runs one of program.ts's reports under `node`, under `deno`, or under Deno on the checkout's `source`. */
export async function runProgram(project, runtime, report, server = "") {
  const file = `${runtime}-${report}.json`;
  const flags =
    { node: [], deno: ["run", "-A", "--unstable-webgpu"], source: ["run", "-A", "--config", CONFIG] }[runtime];
  const program = runtime === "node" ? "node" : Deno.execPath();
  await succeed(program, [...flags, "out/program.js", file, report, server], project.root);
  return JSON.parse(await Deno.readTextFile(project.path(file)));
}

/** Opens each `[address, report]` of page.ts in one browser, and gives the reports. */
export async function runPages(project, browser, pages) {
  const urls = pages.map(([address, report]) =>
    `${address}?${new URLSearchParams({ report, server: new URL(".", address).href, jobs: WORKER_JOBS })}`
  );
  const reports = JSON.parse(await project.node("browse.js", browser, ...urls));
  reports.forEach(({ failure, errors }, i) => assertEquals([failure, errors], [undefined, []], urls[i]));
  return reports;
}
