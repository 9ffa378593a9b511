import { test } from "vitest";
import * as cases from "./cases.js";

for (const [name, run] of Object.entries(cases)) test(name, () => run(), 240_000);
