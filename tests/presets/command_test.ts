import { assertEquals, assertGreater } from "@std/assert";
import { readImage } from "nibhost";
import { assertFailed, ink, largestDifference, nibhost, tempFolder } from "../support/mod.ts";
import { MYB, picture, preset, ZIGZAG_FLAGS, zigzagRecording } from "./support.ts";

Deno.test("under --sandbox a preset reaches its brush file, and flags win over it", async () => {
  const fields = { brush: "../tips/soft.myb", params: { hardness: 0.3, opaque: 0.1 }, color: "teal" };
  await using folder = await tempFolder({
    "tips/soft.myb": MYB,
    "mine/a.preset.json": preset({ ...fields, mappings: { alpha: "tilt" } }),
    "pen.jsonl": zigzagRecording(),
  });
  const flags = "--set opaque=1 --color navy --map alpha=pressure*speed --set speed.max=0.5 --sandbox".split(" ");
  const args = ["render", ...ZIGZAG_FLAGS, "--brush", "mine/a.preset.json", ...flags, "-o", "out.png"];
  const { code, stderr } = await nibhost(args, { cwd: folder.root });
  assertEquals(code, 0, stderr);
  const byHand = await picture(async (host) => {
    await host.setBrush(folder.path("tips/soft.myb"), { hardness: 0.3, opaque: 1 });
    await host.map("alpha", "pressure*speed", { max: 0.5 });
    host.setColor("navy");
  });
  assertGreater(ink(byHand), 10);
  assertEquals(largestDifference(await readImage(folder.path("out.png")), byHand), 0);
});

Deno.test("under --sandbox a preset does not open a picture that is outside its folder", async () => {
  await using folder = await tempFolder({
    "private.png": "",
    "theirs/a.preset.json": preset({ brush: "../private.png" }),
    "pen.jsonl": zigzagRecording(),
  });
  const args = ["render", "pen.jsonl", "--brush", "theirs/a.preset.json", "--sandbox", "-o", "out.png"];
  assertFailed(await nibhost(args, { cwd: folder.root }), 2, "a.preset.json", "private.png", "--sandbox");
});
