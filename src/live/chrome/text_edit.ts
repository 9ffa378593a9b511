// The text, caret and selection of a field. Positions are UTF-16 offsets, and always lie between graphemes.
import type { KeyInput } from "../../input/types.ts";

/** The name of a key that types nothing, such as `Enter` or `F1`. */
const KEY_NAME = /^[A-Z][A-Za-z0-9]+$/;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** Segmenters load data, so they are made when text is first edited or measured. */
let graphemes: Intl.Segmenter | undefined;

/** Splits text into what a reader takes for characters. */
export function graphemesOf(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return [...text];
  return Array.from((graphemes ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment);
}

/** What a key asks of the clipboard, if anything. */
export function clipboardCommand(input: KeyInput): "copy" | "cut" | "paste" | undefined {
  const { key, latinKey = key, modifiers = [] } = input;
  const letter = hasCommand(input) && !modifiers.includes("alt") ? latinKey.toLowerCase() : undefined;
  const shifted = modifiers.includes("shift") ? key : undefined;
  if (letter === "c" || letter === "insert") return "copy";
  if (letter === "x" || shifted === "Delete") return "cut";
  return letter === "v" || shifted === "Insert" ? "paste" : undefined;
}

/** One line of text that is being edited. */
export class TextEdit {
  #text = "";
  /** The end of the selection that stays where it is. */
  #anchor = 0;
  #caret = 0;

  get text(): string {
    return this.#text;
  }

  /** Replaces all of it, and puts the caret at the end. */
  set text(text: string) {
    this.#text = text;
    this.moveTo(text.length);
  }

  get caret(): number {
    return this.#caret;
  }

  get selection(): [start: number, end: number] {
    return [Math.min(this.#anchor, this.#caret), Math.max(this.#anchor, this.#caret)];
  }

  get selectedText(): string {
    return this.#text.slice(...this.selection);
  }

  /** Every position that the caret can have, in order. */
  get stops(): number[] {
    let at = 0;
    return [0, ...graphemesOf(this.#text).map((grapheme) => at += grapheme.length)];
  }

  /** Whether its first letter is of a script that is written from right to left. */
  get isRightToLeft(): boolean {
    return /^\P{L}*[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u.test(this.#text);
  }

  /** Moves the caret. With `extend` the selection follows it, and otherwise it is dropped. */
  moveTo(position: number, extend = false): void {
    this.#caret = position;
    if (!extend) this.#anchor = position;
  }

  selectAll(): void {
    [this.#anchor, this.#caret] = [0, this.#text.length];
  }

  /** Selects the word at a position, or the one before it. */
  selectWord(position: number): void {
    const isInWord = WORD_CHARACTER.test(this.#text.slice(position, this.#step(position, 1)));
    this.#anchor = this.#stepWord(isInWord ? this.#step(position, 1) : position, -1);
    this.#caret = this.#stepWord(this.#anchor, 1);
  }

  /** Puts text in place of the selection. Line breaks and other control characters become spaces. */
  insert(text: string): void {
    const [start, end] = this.selection;
    const line = text.replace(/^[\r\n]+|[\r\n]+$/g, "").replace(/\p{Cc}+/gu, " ");
    this.#text = this.#text.slice(0, start) + line + this.#text.slice(end);
    // What was inserted may have joined the grapheme that follows it.
    this.moveTo(this.stops.find((stop) => stop >= start + line.length)!);
  }

  /** Takes a key, and returns whether it was one that types, deletes, moves or selects. */
  press(input: KeyInput): boolean {
    const { key, latinKey = key, modifiers = [] } = input;
    const extend = modifiers.includes("shift");
    const byWord = hasCommand(input) || modifiers.includes("alt");
    const next = (way: 1 | -1) => byWord ? this.#stepWord(this.#caret, way) : this.#step(this.#caret, way);
    const [start, end] = this.selection;
    if (key === "ArrowLeft" || key === "ArrowRight") {
      const way = (key === "ArrowRight") === this.isRightToLeft ? -1 : 1;
      this.moveTo(start < end && !extend && !byWord ? (way > 0 ? end : start) : next(way), extend);
    } else if (key === "Home" || key === "End") this.moveTo(key === "End" ? this.#text.length : 0, extend);
    else if (key === "Backspace" || key === "Delete") {
      if (start === end) this.moveTo(next(key === "Delete" ? 1 : -1), true);
      this.insert("");
    } else if (hasCommand(input) && latinKey.toLowerCase() === "a") this.selectAll();
    else if (hasCommand(input) || KEY_NAME.test(key)) return false;
    else this.insert(key);
    return true;
  }

  #step(from: number, way: 1 | -1): number {
    const { stops } = this;
    return (way > 0 ? stops.find((stop) => stop > from) : stops.findLast((stop) => stop < from)) ?? from;
  }

  /** Passes any signs and spaces, and then a run of letters and digits. So it stops at each part of a path. */
  #stepWord(from: number, way: 1 | -1): number {
    const stops = this.stops.filter((stop) => (stop - from) * way > 0);
    let [at, isInWord] = [from, false];
    for (const next of way > 0 ? stops : stops.reverse()) {
      const isLetter = WORD_CHARACTER.test(this.#text.slice(Math.min(at, next), Math.max(at, next)));
      if (isInWord && !isLetter) break;
      [at, isInWord] = [next, isLetter];
    }
    return at;
  }
}

function hasCommand({ modifiers = [] }: KeyInput): boolean {
  return modifiers.includes("ctrl") || modifiers.includes("meta");
}
