import { InputError, show } from "../../input/errors.ts";

const PIECE = /(\s+)|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\]+)|(.)/gs;

/** Splits a command into words as a shell would, with its quotes and backslashes. Nothing is expanded or run. */
export function splitWords(command: string): string[] {
  const words: string[] = [];
  let isBetween = true;
  for (const [, space, single, double, escaped, plain, stray] of command.matchAll(PIECE)) {
    if (stray) throw new InputError(`The command ${show(command)} has a ${stray} with no end; close it`);
    if (!space && isBetween) words.push("");
    isBetween = space !== undefined;
    if (!space) words[words.length - 1] += single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? escaped ?? plain;
  }
  return words;
}

/** Words as a command that a shell would split into them again. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`).join(" ");
}
