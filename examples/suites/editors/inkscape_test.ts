import { assertMarkCount, launchApp } from "nibhost/testing";
import { assertMoreInk, choose, documents, drawLine, keepPicture, OPTIONS } from "./editor.ts";

Deno.test("Inkscape: pressure widens the calligraphy pen, and Undo takes one stroke back", async () => {
  await using folder = await documents({
    "blank.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="800" height="600"/>',
  });
  const area = { x: 480, y: 310, width: 300, height: 220 };
  await using app = await launchApp("inkscape blank.svg", { ...OPTIONS, cwd: folder.path, area });
  // The buttons of its toolbox have no names, so the tool is chosen by its key.
  await app.press("c");
  const background = await app.grab();
  drawLine(app, 60, { pressure: 0.3 });
  drawLine(app, 160, { pressure: 1 });
  await keepPicture(app, "inkscape");
  assertMoreInk(await app.grab(), background, 60, 160);

  await choose(app, "Edit", "Undo");
  assertMarkCount(await app.grab(), 1, { background });
});
