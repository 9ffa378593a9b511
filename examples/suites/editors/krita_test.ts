import { assertInk, assertNoInk, launchApp } from "nibhost/testing";
import { assertMoreInk, choose, documents, drawLine, keepPicture, OPTIONS } from "./editor.ts";

Deno.test("Krita: tilt lays the pencil on its side, and Undo takes one stroke back", async () => {
  await using folder = await documents();
  const area = { x: 260, y: 140, width: 300, height: 220 };
  await using app = await launchApp("krita blank.png", { ...OPTIONS, cwd: folder.path, area, require: ["tiltY"] });

  // The only text box searches the presets, after a delay. They have no names, so the first is tapped by its place.
  await app.getByRole("textbox").tap();
  await app.type("Pencil-5");
  app.pen().wait(2000);
  await app.grab();
  app.pen().down(1050 - area.x, 558 - area.y).wait(50).up().wait(500);

  const background = await app.grab();
  drawLine(app, 60, { pressure: 0.8, tiltX: 0, tiltY: 0 });
  drawLine(app, 160, { pressure: 0.8, tiltX: 0, tiltY: 55 });
  await keepPicture(app, "krita");
  const image = await app.grab();
  assertMoreInk(image, background, 60, 160);
  assertNoInk(image, { x: 150, y: 45, radius: 3 }, { background });
  assertInk(image, { x: 150, y: 145, radius: 3 }, { background });

  await choose(app, "Edit", "Undo");
  const undone = await app.grab();
  assertInk(undone, { x: 150, y: 57, radius: 5 }, { background });
  assertNoInk(undone, { x: 150, y: 160, radius: 30 }, { background });
});
