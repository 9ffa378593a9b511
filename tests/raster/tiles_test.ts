import { assertEquals, assertThrows } from "@std/assert";
import { createHost, createRandom, RenderError } from "nibhost";
import { largestDifference } from "../support/mod.ts";

const SIZE = { width: 150, height: 100 };

Deno.test("tiles carry a picture exactly, and painting goes on from them as from the original", async () => {
  await using first = await createHost(SIZE);
  await using second = await createHost(SIZE);
  for (const host of [first, second]) {
    host.setLayer("upper", { mode: "multiply" });
    await host.setBrush("pen", { size: 20 });
    host.setColor("rgb(0 90 200 / 2%)");
  }
  const draw = (host) => host.pen().down(10, 10).lineTo(60, 40).up();
  draw(first);
  await first.flush();
  assertEquals(first.readTiles([{ x: 149, y: 99, width: 1, height: 1 }]).map(({ data }) => data), [
    undefined,
    undefined,
  ]);
  second.writeTiles(first.readTiles());
  assertEquals(second.canUndo, false);
  for (const host of [first, second]) draw(host);
  await Promise.all([first.flush(), second.flush()]);
  assertEquals(second.readTiles(), first.readTiles());
});

Deno.test("writing tiles is an undo step among strokes, in any order", async () => {
  await using source = await createHost(SIZE);
  await using host = await createHost(SIZE);
  const random = createRandom("tiles");
  const draw = (on) => {
    on.setColor({ r: random(), g: random(), b: random(), a: 0.5 });
    on.pen().down(150 * random(), 100 * random()).lineTo(150 * random(), 100 * random()).up();
  };
  const pictures = [await host.grab()];
  for (let turn = 0, at = 0; turn < 200; turn++) {
    const choice = random();
    if (choice < 0.25) at -= Number(host.undo());
    else if (choice < 0.45) at += Number(host.redo());
    else {
      draw(choice < 0.7 ? host : source);
      await source.flush();
      const area = { x: Math.floor(140 * random()), y: 0, width: 10, height: 70 };
      if (choice >= 0.7) host.writeTiles(source.readTiles([area]), { undoable: true });
      pictures.splice(++at, Infinity, await host.grab());
    }
    assertEquals(largestDifference(await host.grab(), pictures[at]), 0, `turn ${turn}`);
  }
});

Deno.test("a tile that the picture cannot hold is refused, and nothing is written", async () => {
  await using host = await createHost(SIZE);
  const good = { layer: 0, x: 0, y: 0, data: new Uint8Array(32768).fill(9) };
  const cases = [[{ layer: 1 }, "setLayer"], [{ x: 10 }, "multiples"], [{ y: 128 }, "150x100"], [
    { data: [1] },
    "32768",
  ]];
  for (const [wrong, message] of cases) {
    assertThrows(() => host.writeTiles([good, { ...good, ...wrong }]), RenderError, message);
  }
  assertEquals(host.readTiles(), []);
});
