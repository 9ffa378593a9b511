import { assertRejects, assertStringIncludes } from "@std/assert";
import { createHost, InputError } from "nibhost";
import { tempFolder } from "../support/mod.ts";

/** Paints with a brush file on a clear canvas of 120 by 80. `key` starts with the file's name. */
export async function paint(key, content, draw, params = {}) {
  await using folder = await tempFolder({ [key.split("/")[0]]: content });
  return await paintWith(folder.path(key), draw, params);
}

export async function paintWith(key, draw, params = {}) {
  const notices = [];
  const options = { width: 120, height: 80, background: "transparent", seed: 1, discover: false };
  await using host = await createHost({ ...options, onNotice: (text) => notices.push(text) });
  await host.setBrush(key, params);
  host.setColor("#804020");
  draw(host.pen(), host);
  const { data, width, height } = await host.grab();
  const pixel = (x, y) => [...data.subarray((y * width + x) * 4, (y * width + x) * 4 + 4)];
  const alpha = (x, y) => pixel(x, y)[3];
  const row = (y) => Array.from({ length: width }, (_, x) => alpha(x, y));
  const column = (x) => Array.from({ length: height }, (_, y) => alpha(x, y));
  const extent = (count, line) => {
    const isPainted = Array.from({ length: count }, (_, at) => line(at).some((value) => value > 127));
    return isPainted.lastIndexOf(true) - isPainted.indexOf(true) + Number(isPainted.includes(true));
  };
  const size = () => [extent(width, column), extent(height, row)];
  return { data, pixel, alpha, row, column, size, notices, params: host.brush.params };
}

export const tap = (pen) => pen.down(60, 40).up();

/** Where each run of paint along a row or a column has its middle. */
export function centers(line) {
  const text = line.map((value) => value > 10 ? "#" : " ").join("");
  return [...text.matchAll(/#+/g)].map((run) => run.index + run[0].length / 2);
}

/** Asserts that a file is refused with a message that names it and has these words. */
export async function assertRefused(key, content, words) {
  const { message } = await assertRejects(() => paint(key, content, tap), InputError);
  assertStringIncludes(message, key.split("/")[0]);
  assertStringIncludes(message, words);
}
