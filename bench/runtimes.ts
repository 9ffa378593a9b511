// The same soft dabs on Deno, on Node and in a page. Node and the page run the npm package, as a user installs it.
import { chromium } from "playwright-core";
import { findProgram } from "../src/environment/system/programs.ts";
import { printTable, type Suite } from "./measure.ts";
import { measureDabs } from "./runtimes_workload.ts";
import { RADII, SIDE } from "./soft_dabs.ts";

const WORKLOAD_FILES = ["runtimes_workload.ts", "measure.ts", "scribble.ts", "soft_dabs.ts"];
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

/** The part of the tests' installed project that is used here. */
interface Project extends AsyncDisposable {
  tool(name: string, ...args: string[]): Promise<string>;
  node(...args: string[]): Promise<string>;
}

type Row = [place: string, ms: number[]];

async function installWorkload(): Promise<Project> {
  // The tests have no type annotations, so the type checker is kept from following this import.
  const { userProject } = await import(new URL("../tests/package/support.ts", import.meta.url).href);
  const files = WORKLOAD_FILES.map((name) => [name, Deno.readTextFileSync(new URL(name, import.meta.url))]);
  return await userProject(Object.fromEntries(files));
}

async function measureOnNode(project: Project): Promise<Row> {
  await project.tool("esbuild", WORKLOAD_FILES[0], "--bundle", "--format=esm", "--packages=external", "--outfile=a.js");
  const script = `import("./a.js").then(async (a) => console.log(JSON.stringify(await a.measureDabs())))`;
  return [
    `Node ${(await project.node("-p", "process.versions.node")).trim()}`,
    JSON.parse(await project.node("-e", script)),
  ];
}

async function measureInPage(bundle: string, isolated: boolean): Promise<Row> {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const [body, type] = url.endsWith(".js") ? [bundle, "text/javascript"] : ["<!DOCTYPE html>", "text/html"];
    return new Response(body, { headers: { "content-type": type, ...isolated && ISOLATION } });
  });
  await using browser = await chromium.launch({ executablePath: findProgram("chromium") });
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.addr.port}/`);
  if (await page.evaluate("crossOriginIsolated") !== isolated) throw new Error("The page's isolation is not as asked");
  const ms = await page.evaluate<number[]>(`import("/a.js").then((a) => a.measureDabs())`);
  return [`Chromium ${parseInt(browser.version())}, ${isolated ? "isolated, with threads" : "1 thread"}`, ms];
}

const runtimes: Suite = async () => {
  await using project = await installWorkload();
  const bundle = await project.tool("esbuild", WORKLOAD_FILES[0], "--bundle", "--format=esm");
  const deno = await measureDabs();
  const rows: Row[] = [
    [`Deno ${Deno.version.deno}`, deno],
    ["Deno, 1 thread", await measureDabs(1)],
    await measureOnNode(project),
  ];
  if (findProgram("chromium")) rows.push(await measureInPage(bundle, false), await measureInPage(bundle, true));
  else console.error("Skipping the pages, which need chromium");
  printTable(`Soft dabs on ${SIDE} x ${SIDE}, in ms and as a multiple of Deno's time`, [
    ["Where", ...RADII.flatMap((radius) => [`Radius ${radius}`, "/ Deno"])],
    ...rows.map(([place, times]) => [place, ...times.flatMap((ms, i) => [ms, ms / deno[i]])]),
  ]);
  return [];
};

export default runtimes;
