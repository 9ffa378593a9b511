// What the tests of scripts and outputs share.
import { assertEquals } from "@std/assert";
import { SaxesParser } from "saxes";
import { nibhost, run } from "../support/mod.ts";

export { shrink } from "../../src/cli/jobs/contact_sheet.ts";

/** The text of a script with some fields and a body. Its body starts on line 3. */
export function script(fields, body) {
  return `import { defineScript } from "nibhost";
export default defineScript({ ${fields} async draw({ host, draw, random, noise, params, frame, playhead, progress }) {
${body}
} });
`;
}

/** A small drawing that uses every source of chance, and moves from frame to frame. */
export const RAYS = script(
  `size: [61, 41], params: { rays: { default: 3, min: 1, max: 9, integer: true }, note: "" },`,
  `host.setColor(\`hsl(\${360 * random()} 70% 40%)\`);
  for (let i = 0; i < params.rays; i++) {
    host.pen().down(5 + 50 * playhead, 20 + 9 * noise(i + 0.5)).lineTo(60 * random(), 40 * Math.random()).up();
  }`,
);

/** Runs `nibhost` in a folder, with words that have no spaces and then any others. It must succeed. */
export async function succeed(folder, words, ...more) {
  const result = await nibhost([...words.split(" "), ...more], { cwd: folder.root });
  assertEquals(result.code, 0, result.stderr);
  return result;
}

/** Runs another program, which must succeed and complain of nothing, and gives its output. */
export async function tool(program, ...args) {
  const { code, stdout, stderr } = await run(program, args);
  assertEquals([code, stderr], [0, ""]);
  return stdout;
}

/** The files of a folder, by name. */
export function filesIn(path) {
  return Object.fromEntries(
    [...Deno.readDirSync(path)].map(({ name }) => [name, Deno.readFileSync(`${path}/${name}`)]),
  );
}

/** The elements of an XML file in order, each with its own text. It throws unless the file is well formed. */
export function elementsOf(path) {
  const [all, open] = [[], []];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    all.push({ ...attributes, name, text: "", parent: open.at(-1) });
    open.push(all.at(-1));
  });
  parser.on("text", (text) => open.length && (open.at(-1).text += text));
  parser.on("closetag", () => open.pop());
  parser.write(Deno.readTextFileSync(path)).close();
  return all;
}

/** The mean difference of red, green and blue, out of 255. */
export function meanDifference(first, second) {
  assertEquals([first.width, first.height], [second.width, second.height]);
  const sum = first.data.reduce((sum, value, i) => sum + (i % 4 === 3 ? 0 : Math.abs(value - second.data[i])), 0);
  return sum / (first.width * first.height * 3);
}
