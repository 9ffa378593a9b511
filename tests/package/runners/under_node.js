import { test } from "node:test";
import * as cases from "./cases.js";

for (const [name, run] of Object.entries(cases)) test(name, () => run());
