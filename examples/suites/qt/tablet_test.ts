// One suite for two programs: Qt's Tablet Example, from Debian's qtbase5-examples, and nibhost's own classic pen.
// Run it with: nibhost test examples/suites/qt
import { createHost } from "nibhost";
import { assertInk, assertMarkCount, assertNoInk, assertStrokeWidth, launchApp, type Surface } from "nibhost/testing";

const QTTABLET = Deno.env.get("QTTABLET") ??
  `/usr/lib/${Deno.build.arch}-linux-gnu/qt5/examples/widgets/widgets/tablet/qttablet`;

const programs: Record<string, () => Promise<Surface>> = {
  // Its canvas starts under a menu bar.
  Qt: () => launchApp([QTTABLET], { area: { x: 0, y: 30, width: 300, height: 200 } }),
  nibhost: () => createHost({ width: 300, height: 200 }),
};

for (const [name, open] of Object.entries(programs)) {
  Deno.test(`${name}: pressure sets the width`, async () => {
    await using surface = await open();
    surface.pen().down(20, 50, { pressure: 0.2 }).lineTo(200, 50).up();
    surface.pen().down(20, 100, { pressure: 1 }).lineTo(200, 100).up();

    const image = await surface.grab();
    assertStrokeWidth(image, { x: 100, y: 50 }, 3);
    assertStrokeWidth(image, { x: 100, y: 100 }, 11);
  });

  Deno.test(`${name}: the eraser cuts a line in two`, async () => {
    await using surface = await open();
    surface.pen().down(20, 100).lineTo(200, 100).up().leave();
    surface.pen({ end: "eraser" }).down(110, 60, { pressure: 1 }).lineTo(110, 140).up();

    const image = await surface.grab();
    assertInk(image, { x: 60, y: 100 });
    assertNoInk(image, { x: 110, y: 100, radius: 3 });
    assertMarkCount(image, 2);
  });
}
