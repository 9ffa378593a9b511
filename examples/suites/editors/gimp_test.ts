import { assertMarkCount, launchApp } from "nibhost/testing";
import { assertMoreInk, documents, drawLine, keepPicture, OPTIONS } from "./editor.ts";

// GIMP 2 takes a pen for a mouse until its settings say otherwise.
const DEVICES = `(GimpDeviceInfo "nibhost Wacom Pen stylus" (mode screen))\n`;

Deno.test("GIMP: pressure widens the ink pen, and Control+Z takes one stroke back", async () => {
  await using folder = await documents({ devicerc: DEVICES });
  await using app = await launchApp("gimp blank.png", {
    ...OPTIONS,
    window: "[blank]",
    area: { x: 350, y: 250, width: 300, height: 220 },
    cwd: folder.path,
    env: { GIMP2_DIRECTORY: folder.path },
  });
  // Each device has a tool of its own, so the pen must be near before the key chooses one.
  app.pen().hover(390, 100).wait(100).hover(400, 100).wait(300);
  await app.press("k");
  const background = await app.grab();
  drawLine(app, 60, { pressure: 0.2 });
  drawLine(app, 160, { pressure: 1 });
  await keepPicture(app, "gimp");
  assertMoreInk(await app.grab(), background, 60, 160);

  await app.press("Control+Z");
  assertMarkCount(await app.grab(), 1, { background });
});
