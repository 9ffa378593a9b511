// The second half of deflate (RFC 1951): gathers literals and matches, and writes them as blocks with codes of their own.
import { makeCodes } from "./huffman";

export const MAX_MATCH: usize = 258;

const MAX_TOKENS = 16384;
const END_OF_BLOCK = 256;
/** The three alphabets lie end to end in the tables below: literals and lengths, distances, and lengths of codes. */
const DISTANCES = 286;
const CODE_LENGTHS = DISTANCES + 30;
const SYMBOLS = CODE_LENGTHS + 19;
const CODE_LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

/** A token is a symbol (9 bits), the number of extra bits that follow it (4 bits), and those bits. */
const tokens = memory.data(4 * (MAX_TOKENS + CODE_LENGTHS + 2), 16);
const counts = memory.data(4 * SYMBOLS, 16);
/** Each is a code's bits, above 4 bits for its length. */
const codes = memory.data(4 * SYMBOLS, 16);
let tokenCount = 0;

let output: usize = 0;
let pending: u64 = 0;
let pendingBits = 0;

export function startOutput(to: usize): void {
  output = to;
}

/** Writes what is left, and an empty stored block, which ends on a byte. Gives where the output ends. */
export function finishOutput(): usize {
  if (tokenCount) writeBlock();
  writeBits(0, 3);
  writeBits(0, -pendingBits & 7);
  writeBits(0xffff0000, 32);
  return output;
}

@inline export function addLiteral(byte: i32): void {
  addToken(byte, 0, 0);
  if (tokenCount >= MAX_TOKENS) writeBlock();
}

export function addMatch(length: i32, distance: i32): void {
  if (length == <i32>MAX_MATCH) addToken(DISTANCES - 1, 0, 0);
  else addNumber(END_OF_BLOCK + 1, length - 3, 2);
  addNumber(DISTANCES, distance - 1, 1);
  if (tokenCount >= MAX_TOKENS) writeBlock();
}

/** A symbol stands for a number's highest bit and the `kept` bits below it. The rest are extra bits. */
@inline function addNumber(firstSymbol: i32, value: i32, kept: i32): void {
  const extraBits = max(31 - clz(value) - kept, 0);
  addToken(firstSymbol + (extraBits << kept) + (value >> extraBits), extraBits, value & (1 << extraBits) - 1);
}

@inline function addToken(symbol: i32, extraBits: i32, extra: i32): void {
  store<i32>(tokens + 4 * tokenCount++, symbol | extraBits << 9 | extra << 13);
  store<i32>(counts + 4 * symbol, load<i32>(counts + 4 * symbol) + 1);
}

function writeBlock(): void {
  addToken(END_OF_BLOCK, 0, 0);
  const dataEnd = tokenCount;
  makeCodes(counts, codes, DISTANCES, 15);
  makeCodes(counts + 4 * DISTANCES, codes + 4 * DISTANCES, CODE_LENGTHS - DISTANCES, 15);
  addCodeLengths();
  makeCodes(counts + 4 * CODE_LENGTHS, codes + 4 * CODE_LENGTHS, SYMBOLS - CODE_LENGTHS, 7);

  // It is not the last block, it has codes of its own, and it lists the whole of each alphabet.
  writeBits(0b100, 3);
  writeBits(DISTANCES - 257, 5);
  writeBits(CODE_LENGTHS - DISTANCES - 1, 5);
  writeBits(SYMBOLS - CODE_LENGTHS - 4, 4);
  for (let i = 0; i < SYMBOLS - CODE_LENGTHS; i++) writeBits(lengthOf(CODE_LENGTHS + load<u8>(CODE_LENGTH_ORDER + i)), 3);
  writeTokens(dataEnd, tokenCount);
  writeTokens(0, dataEnd);
  tokenCount = 0;
  memory.fill(counts, 0, 4 * SYMBOLS);
}

/** Adds the tokens that give the length of each code. The symbols 16, 17 and 18 stand for repeats. */
function addCodeLengths(): void {
  for (let symbol = 0, run = 0; symbol < CODE_LENGTHS; symbol += run) {
    const length = lengthOf(symbol);
    const maxRun = min(length ? 6 : 138, CODE_LENGTHS - symbol);
    for (run = 1; run < maxRun && lengthOf(symbol + run) == length;) run++;
    if (!length && run >= 11) addToken(CODE_LENGTHS + 18, 7, run - 11);
    else if (!length && run >= 3) addToken(CODE_LENGTHS + 17, 3, run - 3);
    else if (run >= 3 && symbol && lengthOf(symbol - 1) == length) addToken(CODE_LENGTHS + 16, 2, run - 3);
    else {
      addToken(CODE_LENGTHS + length, 0, 0);
      run = 1;
    }
  }
}

@inline function lengthOf(symbol: i32): i32 {
  return load<i32>(codes + 4 * symbol) & 15;
}

function writeTokens(first: i32, end: i32): void {
  for (let i = first; i < end; i++) {
    const token = load<u32>(tokens + 4 * i);
    const code = load<u32>(codes + 4 * (token & 511));
    writeBits(code >>> 4 | token >>> 13 << (code & 15), (code & 15) + (token >>> 9 & 15));
  }
}

/** It writes up to 8 bytes past the end of the output. */
@inline function writeBits(bits: u32, count: i32): void {
  const all = pending | <u64>bits << pendingBits;
  const total = pendingBits + count;
  store<u64>(output, all);
  output += total >> 3;
  pending = all >>> (total & ~7);
  pendingBits = total & 7;
}
