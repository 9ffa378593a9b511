// Desktop programs on the display "wacom".
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { createHost, readImage } from "nibhost";
import * as kit from "nibhost/testing";
import { driverSections } from "../../src/platform/wacom/driver.ts";
import { parseEvemu } from "../../src/platform/wacom/recording.ts";
import { evemu, INTUOS, visit } from "../live/tablets.ts";
import { assertFailed, fixture, nibhost, overlap, tempFolder, testWith } from "../support/mod.ts";
import { PROBE, reported } from "./gtk_probe.ts";
import { QTTABLET } from "./support.ts";
import { driveWithoutRoot } from "./without_root.ts";

const QT = ["x11", "wacom", "apps"];
/** The canvas starts under a menu bar. */
const CANVAS = { x: 0, y: 30, width: 400, height: 400 };
const WACOM = { display: "wacom", pace: "fast" };

for (const [tool, axes] of [["art-pen", { rotation: [0, 350] }], ["airbrush", { tangential: [-0.95, -0.2] }]]) {
  testWith(QT, `the ${tool} paints in Qt's Tablet Example as it does in a host`, async () => {
    const inputs = kit.spiral({ x: 200, y: 200 }, 140, { pressure: [0.2, 0.7], speed: 2, ...axes })
      .map((input) => ({ ...input, tool }));
    await using app = await kit.launchApp([QTTABLET], { ...WACOM, area: CANVAS });
    await using host = await createHost({ width: 400, height: 400 });
    for (const surface of [app, host]) await surface.play(inputs);
    const shared = overlap(await app.grab(), await host.grab());
    assert(shared >= 0.85, `overlap ${shared}`);
  });
}

testWith([...QT, "accessibility"], "tilt widens Qt's line once its menu says so, and the eraser cuts it", async () => {
  await using app = await kit.launchApp([QTTABLET], { ...WACOM, area: CANVAS, require: ["tiltX", "eraser"] });
  const draw = (y, tiltX) => app.pen().down(20, y, { pressure: 0.2, tiltX, tiltY: 0 }).lineTo(200, y).up();
  draw(50, 58);
  for (const name of ["Tablet", "Line Width", "Tilt"]) await app.getByRole("menuitem", { name }).tap();
  draw(100, 24);
  draw(150, 58).leave();
  app.pen({ end: "eraser" }).down(150, 130, { pressure: 1 }).lineTo(150, 170).up();

  const image = await app.grab();
  for (const [y, width] of [[50, 3], [100, 4], [150, 10]]) kit.assertStrokeWidth(image, { x: 80, y }, width);
  kit.assertMarkCount(image, 4);
});

testWith(
  ["x11", "wacom", "gtk"],
  "a GTK program gets every axis, the tool's serial, the eraser and the barrel buttons",
  async () => {
    await using app = await kit.launchApp(PROBE, WACOM);
    app.pen({ tool: "art-pen", id: 77 }).down(50.5, 60, { pressure: 0.25, tiltX: 32, tiltY: -16, rotation: 90 }).up();
    app.pen({ tool: "airbrush", id: 78 }).down(150, 70, { pressure: 0.75, tangential: -0.5 }).up();
    app.pen({ end: "eraser", id: 79 }).down(250, 80, { pressure: 1 }).up();
    app.pen({ id: 80 }).hover(90, 90).press(2).release(2).press(1).release(1);
    await app.grab();

    // GTK has tilt from -1 to 1, and one axis from 0 to 1 for both the rotation and the wheel.
    const expected = [
      { x: 50.5, y: 60, serial: 77, pressure: 0.25, xtilt: 0.5, ytilt: -0.25, wheel: 0.75 },
      { x: 150, y: 70, serial: 78, pressure: 0.75, xtilt: 0, ytilt: 0, wheel: 0.25 },
      { x: 250, y: 80, serial: 79, pressure: 1 },
    ];
    const presses = reported(app, "down");
    // A script's button 2 is the right one, which X numbers 3, and its button 1 is the middle one.
    assertEquals(presses.splice(3).map(({ button }) => button), [3, 2]);
    assertEquals(presses.map(({ source }) => source), ["pen", "pen", "eraser"]);
    expected.forEach((fields, index) => {
      for (const [name, value] of Object.entries(fields)) assertAlmostEquals(presses[index][name], value, 0.02, name);
    });
  },
);

testWith(QT, "drive --as-is plugs in the recording's own tablet", async () => {
  await using folder = await tempFolder({ "report.evemu": evemu(INTUOS, visit()) });
  const args = ["drive", "report.evemu", "--app", QTTABLET, "--as-is", "--size=640x400", "--screenshot=seen.png"];
  const { code, stderr } = await nibhost(args, { cwd: folder.root });
  assertEquals([code, stderr], [0, ""]);
  const image = kit.crop(await readImage(folder.path("seen.png")), { x: 0, y: 100, width: 640, height: 200 });
  kit.assertStrokeWidth(image, { x: 300, y: 100 }, 11);
  kit.assertMarkCount(image, 1);
  // The pen lifted after x = 460. The driver averages four reports, so the line ends short of that.
  kit.assertInk(image, { x: 425, y: 100 });
  kit.assertNoInk(image, { x: 460, y: 100, radius: 3 });

  assertFailed(await nibhost([...args, "--fast"], { cwd: folder.root }), 2, "--fast cannot go with it");
  assertFailed(await nibhost([...args, "--display=x11"], { cwd: folder.root }), 2, 'only on the display "wacom"');
});

Deno.test("a recording that nibhost wrote does not take the name of the server's own pen", () => {
  const { device } = parseEvemu(evemu(INTUOS, visit()));
  for (const name of ["nibhost", "Nib_host"]) {
    assertEquals(driverSections({ ...device, name }, "/dev/input/event0", true)[0].name, `${name} recording stylus`);
  }
});

testWith(QT, "the Wacom display works for a user who is not root", async () => {
  await using folder = await tempFolder();
  const drawn = await readImage(await driveWithoutRoot(folder, "--app", QTTABLET, "--display", "wacom"));
  const below = { x: 0, y: 24, width: 500, height: 456 };
  const shared = overlap(kit.crop(drawn, below), kit.crop(await readImage(fixture("spiral-qt.png")), below));
  assert(shared >= 0.9, `overlap ${shared}`);
});
