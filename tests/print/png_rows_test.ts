// The PNG compressor, against zlib's own reader.
import { assert, assertEquals, assertLess } from "@std/assert";
import { deflateSync, inflateSync } from "node:zlib";
import { createHost, createRandom } from "nibhost";
import { concat } from "../../src/export/bytes.ts";
import { compressRows } from "../../src/export/png_rows.ts";

function bandsOf(bytes, length, rows = 64) {
  const size = length * rows;
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}

function filtered(bytes, length) {
  const rows = new Uint8Array(bytes.length + bytes.length / length).fill(2);
  for (let i = 0; i < bytes.length; i++) {
    rows[i + 1 + Math.floor(i / length)] = bytes[i] - (i < length ? 0 : bytes[i - length]);
  }
  return rows;
}

/** Compresses rows, checks that they come back, and gives the stream. zlib checks the checksum too. */
function roundTrip(bytes, length, label, rows) {
  const stream = concat([...compressRows(bandsOf(bytes, length, rows), length)]);
  assert(inflateSync(stream).equals(filtered(bytes, length)), label);
  return stream;
}

/** Runs, repeats from near and far, noise, and bytes so unevenly likely that their codes have to be shortened. */
function mixture(random, size) {
  const bytes = new Uint8Array(size);
  const below = (limit) => Math.floor(random() * limit);
  for (let at = 0; at < size;) {
    const [kind, value, back] = [below(5), below(256), 1 + below(2 ** below(17))];
    for (const end = Math.min(at + 1 + below(2 ** below(13)), size); at < end; at++) {
      if (kind < 2) bytes[at] = kind * value;
      else if (kind === 2) bytes[at] = bytes[at - back] ?? 0;
      else bytes[at] = kind === 3 ? below(256) : -Math.log2(random());
    }
  }
  return bytes;
}

Deno.test("rows of any length and content come back whole", () => {
  for (let seed = 0; seed < (Deno.env.get("NIBHOST_LONG") ? 5000 : 150); seed++) {
    const random = createRandom(seed);
    const length = 4 * Math.ceil(2 ** (random() * 15) / 4);
    const height = Math.ceil(random() * Math.min(140, 150_000 / length));
    roundTrip(mixture(random, length * height), length, `seed ${seed}`, 1 + seed % 64);
  }
});

Deno.test("so do one pixel, the widest rows, and noise, which hardly grows", () => {
  const random = createRandom(1);
  roundTrip(new Uint8Array(4), 4, "one pixel");
  roundTrip(new Uint8Array(32768 * 8 * 9).fill(255), 32768 * 8, "the widest rows");
  const noise = Uint8Array.from({ length: 1200_000 }, () => random() * 256);
  assertLess(roundTrip(noise, 20_000, "noise").length, noise.length * 1.01);
});

Deno.test("a picture's bytes do not depend on others that are written before it or at the same time", () => {
  const [first, second] = [1, 2].map((seed) => mixture(createRandom(seed), 400 * 200));
  const alone = roundTrip(first, 400, "alone");
  const other = compressRows(bandsOf(second, 800, 8), 800);
  const pieces = Array.from(compressRows(bandsOf(first, 400), 400), (piece) => (other.next(), piece));
  assertEquals(concat(pieces), alone);
});

Deno.test("a painting is about as small as zlib makes it", async () => {
  for (const brush of ["pen", "airbrush", "charcoal"]) {
    await using host = await createHost({ width: 600, height: 300, seed: 1 });
    await host.setBrush(brush);
    for (let i = 0; i < 12; i++) {
      host.pen().down(20 + 40 * i, 20, { pressure: 0.2 }).lineTo(i * 50, 280, { pressure: 1 }).up();
    }
    const { data } = await host.grab();
    assertLess(roundTrip(data, 2400, brush).length, deflateSync(filtered(data, 2400)).length * 1.15, brush);
  }
});
