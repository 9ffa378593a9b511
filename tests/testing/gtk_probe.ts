import { fromFileUrl } from "@std/path";

/** The command of a GTK program that prints what it gets. */
export const PROBE = ["/usr/bin/python3", fromFileUrl(new URL("programs/gtk_probe.py", import.meta.url))];

/** What it has reported so far, of some kinds. */
export function reported(app, ...kinds) {
  return (app.output.match(/^\{.*\}(?=\n)/gm) ?? []).map((line) => JSON.parse(line))
    .filter(({ what }) => kinds.includes(what));
}
