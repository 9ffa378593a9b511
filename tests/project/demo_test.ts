import { assertEquals, assertLess } from "@std/assert";
import { readImage, readTrace, traceFacts } from "nibhost";
import { CONFIG, ROOT, run, tempFolder } from "../support/mod.ts";

Deno.test("the demo paints the README's picture, from a recording of every tool, with no GPU", async () => {
  await using folder = await tempFolder();
  const options = { cwd: folder.root, env: { VK_ICD_FILENAMES: "/none", DISPLAY: "" } };
  const { code, stderr } = await run(Deno.execPath(), [
    "run",
    "-A",
    "--config",
    CONFIG,
    `${ROOT}/examples/demo/main.ts`,
  ], options);
  assertEquals([code, stderr], [0, ""]);
  const { pen } = traceFacts(await readTrace(folder.path("out/demo.jsonl")));
  assertEquals([pen.tools.toSorted(), pen.eraserStrokes > 0], [["airbrush", "art-pen", "stylus"], true]);

  const [painted, shown] = [
    await readImage(folder.path("out/demo.png")),
    await readImage(`${ROOT}/docs/images/demo.webp`),
  ];
  assertLess(painted.data.reduce((sum, value, i) => sum + Math.abs(value - shown.data[i]), 0) / painted.data.length, 2);
});
