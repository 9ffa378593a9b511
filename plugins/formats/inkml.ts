import { defineFormat, streamingWriter } from "nibhost/plugin";
import { readInk } from "./inkml/reader.ts";
import { writeInkml } from "./inkml/writer.ts";
import { parseXml, rootName } from "./_xml.ts";

/** The W3C's Ink Markup Language, which Office, OneNote and handwriting data sets use. */
export default defineFormat({
  name: "inkml",
  help: "W3C Ink Markup Language",
  extensions: [".inkml", ".xml"],
  sniff: ({ text }) => rootName(text) === "ink",

  async read({ text }, context) {
    const root = await parseXml(text, context);
    if (root.name !== "ink") context.fail(`expected an <ink> document, not <${root.name}>`, root.line);
    return readInk(root, context);
  },

  write: streamingWriter((trace, { warn }) => writeInkml(trace, warn)),
});
