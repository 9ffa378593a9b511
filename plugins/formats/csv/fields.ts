import { PEN_AXES } from "nibhost/plugin";

/** Every field of an input, in the order that they are written. */
export const COLUMNS: readonly string[] = [
  ..."t kind phase x y".split(" "),
  ...PEN_AXES,
  ..."tool end id buttons button dx dy key modifiers".split(" "),
];

/** Matches text that a spreadsheet would run as a formula, along with any apostrophes that already escape it. */
export const FORMULA = /^'*[=+\-@\t\r]/;
