import { assert, assertEquals, assertGreater, assertLess, assertStrictEquals } from "@std/assert";
import * as fc from "fast-check";
import { createHost, createTexture, defineBrush } from "nibhost";
import { environment, setEnvironment } from "../../src/environment/mod.ts";
import { encodeVectors } from "../../src/export/vectors.ts";
import { BlockStore } from "../../src/runtime/painter/block_store.ts";
import { ObjectPacker, unpack } from "../../src/runtime/painter/object_packer.ts";
import { createInspectedHost, strokesOf } from "../support/parts.ts";

const RED = { r: 1, g: 0, b: 0, a: 1 };
const TEXTURE = createTexture(2, 2, () => 1);

Deno.test("packed objects come back with the same keys in the same order, and the same numbers", () => {
  const number = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, NaN));
  const point = fc.oneof(fc.record({ x: number, y: number }, { noNullPrototype: true }), fc.tuple(number, number));
  const entry = fc.oneof(
    fc.tuple(fc.constantFrom("x", "y", "alpha", "mode"), fc.oneof(number, fc.constantFrom("erase", undefined, null))),
    fc.tuple(fc.constant("points"), fc.array(fc.oneof(point, fc.array(point)))),
  );
  const packer = new ObjectPacker();
  fc.assert(
    fc.property(fc.array(fc.array(entry).map(Object.fromEntries)), (items) => {
      const { block, start } = packer.pack(items);
      // Unlike a comparison of objects, this shows the order of keys and the sign of zero.
      const show = (value) => Deno.inspect(value, { depth: 9 });
      assertEquals(show(unpack(block, start, items.length)), show(items));
    }),
    { seed: 1, numRuns: 200 },
  );
});

for (const [name, room] of [["a temporary file", Infinity], ["a disk that fills", 300_000], ["no file", undefined]]) {
  Deno.test(`with ${name}, marks that are past the limit of memory all come back`, () => {
    const before = environment;
    let written = 0;
    using file = { ...before.files.openTemporary(), [Symbol.dispose]: () => (file.close(), setEnvironment(before)) };
    const write = (bytes, position) => {
      if (position + bytes.length > room) throw new Error("No space left on device");
      file.write(bytes, position);
      written += bytes.length;
    };
    const openTemporary = room && (() => ({ read: file.read, write, close() {} }));
    setEnvironment({ ...before, files: { ...before.files, openTemporary } });

    const packer = new ObjectPacker(new BlockStore(300_000));
    const itemsOf = (part) => Array.from({ length: 500 }, (_, i) => ({ x: part + i / 500, y: -i, tip: TEXTURE }));
    const parts = Array.from({ length: 120 }, (_, part) => packer.pack(itemsOf(part)));
    assertEquals(Math.floor(written / 2 ** 18), room === Infinity ? 3 : room ? 1 : 0);
    for (const part of [119, 0, 60, 30, 31, 90, 60]) {
      const items = unpack(parts[part].block, parts[part].start, 500);
      assertEquals(items, itemsOf(part));
      assertStrictEquals(items[0].tip, TEXTURE);
    }
  });
}

Deno.test("old strokes keep only their marks, which a program reads as plain objects", async () => {
  await using host = await createInspectedHost({ width: 50, height: 50, vectors: true, history: 0, onNotice() {} });
  const dabsAt = (x) => Array.from({ length: x ? 2 : 1200 }, (_, i) => ({ x, y: i / 7, radius: 1, tip: TEXTURE }));
  const move = ({ x }, out) => dabsAt(x).forEach((dab) => out.dab(dab));
  await host.setBrush(defineBrush({ name: "dots", begin: () => ({ move }) }));
  host.setColor("red");
  const places = Array.from({ length: 300 }, (_, i) => i / 8);
  const strokes = places.map((x) => (host.pen().down(x, 5, { pressure: 0.5 }).up(), host.lastStroke));
  assertLess(strokesOf(host).size, 130);

  const expected = places.map((x) => ({
    brush: "dots",
    wash: false,
    layer: 0,
    clip: undefined,
    color: RED,
    path: [{ x, y: 5, pressure: 0.5 }],
    marks: dabsAt(x).map((dab) => ({ ...dab, shape: "dab", color: RED })),
    changed: [],
    erases: false,
  }));
  const packed = await host.encode("svg");
  assertEquals(strokes[1].marks, expected[1].marks);
  assertEquals(host.marks(), expected);
  assertStrictEquals(host.marks()[0].marks, host.marks()[0].marks);
  assertEquals(await host.encode("svg"), packed);
});

Deno.test("the marks of an open stroke, once read, go on growing", async () => {
  await using host = await createHost({ width: 50, height: 50, vectors: true });
  const pen = host.pen().down(5, 5).lineTo(20, 20);
  const { marks } = host.lastStroke, { length } = marks;
  pen.lineTo(40, 5).up();
  assertGreater(marks.length, length);
  assertStrictEquals(host.marks()[0].marks, marks);
});

Deno.test("an SVG begins before most strokes' figures are made, in any mode", async () => {
  for (const mode of ["normal", "multiply"]) {
    const lastRead = [];
    let pieces = 0;
    const items = Array.from({ length: 4000 }, (_, i) => {
      const marks = [{ shape: "segment", x0: i / 99, y0: 0, r0: 1, x1: 9, y1: 9, r1: 2, color: RED, mode }];
      const read = () => (lastRead[i] = pieces, { color: RED, path: [], marks });
      return { brush: "line", wash: false, layer: 0, erases: false, changed: [], content: { read } };
    });
    const size = { width: 50, height: 50 };
    const layers = [{ name: "base", mode: "normal", opacity: 1 }];
    const pixels = { scale: 1, sheet: { x: 0, y: 0, ...size } };
    const artwork = { ...size, bleed: 0, background: RED, layers, items, occlusions: [], pixels };
    for await (const _ of await encodeVectors("svg", artwork, {}, () => assert(false))) pieces++;
    assertGreater(lastRead.filter((piece) => piece > 0).length, items.length / 2);
  }
});
