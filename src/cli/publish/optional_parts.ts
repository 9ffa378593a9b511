// The parts of nibhost that are loaded on demand, and that most pages can do without.

const ANY_BYTES = String.raw`\bdata:|\bblob:|createObjectURL`;

/** Each module that matches `part` is left out, unless the page's code, flags or files' names match `sign`. */
const OPTIONAL_PARTS: readonly [part: RegExp, sign: RegExp][] = [
  [/^\.\/(plugins\/formats|src\/runtime\/recordings)\//, /\breadTrace\b/],
  [/^\.\/plugins\/filters\/faults\//, /fault\//],
  [/^\.\/plugins\/brushes\/mypaint\//, new RegExp(String.raw`mypaint|\.myb|${ANY_BYTES}`, "i")],
  [/^\.\/plugins\/brushes\/files\/mypaint_folder/, /\.myb/i],
  [/^\.\/plugins\/brushes\/files\/mypaint_zip/, new RegExp(String.raw`\.zip|${ANY_BYTES}`, "i")],
  [/^\.\/plugins\/brushes\/files\/photoshop/, new RegExp(String.raw`\.abr|${ANY_BYTES}`, "i")],
  [/^\.\/plugins\/brushes\/files\//, new RegExp(String.raw`\.(gbr|gih|vbr|png|abr|zip|myb)|${ANY_BYTES}`, "i")],
  [/^\.\/src\/plugins\/presets\//, new RegExp(String.raw`\.json|${ANY_BYTES}`, "i")],
  [/^\.\/src\/render\/webgpu\//, /webgpu|listAdapters|chooseAdapter/],
  [/^\.\/src\/export\/print\/profile/, /\bprofile\b/],
  [/^\.\/src\/export\/(?!sheet_2d)/, /\.encode\(|\.(ora|psd)\b/i],
];

/**
 * Whether a page needs a module that nibhost loads on demand.
 *
 * @param name Its path in the project, such as `./plugins/formats/csv.ts`.
 */
export function isNeeded(name: string, mentions: string): boolean {
  return OPTIONAL_PARTS.find(([part]) => part.test(name))?.[1].test(mentions) ?? true;
}
