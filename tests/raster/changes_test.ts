import { assertEquals, assertThrows } from "@std/assert";
import { createHost, RenderError } from "nibhost";

const corners = (rects) => rects.map(({ x, y }) => [x, y]);

Deno.test("each tracker is told the tiles that changed since it last asked", async () => {
  await using host = await createHost({ width: 200, height: 100 });
  const [first, second] = [host.trackChanges(), host.trackChanges()];
  host.pen().down(20, 20).up();
  await host.flush();
  assertEquals(first.take(), [{ x: 0, y: 0, width: 64, height: 64 }]);
  host.pen().down(196, 90, { pressure: 0.1 }).up();
  await host.flush();
  assertEquals(first.take(), [{ x: 192, y: 64, width: 8, height: 36 }]);
  assertEquals(first.take(), []);
  assertEquals(corners(second.take()), [[0, 0], [192, 64]]);
});

Deno.test("whatever changes the picture calls the tracker once, and a copy made from its tiles stays true", async () => {
  await using host = await createHost({ width: 200, height: 100 });
  let calls = 0;
  const tracker = host.trackChanges(() => calls++);
  const copy = host.readPixels();
  const changes = [
    () => host.pen().down(20, 20).lineTo(150, 80).up(),
    () => host.undo(),
    () => host.redo(),
    () => host.setBackground("teal"),
    () => host.setLayer("base", { opacity: 0.5 }),
    () => host.drawImage({ width: 1, height: 1, data: Uint8Array.of(0, 0, 255, 255) }, { x: 199, y: 0 }),
    () => host.clear(),
  ];
  for (const [index, change] of changes.entries()) {
    change();
    await host.flush();
    assertEquals(calls, index + 1, `${change}`);
    for (const area of tracker.take()) {
      const { data } = host.readPixels(area);
      for (let row = 0; row < area.height; row++) {
        const bytes = area.width * 4;
        copy.data.set(data.subarray(row * bytes, (row + 1) * bytes), ((area.y + row) * 200 + area.x) * 4);
      }
    }
    assertEquals(copy.data, (await host.grab()).data, `${change}`);
  }
  tracker.stop();
  host.clear();
  await host.flush();
  assertEquals(calls, changes.length);
});

Deno.test("an area that is not whole pixels within the picture is refused", async () => {
  await using host = await createHost({ width: 20, height: 10 });
  for (const area of [{ x: -1 }, { x: 0.5 }, { width: 21 }, { y: 1, height: 10 }, { width: NaN }]) {
    assertThrows(() => host.readPixels({ x: 0, y: 0, width: 1, height: 1, ...area }), RenderError, "within 20x10");
  }
  assertEquals(host.readPixels({ x: 19, y: 9, width: 1, height: 1 }, "transparent").pixel(0, 0), [0, 0, 0, 0]);
});
