import { assertInk, assertNoInk, launchApp } from "nibhost/testing";
import { assertMoreInk, choose, drawLine, keepPicture, OPTIONS } from "./editor.ts";

Deno.test("MyPaint: pressure adds paint, the layer clears, and the gap between strokes stays clean", async () => {
  await using app = await launchApp("mypaint", { ...OPTIONS, area: { x: 400, y: 200, width: 300, height: 320 } });
  const background = await app.grab();
  drawLine(app, 60, { pressure: 0.42 });
  drawLine(app, 250, { pressure: 1 });
  await keepPicture(app, "mypaint");
  const image = await app.grab();
  assertMoreInk(image, background, 60, 250);
  assertNoInk(image, { x: 295, y: 250, radius: 4 }, { background });

  await choose(app, "Layer", "Clear");
  assertNoInk(await app.grab(), undefined, { background });

  app.pen().down(10, 160, { pressure: 0.8 }).lineTo(80, 160).up();
  app.pen().down(220, 160, { pressure: 0.8 }).lineTo(290, 160).up();
  const pair = await app.grab();
  for (const x of [50, 250]) assertInk(pair, { x, y: 160, radius: 10 }, { background });
  assertNoInk(pair, { x: 150, y: 160, radius: 30 }, { background });
});
