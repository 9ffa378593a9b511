import { assert, assertEquals, assertLess, assertLessOrEqual } from "@std/assert";
import { createRandom, defineBrush } from "nibhost";
import { createInspectedHost, rasterOf } from "../support/parts.ts";
import { stroke } from "./scenes.ts";

const SIZE = { width: 150, height: 100, threads: 1, onError: (error) => assert(false, error) };

/** A small stroke of any kind. Some are washes or quads that are longer than one slot of marks. */
function paint(host, seed) {
  const random = createRandom(seed);
  const [x, y, color] = [random() * 150, random() * 100, `hsl(${seed * 47} 90% 40%)`];
  const count = seed % 11 ? 3 : 600;
  const place = (i) => ({ x: x + (i / count - 0.5) * (count > 3 ? 150 : 20), y });
  return stroke(host, (out) => {
    for (let i = 0; i < count; i++) {
      const { x, y } = place(i);
      if (seed % 5 === 1) out.quad({ points: [[x, y], [x + 9, y], [x + 9, y + 9], [x, y + 9]], color, alpha: 0.5 });
      else out.dab({ x, y, radius: 7, alpha: 0.4, color, mode: seed % 7 ? "normal" : "erase" });
    }
    if (seed % 13) return;
    out.pixels({ x, y, width: 12, height: 12 }, (block) => {
      block.data.forEach((value, at) => block.data[at] = value / 2 + 0.25);
      block.plane("height").forEach((value, at, plane) => plane[at] = value + at % 3);
    });
  }, { wash: seed % 3 === 0 && 0.7 });
}

const wash = defineBrush({
  name: "wash",
  wash: true,
  begin: () => ({ move: ({ x, y }, out) => out.dab({ x, y, radius: 6, alpha: 0.5 }) }),
});

/** A wash, and if asked a stroke at the same time that is canceled while the wash is open. */
async function crossedWash(host, seed, crossed) {
  await host.setBrush(wash);
  const y = seed * 37 % 100;
  host.together(
    () => host.touch(1).down(10, y).lineTo(140, y).up(),
    () => crossed && host.touch(2).wait(20).down(40, y - 10).lineTo(40, y + 10).cancel(),
  );
}

for (const [history, tileMemory] of [[96, undefined], [2, undefined], [8, 2]]) {
  Deno.test(`long runs of undo and redo are exact, and stay within ${history} MB, with tileMemory ${tileMemory}`, async () => {
    await using host = await createInspectedHost({ ...SIZE, history, tileMemory });
    const random = createRandom(history);
    const draw = (host, seed, crossed) => seed % 17 ? paint(host, seed) : crossedWash(host, seed, crossed);
    // Drawing a stroke on the picture that came before it gives the picture to expect.
    await using plain = await createInspectedHost({ ...SIZE, history: 0 });
    const states = [{ tiles: plain.readTiles(), pixels: plain.readPixels().data }];
    const blank = host.readTiles([{ x: 0, y: 0, width: 150, height: 100 }]);
    let [at, seed, undone] = [0, 0, 0];
    for (let round = 0; round < 6; round++) {
      plain.clear();
      plain.writeTiles(at ? states[at].tiles : blank);
      for (let left = round ? random() * 15 : 80; left > 0; left--) {
        await draw(host, ++seed, true);
        await draw(plain, seed, false);
        states.splice(++at, Infinity, { tiles: plain.readTiles(), pixels: plain.readPixels().data });
      }
      for (const [direction, most] of [["undo", 50], ["redo", 30], ["undo", 10], ["redo", 20]]) {
        for (let left = random() * most; left > 0 && host[direction](); left--) {
          at += direction === "undo" ? -1 : 1;
          undone += Number(direction === "undo");
          assertLessOrEqual(rasterOf(host).history.bytes, (history + 0.5) * 2 ** 20);
          if (random() < 0.5) continue;
          const { data } = host.readPixels(), expected = states[at].pixels;
          assertEquals(data.findIndex((value, i) => value !== expected[i]), -1, `${direction} in round ${round}`);
        }
      }
    }
    assert(undone > 40);
  });
}

Deno.test("undoing and redoing eight times the strokes takes about eight times the work", async () => {
  const dot = defineBrush({
    name: "dot",
    begin: () => ({ move: ({ x, y }, out) => out.dab({ x, y, radius: 2 }) }),
    settle: () => false,
  });
  /** Counts the marks that are painted again, and the looks at any stroke's state. */
  async function workFor(strokes) {
    await using host = await createInspectedHost(SIZE);
    await host.setBrush(dot);
    const random = createRandom(1);
    const work = { marks: 0, looks: 0 };
    for (let i = 0; i < strokes; i++) {
      host.pen().down(random() * 150, random() * 100).up();
      const record = host.lastStroke;
      for (const name of ["shown", "historyId"]) {
        const { get } = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(record), name);
        Object.defineProperty(record, name, { get: () => (work.looks++, get.call(record)) });
      }
    }
    const { binner } = rasterOf(host);
    const bin = binner.bin.bind(binner);
    binner.bin = (...args) => (work.marks++, bin(...args));
    work.looks = 0;
    for (const direction of ["undo", "redo"]) {
      let steps = 0;
      for (; host[direction](); steps++) host.lastStroke;
      assertEquals(steps, strokes);
    }
    return work;
  }
  const [few, many] = [await workFor(200), await workFor(1600)];
  assertLess(many.marks, 12 * few.marks);
  assertLess(many.looks, 9 * few.looks);
});
