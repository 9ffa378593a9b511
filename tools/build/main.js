// Builds the npm package's library into dist/. npm runs this before it packs, so it needs only Node.
import { rmSync } from "node:fs";
import { bundle } from "./bundle.js";
import { writeDeclarations } from "./declarations.js";
import { inRoot } from "./project.js";

rmSync(inRoot("dist"), { recursive: true, force: true });
await Promise.all([bundle("system"), bundle("page"), writeDeclarations()]);
