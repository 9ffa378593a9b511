// Puts a published page's parts into one file.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Bundle } from "./bundle_types.ts";
import type { PageSettings, WorkerSettings } from "./page/types.ts";

/** The text of a page. Its policy lets it run only its own code, and reach no network. */
export function pageHtml(settings: PageSettings, workerSettings: WorkerSettings, bundle: Bundle): string {
  const { title, width, height, scale } = settings;
  // A worker that is made from a blob cannot be a module when the page is opened from disk.
  const worker = `"use strict";(async(settings)=>{${bundle.worker}\n})(JSON.parse(${
    JSON.stringify(JSON.stringify(workerSettings))
  })).catch((error)=>postMessage({type:"error",message:String(error)}))`;
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(bundle.viewer).digest("base64")}' 'unsafe-eval' blob:`,
    "style-src 'unsafe-inline'",
    ...["img", "font", "connect"].map((kind) => `${kind}-src data: blob:`),
  ];
  const parts: Record<string, string | number> = {
    policy: policy.join("; "),
    title: title.replace(/[&<>"\r\n]/g, (character) => `&#${character.charCodeAt(0)};`),
    width: Math.max(Math.round(width * scale), 1),
    height: Math.max(Math.round(height * scale), 1),
    style: `<style>:root{--width:${Number(width)};--height:${Number(height)}}${bundle.style}</style>`,
    scripts: [
      `<script id="settings" type="application/json">${JSON.stringify(settings).replaceAll("<", "\\u003c")}</script>`,
      `<script id="worker" type="application/gzip">${gzipSync(worker, { level: 9 }).toString("base64")}</script>`,
      `<script type="module">${bundle.viewer}</script>`,
    ].join("\n"),
  };
  const template = Deno.readTextFileSync(new URL("page/page.html", import.meta.url)).replace(/^ +/gm, "");
  return template.replace(/\{\{ (\w+) \}\}/g, (_, name) => String(parts[name]));
}
