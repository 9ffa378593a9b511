// A window that is busy gets many inputs in one batch. Each must meet the window as the ones before have left it.
import { assertEquals } from "@std/assert";
import { readImage } from "nibhost";
import { tempFolder, testWith } from "../support/mod.ts";
import { desktop, eventually, offscreen, press, RED, stroke } from "./helpers.ts";

const PAINTER = { bare: false, width: 900, height: 700 };
const LIMIT = 20_000;

const typed = (text) => [...text, "Enter"].flatMap((key) => press(key));
const tap = (x, y) => stroke([x, y], [x, y], {}, 1);

const WAYS_TO_OPEN = {
  "a shortcut": press("o", "ctrl"),
  "a pen in a menu": [...tap(30, 15), ...tap(60, 79)],
  "a finger in a menu": [...tap(30, 15), ...tap(60, 79)].map((input) => ({ ...input, kind: "touch", id: 1 })),
};

for (const [way, inputs] of Object.entries(WAYS_TO_OPEN)) {
  testWith("fonts", `a name that is typed straight after ${way} goes to the dialog, and is no shortcut`, async () => {
    await using folder = await tempFolder();
    await using app = await offscreen(PAINTER);
    app.host.pen().down(10, 50, { pressure: 1 }).lineTo(90, 50).up();
    await app.window.document.save(folder.path("sketch.png"));
    await app.window.document.restart();
    await app.window.nextFrame();
    app.send([...inputs, ...typed(folder.path("sketch.png"))].map((input, index) => ({ ...input, t: index })));
    await eventually(() => app.window.status.notice.startsWith("Opened"), LIMIT);
    assertEquals([(await app.host.grab()).pixel(50, 50), app.window.view.angle], [RED, 0]);
  });
}

testWith("fonts", "what is typed ahead goes through one question after another", async () => {
  await using folder = await tempFolder({ "old.png": "to be replaced" });
  await using app = await offscreen(PAINTER);
  app.host.pen().down(10, 50, { pressure: 1 }).lineTo(90, 50).up();
  await app.host.flush();
  app.send(press("n", "ctrl"), press("Enter"), typed(folder.path("old.png")), press("Enter"));
  await eventually(() => app.said.length > 0, LIMIT);
  assertEquals((await readImage(folder.path("old.png"))).pixel(50, 50), RED);
});

Deno.test("each press of a shortcut builds on the one before", async () => {
  await using app = await offscreen({}, { brush: "pencil" });
  await app.window.document.setParam("size", 4);
  app.send(press("]"), press("]"));
  await eventually(() => assertEquals(app.window.document.brush.params.size, 6.25), LIMIT);
});

Deno.test("a stroke that waits behind a shortcut is painted, even if the window closes at once", async () => {
  await using folder = await tempFolder();
  await using app = await offscreen({ output: folder.path("out.png") });
  app.send(press("0"), press("0"), press("0"), stroke([10, 50], [90, 50]));
  await app.window.close();
  assertEquals((await readImage(folder.path("out.png"))).pixel(50, 50), RED);
});

testWith(["x11", "fonts"], "a window that was stopped takes what was typed meanwhile in order", async () => {
  await using place = await desktop();
  const app = await place.start(["live", "--size", "600x560"]);
  Deno.kill(app.child.pid, "SIGSTOP");
  try {
    await place.server.send([...press("0"), ...stroke([100, 100], [500, 100])]);
    await place.server.closeWindow(app.window);
    await place.server.send([...press("Enter"), ...typed("sketch")]);
  } finally {
    Deno.kill(app.child.pid, "SIGCONT");
  }
  await app.ends(0);
  assertEquals((await readImage(place.folder.path("sketch.png"))).pixel(276, 44), RED);
});
