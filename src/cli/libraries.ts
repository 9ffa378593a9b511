// The libraries that commands load on demand. `deno install -g` makes a lock file of its own from what main.ts imports,
// types included, and Deno would write to that file whenever a command loaded a library that it lacks.
import type {} from "ag-psd";
import type {} from "css-what";
import type {} from "esbuild";
import type {} from "fflate";
import type {} from "gifenc";
import type {} from "js-yaml";
import type {} from "papaparse";
import type {} from "playwright-core";
import type {} from "saxes";
