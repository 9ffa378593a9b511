// Reads the state of processes from Linux's /proc. A process may end while it is being read.
import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";

/** What a process group is doing. It is `busy` while a thread runs, or waits for its turn to. */
export function activityOf(group: number): "busy" | "idle" | "gone" {
  const members = idsIn("/proc").filter((pid) => stat(`/proc/${pid}`).group === group);
  const threads = members.flatMap((pid) => idsIn(`/proc/${pid}/task`).map((id) => `/proc/${pid}/task/${id}`));
  const states = threads.map((thread) => stat(thread).state);
  if (states.some((state) => state === "R" || state === "D")) return "busy";
  return states.some((state) => state && state !== "Z") ? "idle" : "gone";
}

/** The id of the child of this process that has some text in its arguments. */
export function findChild(text: string): number | undefined {
  return idsIn("/proc")
    .find((pid) => stat(`/proc/${pid}`).parent === process.pid && read(`/proc/${pid}/cmdline`).includes(text));
}

function idsIn(folder: string): number[] {
  try {
    return readdirSync(folder).map(Number).filter(Number.isInteger);
  } catch {
    return [];
  }
}

function stat(folder: string): { state: string; parent: number; group: number } {
  const line = read(`${folder}/stat`);
  const [state, parent, group] = line.slice(line.lastIndexOf(")") + 2).split(" ");
  return { state, parent: Number(parent), group: Number(group) };
}

function read(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
