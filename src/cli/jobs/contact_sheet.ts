// Small pictures of many seeds on one page.
import { createHost, type Host, type Pixels } from "../../../mod.ts";

/** Pictures are drawn this many times too large and averaged down, or fine lines would come out bold. */
const OVERSAMPLING = 3;
/** The longer side to draw each picture at, in pixels. */
export const DRAWN_SIDE = 280 * OVERSAMPLING;
/** The most seeds on one sheet. */
export const SEEDS_A_SHEET = 48;

/** The approximate ratio of a sheet's width to its height. */
const SHAPE = 1.4;
const GAP = 16;
const CAPTION = 28;
const DIGIT_ADVANCE = 10;
/**
 * Each digit as a line through a grid of 7 by 13 pixels, two characters to a point. A font would differ from one
 * machine to the next, and so would the sheet's bytes.
 */
const DIGITS = [
  "2040626a4c2c0a0220",
  "12303c",
  "02204062640c6c",
  "0120406264462646686a4c2c0b",
  "5c500868",
  "601005254567694c2c0b",
  "5030030a2c4c6a67452507",
  "00602c",
  "260402204062644626080a2c4c6a6846",
  "1c3c696240200205274765",
];

/** A picture made smaller by a whole factor, by averaging. A transparent pixel adds no colour. */
export function shrink({ width, height, data }: Pixels, factor: number = OVERSAMPLING): Pixels {
  const [columns, rows] = [width, height].map((side) => Math.ceil(side / factor));
  const small = new Uint8Array(columns * rows * 4);
  for (let at = 0; at < small.length; at += 4) {
    const [left, top] = [at / 4 % columns * factor, Math.floor(at / 4 / columns) * factor];
    let [r, g, b, a, count] = [0, 0, 0, 0, 0];
    for (let y = top; y < Math.min(top + factor, height); y++) {
      for (let x = left; x < Math.min(left + factor, width); x++, count++) {
        const from = (y * width + x) * 4;
        const weight = data[from + 3];
        r += data[from] * weight;
        g += data[from + 1] * weight;
        b += data[from + 2] * weight;
        a += weight;
      }
    }
    if (a) small.set([r / a + 0.5, g / a + 0.5, b / a + 0.5, a / count + 0.5], at);
  }
  return { width: columns, height: rows, data: small };
}

/** Lays pictures of one size out in rows, each over its seed. Dispose of the host when it is saved. */
export async function contactSheet(pictures: ReadonlyMap<number, Pixels>): Promise<Host> {
  const [{ width, height }] = pictures.values();
  const across = Math.max(width, String(Math.max(...pictures.keys())).length * DIGIT_ADVANCE) + GAP;
  const down = height + CAPTION;
  const rows = Math.ceil(pictures.size / Math.ceil(Math.sqrt(pictures.size * SHAPE * down / across)));
  const columns = Math.ceil(pictures.size / rows);
  const host = await createHost({
    width: GAP + columns * across,
    height: GAP + Math.ceil(pictures.size / columns) * down,
    background: "#d8d8d8",
    discover: false,
    history: 0,
  });
  await host.setBrush("pen", { size: 1.4 });
  host.setColor("#222");
  for (const [i, [seed, picture]] of [...pictures].entries()) {
    const [x, y] = [GAP + i % columns * across, GAP + Math.floor(i / columns) * down];
    host.drawImage(picture, { x, y });
    for (const [place, digit] of [...String(seed)].entries()) {
      const points = DIGITS[Number(digit)].match(/../g)!.map(([column, row]) => ({
        x: x + 1.5 + place * DIGIT_ADVANCE + parseInt(column, 16),
        y: y + height + 5.5 + parseInt(row, 16),
        pressure: 1,
      }));
      host.pen().path(points);
    }
  }
  return host;
}
