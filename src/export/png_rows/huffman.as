// Huffman codes, in the canonical form that deflate uses.

const MAX_SYMBOLS = 286;

/** The symbols that are used, the rarest first. Each is a count, above 9 bits for the symbol. */
const leaves = memory.data(4 * MAX_SYMBOLS, 16);
/** For each node of the tree, the leaves first: its weight, its parent and its depth. */
const weights = memory.data(8 * MAX_SYMBOLS, 16);
const parents = memory.data(8 * MAX_SYMBOLS, 16);
const depths = memory.data(8 * MAX_SYMBOLS, 16);
/** By length: how many codes have it, and later the next such code. */
const nextCodes = memory.data(4 * 16, 16);

@inline function get(table: usize, index: i32): i32 {
  return load<i32>(table + 4 * index);
}

@inline function set(table: usize, index: i32, value: i32): void {
  store<i32>(table + 4 * index, value);
}

/** From how often each symbol is used, writes its code: the bits in the order that they go out, above 4 for the length. */
export function makeCodes(counts: usize, codes: usize, symbols: i32, maxLength: i32): void {
  let used = 0;
  for (let symbol = 0; symbol < symbols; symbol++) {
    if (get(counts, symbol)) insertLeaf(used++, get(counts, symbol) << 9 | symbol);
  }
  // Some readers refuse a tree with fewer than two codes.
  for (let symbol = 0; used < 2; symbol++) if (!get(counts, symbol)) insertLeaf(used++, symbol);
  // The tree gets shallower as the rare symbols are made to weigh more.
  for (let minWeight = 1; growTree(used, minWeight) > maxLength;) minWeight *= 2;

  memory.fill(codes, 0, 4 * symbols);
  memory.fill(nextCodes, 0, 4 * 16);
  for (let leaf = 0; leaf < used; leaf++) {
    const length = get(depths, leaf);
    set(codes, get(leaves, leaf) & 511, length);
    set(nextCodes, length, get(nextCodes, length) + 1);
  }
  for (let length = 1, first = 0; length <= maxLength; length++) {
    const count = get(nextCodes, length);
    set(nextCodes, length, first);
    first = first + count << 1;
  }
  for (let symbol = 0; symbol < symbols; symbol++) {
    const length = get(codes, symbol);
    const code = get(nextCodes, length);
    set(nextCodes, length, code + 1);
    let reversed = 0;
    for (let bit = 0; bit < length; bit++) reversed = reversed << 1 | code >> bit & 1;
    set(codes, symbol, reversed << 4 | length);
  }
}

function insertLeaf(place: i32, leaf: i32): void {
  for (; place > 0 && get(leaves, place - 1) > leaf; place--) set(leaves, place, get(leaves, place - 1));
  set(leaves, place, leaf);
}

/** Joins the two lightest nodes until one is left, and gives the depth of the deepest leaf. */
function growTree(used: i32, minWeight: i32): i32 {
  for (let leaf = 0; leaf < used; leaf++) set(weights, leaf, max(get(leaves, leaf) >> 9, minWeight));
  const root = 2 * used - 2;
  // The joined nodes are made in order of weight, so the lightest node is the next of those or the next leaf.
  for (let node = used, nextLeaf = 0, nextJoined = used; node <= root; node++) {
    let weight = 0;
    for (let side = 0; side < 2; side++) {
      const isLeaf = nextLeaf < used && (nextJoined == node || get(weights, nextLeaf) <= get(weights, nextJoined));
      const child = isLeaf ? nextLeaf++ : nextJoined++;
      set(parents, child, node);
      weight += get(weights, child);
    }
    set(weights, node, weight);
  }
  set(depths, root, 0);
  for (let node = root - 1; node >= 0; node--) set(depths, node, get(depths, get(parents, node)) + 1);
  return get(depths, 0);
}
