// The first half of deflate (RFC 1951): finds the bytes that repeat earlier ones. It is tuned for filtered rows, most
// of which are often long runs of zeros.
import { addLiteral, addMatch, finishOutput, MAX_MATCH, startOutput } from "./blocks";

const WINDOW: usize = 32768;
const HASH_BITS = 15;
/** Deflate allows 3, but three filtered bytes are usually cheaper as they are. */
const MIN_MATCH: usize = 4;
/** How many earlier places are tried for each match. */
const MAX_TRIES = 32;
/** Of a longer match, only so many bytes at the end can start a later match. */
const MAX_REMEMBERED: usize = 32;

/** By the hash of four bytes: their latest address. */
const latest = memory.data(4 << HASH_BITS, 16);
/** By an address in the window: the address before it with the same hash. */
const earlier = memory.data(4 * <i32>WINDOW, 16);

/** How far back the last match that `longestMatch` found is. */
let distance: usize = 0;

/**
 * Compresses some bytes into whole blocks, none of which is marked as the last. They refer to nothing before them and
 * end on a byte, so the results of several calls can be joined. It reads up to 15 bytes past the end.
 *
 * @returns Where the output ends.
 */
export function deflate(start: usize, end: usize, to: usize): usize {
  memory.fill(latest, 0, 4 << HASH_BITS);
  startOutput(to);
  for (let at = start; at < end;) at = takeNext(start, at, end);
  return finishOutput();
}

/** Writes a literal or a match, perhaps after some literals, and gives the address after them. */
function takeNext(start: usize, at: usize, end: usize): usize {
  let length = longestMatch(start, at, end, MIN_MATCH - 1);
  if (!length) {
    addLiteral(load<u8>(at));
    return at + 1;
  }
  let remembered = at + 1;
  // A longer match may start at the next byte.
  while (length < MAX_MATCH) {
    const next = longestMatch(start, remembered++, end, length);
    if (!next) break;
    addLiteral(load<u8>(at++));
    length = next;
  }
  addMatch(<i32>length, <i32>distance);
  at += length;
  // In a long run of one byte the next match is another whole one, which needs no search.
  while (length == MAX_MATCH && at + MAX_MATCH <= end && commonLength(at, at - 1, MAX_MATCH) == MAX_MATCH) {
    addMatch(<i32>length, 1);
    at += length;
  }
  for (let next = max(remembered, at - MAX_REMEMBERED); next < at; next++) remember(next);
  return at;
}

/** Remembers a place, and gives the length of its longest match, or 0 if none is longer than `best`. */
function longestMatch(start: usize, at: usize, end: usize, best: usize): usize {
  const limit = min(end - at, MAX_MATCH);
  let from = remember(at);
  let found: usize = 0;
  if (best >= limit) return 0;
  // A run of one byte is the cheapest match, and the table does not hold all of a run.
  if (at > start && load<u32>(at - 1) == load<u32>(at)) {
    const length = commonLength(at, at - 1, limit);
    if (length > best) {
      found = best = length;
      distance = 1;
    }
  }
  for (let tries = MAX_TRIES; tries && best < limit && from >= start && at - from < WINDOW; tries--) {
    if (load<u32>(from + best - 3) == load<u32>(at + best - 3)) {
      const length = commonLength(at, from, limit);
      if (length > best) {
        found = best = length;
        distance = at - from;
      }
    }
    from = load<u32>(earlier + (from & WINDOW - 1) * 4);
  }
  return found;
}

/** Adds a place to the table, and gives the one before it that has the same hash. */
@inline function remember(at: usize): usize {
  const entry = latest + (load<u32>(at) * 0x9e3779b1 >>> 32 - HASH_BITS) * 4;
  const before = load<u32>(entry);
  store<u32>(entry, at);
  store<u32>(earlier + (at & WINDOW - 1) * 4, before);
  return before;
}

@inline function commonLength(a: usize, b: usize, limit: usize): usize {
  let length: usize = 0;
  for (; length < limit; length += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + length), v128.load(b + length)));
    if (differing) return min(length + ctz(differing), limit);
  }
  return limit;
}
