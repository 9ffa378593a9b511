import { assertEquals, assertMatch } from "@std/assert";
import { run } from "../support/mod.ts";
import { userProject } from "./support.ts";

const PROGRAM = `import { createHost, openWindow } from "nibhost";
const host = await createHost({ width: 100, height: 50 });
const live = await openWindow(host, { window: "offscreen", journal: true });
host.pen().down(10, 25).lineTo(90, 25).up();
await host.flush();
await live.close();`;

Deno.test("from the npm package, a window's journal is written by its thread and offered to the next", async () => {
  await using project = await userProject({ "main.js": PROGRAM });
  const options = { cwd: project.root, env: { XDG_STATE_HOME: project.path("state") } };
  const start = () => run(Deno.execPath(), ["run", "-A", "-q", "--no-lock", "main.js"], options);
  const first = await start();
  assertEquals([first.code, first.stderr], [
    0,
    'nibhost: The drawing is not saved; "nibhost live --recover" brings it back\n',
  ]);
  assertMatch((await start()).stderr, /An unsaved drawing has 1 stroke/);
});
