// Small pictures of many seeds or values on one page.
import { createHost, type Host, paths, type Pixels, type XY } from "../../../mod.ts";
import type { Batch, Variant } from "./batch.ts";

/** What one sheet shows. */
export interface Sheet {
  readonly variants: readonly Variant[];
  /** By default, as many as give the sheet a good shape. */
  readonly columns?: number;
}

/** Pictures are drawn this many times too large and averaged down, or fine lines would come out bold. */
const OVERSAMPLING = 3;
/** The longer side to draw each picture at, in pixels. */
export const DRAWN_SIDE = 280 * OVERSAMPLING;
/** The most pictures on a sheet that is a list, and the most rows or columns on one that is a grid. */
const [MAX_PICTURES, MAX_GRID_SIDE] = [48, 12];

/** The approximate ratio of a sheet's width to its height. */
const SHAPE = 1.4;
const GAP = 16;
const LINE = 18;
/** The size of the labels, and the most characters that one has. */
const [TEXT_SIZE, MAX_LABEL_LENGTH] = [16, 40];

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

/** Divides a batch into sheets. A grid keeps its rows and columns, and a large one is cut into blocks. */
export function sheetsOf({ variants, columns }: Batch): Sheet[] {
  if (!columns) return chunks(variants, MAX_PICTURES).map((variants) => ({ variants }));
  return chunks(chunks(variants, columns), MAX_GRID_SIDE).flatMap((rows) =>
    chunks(rows[0], MAX_GRID_SIDE).map(({ length }, block) => ({
      variants: rows.flatMap((row) => row.slice(block * MAX_GRID_SIDE, (block + 1) * MAX_GRID_SIDE)),
      columns: length,
    }))
  );
}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** Lays a sheet's pictures out in rows, each over its labels. Dispose of the host when it is saved. */
export async function contactSheet({ variants, columns: given }: Sheet, pictures: readonly Pixels[]): Promise<Host> {
  const [{ width, height }] = pictures;
  const captions = variants.map(({ labels }) => labels.flatMap((label, line) => lettering(label, line)));
  const across = Math.ceil(captions.flat(2).reduce((most, [x]) => Math.max(most, x), width)) + GAP;
  const down = height + variants[0].labels.length * LINE + GAP - 4;
  const rows = Math.ceil(pictures.length / Math.ceil(Math.sqrt(pictures.length * SHAPE * down / across)));
  const columns = given ?? Math.ceil(pictures.length / rows);
  const host = await createHost({
    width: GAP + columns * across,
    height: GAP + Math.ceil(pictures.length / columns) * down,
    background: "#d8d8d8",
    discover: false,
    raw: true,
    history: 0,
  });
  await host.setBrush("pen", { size: 1.3 });
  host.setColor("#222");
  for (const [i, picture] of pictures.entries()) {
    const [left, top] = [GAP + i % columns * across, GAP + Math.floor(i / columns) * down];
    host.drawImage(picture, { x: left, y: top });
    for (const line of captions[i]) {
      host.pen().path(line.map(([x, y]) => ({ x: left + x, y: top + height + y, pressure: 1 })));
    }
  }
  return host;
}

/**
 * The pen's lines for a label, under a picture whose lower left corner is the origin. A system font would differ from
 * one machine to the next, and so would the sheet's bytes.
 */
function lettering(label: string, line: number): XY[][] {
  const characters = [...label.replace(/\s+/g, " ")];
  const text = characters.slice(0, MAX_LABEL_LENGTH).join("") + (characters.length > MAX_LABEL_LENGTH ? "..." : "");
  return paths.text(text, 0, (line + 1) * LINE, { size: TEXT_SIZE, letterSpacing: 0.1 });
}
