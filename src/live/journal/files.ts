// Where a journal's files are, and how they are locked and removed.
import { join } from "@std/path";

/** The files of one journal, from the path that they share. */
export function filesOf(stem: string) {
  return {
    picture: `${stem}.picture`,
    /** It is never replaced, so it also carries the lock of the window that has the journal. */
    inputs: `${stem}.inputs`,
    /** The picture's successor, while it is being written. */
    compacted: `${stem}.compacted`,
    /** A picture with a damaged part, which is kept in case more can be got from it. */
    damaged: `${stem}.damaged`,
  };
}

/** Where journals are kept, if the environment gives a home. */
export function journalFolder(): string | undefined {
  const home = Deno.env.get("HOME");
  const usual = Deno.build.os === "windows" ? Deno.env.get("LOCALAPPDATA") : home && join(home, ".local", "state");
  const base = Deno.env.get("XDG_STATE_HOME") || usual;
  return base ? join(base, "nibhost", "journals") : undefined;
}

/** Opens a file and locks it until it is closed. Returns `undefined` if a running window has it. */
export function openLocked(path: string, options: Deno.OpenOptions = {}): Deno.FsFile | undefined {
  const file = Deno.openSync(path, { read: true, write: true, mode: 0o600, ...options });
  if (file.tryLockSync(true)) return file;
  file.close();
}

/** Removes a journal. The picture goes first, since without it the rest is not offered. */
export function removeJournal(stem: string): void {
  const { picture, inputs, compacted } = filesOf(stem);
  for (const path of [picture, compacted, inputs]) removeIfThere(path);
}

export function removeIfThere(path: string): void {
  try {
    Deno.removeSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory)) throw error;
  }
}
