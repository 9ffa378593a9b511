import { assertEquals, assertMatch, assertNotMatch } from "@std/assert";
import { join } from "@std/path";
import { readImage } from "nibhost";
import { MAIN, ROOT, testWith } from "../support/mod.ts";
import { desktop, press, RED, stroke, WHITE } from "./helpers.ts";

const WATCHED = join(ROOT, "tests/live/programs/watch_gpu.ts");
const LIVE = ["live", "--bare", "--size", "400x200", "--backend", "webgpu"];

testWith(
  ["x11", "webgpu"],
  "with webgpu, no frame of a stroke waits for a read-back or behind other frames",
  async () => {
    await using place = await desktop();
    const app = await place.start(LIVE, WATCHED);
    for (const input of stroke([50, 50], [350, 50], {}, 30)) await app.send(input);
    await app.send(stroke([50, 100], [350, 100]), press("z", "ctrl"), stroke([50, 150], [350, 150]));
    for (const [y, color] of [[150, RED], [100, WHITE], [50, RED]]) await app.shows(340, y, color);
    assertMatch(app.child.output, /presentMode (mailbox|auto-no-vsync)/);
    assertNotMatch(app.child.output, /mapAsync|presentMode undefined|cannot present/);
    assertEquals(await app.stop(), 0);
  },
);

testWith(["x11", "opengl"], "with an adapter that cannot present, the window says so and works", async () => {
  await using place = await desktop();
  for (const flags of [LIVE, ["live", "--bare", "--present", "webgpu"]]) {
    const app = await place.start([...flags, "-o", "out.png"], MAIN, { VK_ICD_FILENAMES: "/none" });
    assertMatch(app.child.output, /WebGPU cannot present on this window/);
    await app.send(stroke([50, 50], [350, 50]));
    await app.shows(200, 50, RED);
    assertEquals(await app.stop(), 0, app.child.output);
    assertEquals((await readImage(place.folder.path("out.png"))).pixel(200, 50), RED);
  }
});
