import { defineFormat, streamingWriter } from "nibhost/plugin";
import { findHeader } from "./csv/header.ts";
import { readTable } from "./csv/reader.ts";
import { writeTable } from "./csv/writer.ts";

/** Tables with a column for each field of an input, by name, in any case and order. */
export default [table("csv", ",", "A table with commas or semicolons"), table("tsv", "\t", "A table with tabs")];

function table(name: string, delimiter: string, help: string) {
  return defineFormat({
    name,
    help: `${help}: t, x, y, pressure and so on`,
    extensions: [`.${name}`],
    sniff({ text }) {
      const header = findHeader(text);
      return header !== undefined && (header.delimiter === "\t") === (delimiter === "\t");
    },
    read: readTable,
    write: streamingWriter((trace, { warn }) => writeTable(trace, delimiter, warn)),
  });
}
