// The first code to run in the sandbox. It sends work that needs permissions to the parent, then runs the command.
import { environment, setEnvironment } from "../../environment/mod.ts";
import { sandboxEnvironment } from "../../environment/sandbox/mod.ts";

setEnvironment(sandboxEnvironment);

// Standard output carries the messages to the parent, so what plugins log must be sent as a message too.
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
// These two store data on disk, and Deno has no permission that forbids them.
for (const name of ["localStorage", "caches"]) Reflect.deleteProperty(globalThis, name);

await import("../main.ts");
