// PNG's "up" filter. It is WebAssembly because a picture is often finished before a JavaScript loop has been optimised.
import { fromBase64 } from "../environment/streams.ts";
import code from "./built/row_filter.ts";

const FILTER_UP = 2;
const PAGE_BYTES = 65536;

let filter: { memory: WebAssembly.Memory; subtractRow(size: number): void } | undefined;

/**
 * Writes each of some rows less the one above it, after the byte that names this filter.
 *
 * @param above The row above the first. It is replaced by the last row.
 */
export function filterRows(rows: Uint8Array, above: Uint8Array, filtered: Uint8Array): void {
  const { memory, subtractRow } = filter ??= start();
  const { length } = above;
  const size = Math.ceil(length / 16) * 16;
  const missing = 2 * size - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  const previous = new Uint8Array(memory.buffer, 0, length);
  const row = new Uint8Array(memory.buffer, size, length);
  previous.set(above);
  for (let from = 0, to = 0; from < rows.length; from += length, to += length + 1) {
    row.set(rows.subarray(from, from + length));
    subtractRow(size);
    filtered[to] = FILTER_UP;
    filtered.set(row, to + 1);
  }
  above.set(previous);
}

function start(): NonNullable<typeof filter> {
  const module = new WebAssembly.Module(fromBase64(code));
  return new WebAssembly.Instance(module).exports as unknown as NonNullable<typeof filter>;
}
