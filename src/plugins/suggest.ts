import { levenshteinDistance } from "@std/text/levenshtein-distance";

const MAX_NEAR = 4;
const MAX_LISTED = 12;

/**
 * The remedy for a mistyped word: `did you mean ...?` with the near ones, or else a list of what there is.
 *
 * @ignore
 */
export function suggest(word: string, known: Iterable<string>): string {
  const typed = word.toLowerCase().slice(0, 100);
  const ranked = [...new Set(known)]
    .map((name) => ({ name, distance: levenshteinDistance(typed, name.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance);
  const near = ranked.filter(({ name, distance }) =>
    distance <= Math.max(2, typed.length / 3) || (typed.length > 2 && name.toLowerCase().includes(typed))
  );
  if (near.length) return `did you mean ${near.slice(0, MAX_NEAR).map(({ name }) => `"${name}"`).join(" or ")}?`;
  const listed = ranked.slice(0, MAX_LISTED).map(({ name }) => name).sort();
  return listed.length
    ? `there are ${listed.join(", ")}${ranked.length > MAX_LISTED ? ", ..." : ""}`
    : "there are none";
}
