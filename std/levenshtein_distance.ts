import { levenshteinDistance as untyped } from "deno-std/text/levenshtein_distance.js";

export const levenshteinDistance: (a: string, b: string) => number = untyped;
