export { pageEnvironment as defaultEnvironment } from "./page/mod.ts";
