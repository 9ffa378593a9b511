// PNG's "up" filter, in AssemblyScript. `deno task build:kernel` builds ../built/row_filter.ts from it.

/**
 * The row above is at address 0 and this row follows it. Leaves this row at 0, and the difference after it.
 *
 * @param size The room for each row, which is a multiple of 16 bytes.
 */
export function subtractRow(size: usize): void {
  for (let at: usize = 0; at < size; at += 16) {
    const row = v128.load(size + at);
    v128.store(size + at, i8x16.sub(row, v128.load(at)));
    v128.store(at, row);
  }
}
