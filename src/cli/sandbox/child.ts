// The first code to run in the sandbox. It routes to the parent what needs permissions, then runs the usual command.
import { environment, setEnvironment } from "../../environment/mod.ts";
import { sandboxEnvironment } from "../../environment/sandbox/mod.ts";

setEnvironment(sandboxEnvironment);

// Standard output is the wire, so what plugins log goes round by it too.
const inspect = (value: unknown) => typeof value === "string" ? value : Deno.inspect(value);
for (
  const name of [
    "log",
    "info",
    "debug",
    "dir",
    "dirxml",
    "table",
    "group",
    "groupCollapsed",
    "count",
    "timeEnd",
    "timeLog",
  ]
) {
  const print = (...values: unknown[]) => environment.print(values.map(inspect).join(" "));
  Object.assign(console, { [name]: print });
}
// No permission covers these stores, which are on disk.
for (const name of ["localStorage", "caches"]) Reflect.deleteProperty(globalThis, name);

await import("../main.ts");
