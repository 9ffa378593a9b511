// The build for pages uses default.page.ts in place of this file.
export { systemEnvironment as defaultEnvironment } from "./system/mod.ts";
