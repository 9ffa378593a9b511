export * from "./built/path_posix.js";
