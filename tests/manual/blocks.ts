// Reads the examples out of a Markdown page.

/** Each fenced block of a page, as `{ line, language, title, code }`. */
export function blocksOf(markdown) {
  return [...markdown.matchAll(/^( *)(`{3,})(.*)\n([^]*?)^\1\2$/gm)].map(({ 1: indent, 3: info, 4: code, index }) => {
    const line = markdown.slice(0, index).split("\n").length;
    const [whole, language, title] = /^(\w+)(?: title="([^"]+)")?$/.exec(info) ?? [];
    if (!whole) throw new Error(`Line ${line}: a fence takes a language and at most a title="FILE", not "${info}"`);
    return { line, language, title, code: code.replace(new RegExp(`^${indent}`, "gm"), "") };
  });
}

/** The commands of a `sh` block. Each is one line, unless that line ends with `\`, `|` or `&&`. */
export function commandsOf(code) {
  return code.split(/(?<![\\|]|&&)\n/).map((command) => command.trim()).filter((command) => /^[^#]/.test(command));
}
