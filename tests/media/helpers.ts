import { assertEquals } from "@std/assert";
import { createHost } from "nibhost";
import { manifest } from "../../plugins/manifest.ts";

export const KEYS = manifest.filter(({ path }) => path.startsWith("brushes/media/")).map(({ keys }) => keys[0]);
export const MOVERS = ["smudge", "blur"];
export const PAINTS = KEYS.filter((key) => !MOVERS.includes(key));

/** The picture that `act` leaves with a brush in black. A brush that only moves paint gets bars to move. */
export async function paint(key, act, { params, ...options } = {}) {
  await using host = await createHost({ width: 240, height: 140, seed: 1, ...options });
  host.setColor("black");
  if (MOVERS.includes(key)) { for (let x = 40; x < 220; x += 40) host.pen().path([[x, 0], [x, 140]], { pressure: 1 }); }
  await host.setBrush(key, params);
  await act(host);
  const image = await host.grab();
  assertEquals(host.errors, []);
  return image;
}

/** A bend, then a straight run with more pressure and tilt. */
export function flourish(host, options) {
  host.pen(options).down(30, 100, { pressure: 0.3 }).curveTo(70, 0, 120, 70, { pressure: 0.6 })
    .lineTo(210, 90, { pressure: 0.9, tiltX: 45 }).up();
}

/** A picture at a whole fraction of its size, each pixel the mean of those it stands for. */
export function shrink({ width, height, data }, factor) {
  const small = { width: width / factor, height: height / factor };
  const sums = new Float64Array(small.width * small.height * 4);
  data.forEach((value, i) => {
    const [x, y] = [(i >> 2) % width, Math.floor((i >> 2) / width)];
    sums[4 * (Math.floor(y / factor) * small.width + Math.floor(x / factor)) + i % 4] += value;
  });
  return { ...small, data: Uint8Array.from(sums, (sum) => Math.round(sum / factor ** 2)) };
}
