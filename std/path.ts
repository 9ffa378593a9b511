import { basename as untypedBasename } from "deno-std/path/basename.js";
import { dirname as untypedDirname } from "deno-std/path/dirname.js";
import { extname as untypedExtname } from "deno-std/path/extname.js";
import { fromFileUrl as untypedFromFileUrl } from "deno-std/path/from_file_url.js";
import { join as untypedJoin } from "deno-std/path/join.js";
import { relative as untypedRelative } from "deno-std/path/relative.js";
import { resolve as untypedResolve } from "deno-std/path/resolve.js";
import { toFileUrl as untypedToFileUrl } from "deno-std/path/to_file_url.js";

export const basename: (path: string, suffix?: string) => string = untypedBasename;
export const dirname: (path: string) => string = untypedDirname;
export const extname: (path: string) => string = untypedExtname;
export const fromFileUrl: (url: string | URL) => string = untypedFromFileUrl;
export const join: (path: string, ...paths: string[]) => string = untypedJoin;
export const relative: (from: string, to: string) => string = untypedRelative;
export const resolve: (...paths: string[]) => string = untypedResolve;
export const toFileUrl: (path: string) => URL = untypedToFileUrl;
