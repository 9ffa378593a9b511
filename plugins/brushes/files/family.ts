// What every reader of a brush file gives: the file's brushes, by name.
import type { Brush } from "nibhost/plugin";

/** One brush of a file. It is made only if it is chosen, since a file may hold hundreds. */
export interface Member {
  name: string;
  make(): Brush;
}

/** Throws an error that names the file. */
export type Fail = (cause: string) => never;

/** Reads a file's brushes. `name` is what to call the file in a notice. */
export type BrushReader = (bytes: Uint8Array, name: string, fail: Fail) => Member[] | Promise<Member[]>;

const MAX_NAME_LENGTH = 100;

/** The brushes of one file. */
export class Family {
  readonly #members = new Map<string, Member>();
  readonly #made = new Map<Member, Brush>();

  /** A brush with no name gets its number, and so does one whose name is taken. */
  constructor(members: readonly Member[]) {
    for (const [index, member] of members.entries()) {
      let name = printable(member.name) || `${index + 1}`;
      while (this.#members.has(name)) name += ` ${index + 1}`;
      this.#members.set(name, member);
    }
  }

  get names(): string[] {
    return [...this.#members.keys()];
  }

  /** The brush with a name, or with a number from 1. With no name it is the first. */
  brush(name?: string): Brush | undefined {
    const member = this.#members.get(name ? this.#fullName(name) ?? "" : this.names[0]);
    if (member && !this.#made.has(member)) this.#made.set(member, member.make());
    return member && this.#made.get(member);
  }

  /** A name may differ in case, be escaped as in a URL, or leave out the folders that it is in. */
  #fullName(name: string): string | undefined {
    if (this.#members.has(name)) return name;
    const wanted = unescaped(name).toLowerCase();
    const { names } = this;
    const inFolders = names.filter((known) => known.toLowerCase().endsWith(`/${wanted}`));
    return names.find((known) => known.toLowerCase() === wanted) ??
      (inFolders.length === 1 ? inFolders[0] : /^\d+$/.test(name) ? names[Number(name) - 1] : undefined);
  }
}

/** Makes text from a file fit for one line of a terminal. */
export function printable(text: string): string {
  return text.slice(0, MAX_NAME_LENGTH).replace(/\p{Cc}+/gu, " ").trim();
}

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
