import { assertStringIncludes, assertThrows } from "@std/assert";
import { createHost, InputError } from "nibhost";
import { attachCanvas } from "nibhost/web";
import { userProject } from "../package/support.ts";

Deno.test("on Deno, attachCanvas can be imported, and fails by name", async () => {
  await using host = await createHost();
  assertThrows(() => attachCanvas(host, null), InputError, "attachCanvas() works only in a web page");
});

Deno.test("so it does on Node, and tsc takes a canvas from querySelector but no other element", async () => {
  await using project = await userProject({
    "call.js": `import { attachCanvas } from "nibhost/web";
      try { attachCanvas(); } catch (error) { console.log(error.message); }`,
    "app.ts": `import { createHost } from "nibhost";
      import { attachCanvas, type CanvasView } from "nibhost/web";
      const host = await createHost();
      const view: CanvasView = attachCanvas(host, document.querySelector("canvas"), { onRepaint() {} });
      view.detach();
      // @ts-expect-error A picture is not a canvas.
      attachCanvas(host, document.querySelector("img"));`,
  });
  assertStringIncludes(await project.node("call.js"), "attachCanvas() works only in a web page");
  const flags = "--strict --noEmit --target es2022 --module preserve --lib esnext,dom";
  await project.tool("tsc", ...flags.split(" "), "app.ts");
});
