// A suite for a brush plugin. Run it with: nibhost test examples/suites/plugin
import { createHost, type HostOptions } from "nibhost";
import {
  assertAlike,
  assertColor,
  assertGesture,
  assertMarkCount,
  assertPicture,
  assertStrokeWidth,
  DEVICES,
  handwriting,
  line,
  spy,
  tap,
} from "nibhost/testing";
import ribbon from "./ribbon.ts";

async function open(options: HostOptions = {}) {
  const host = await createHost({ width: 300, height: 80, ...options });
  await host.setBrush(ribbon);
  host.setColor("navy");
  return host;
}

Deno.test("the line widens with the pressure, in the chosen colour", async () => {
  await using host = await open();
  host.pen().down(20, 40, { pressure: 0 }).lineTo(280, 40, { pressure: 1 }).up();

  const image = await host.grab();
  assertStrokeWidth(image, { x: 85, y: 40 }, 4.5);
  assertStrokeWidth(image, { x: 215, y: 40 }, 12.5);
  assertColor(image, { x: 215, y: 40 }, "navy");
});

Deno.test("a tap leaves a dot, and is still a tap", async () => {
  await using host = await open();
  const gestures = spy();
  host.root.grabGesture("tap", gestures);
  host.touch().down(100, 40).up();
  await host.play(tap({ x: 200, y: 40 }));

  assertMarkCount(await host.grab(), 2);
  assertGesture(gestures, "tap");
});

for (const [name, device] of Object.entries(DEVICES)) {
  Deno.test(`a fast line from the ${name} has no gaps`, async () => {
    await using host = await open();
    await host.play(line({ x: 20, y: 40 }, { x: 280, y: 40 }, { device, speed: 3 }));
    assertMarkCount(await host.grab(), 1);
  });
}

Deno.test("a pen whose lift gets lost draws the same", async () => {
  const words = handwriting({ x: 15, y: 10, width: 270, height: 60 }, { pressure: 0.2 });
  await using clean = await open();
  await using faulty = await open({ filters: ["fault/lost-up"] });
  await clean.play(words);
  await faulty.play(words);
  assertAlike(await faulty.grab(), await clean.grab());
});

Deno.test("handwriting looks as it did", async () => {
  await using host = await open();
  await host.play(handwriting({ x: 15, y: 10, width: 270, height: 60 }, { pressure: [0.08, 0.25] }));
  await assertPicture(await host.grab(), new URL("handwriting.png", import.meta.url));
});
