import { assert, assertEquals } from "@std/assert";
import { bestMatch } from "../../plugins/gestures/_matcher.ts";

Deno.test("a stroke scores the same however much of a template's table is filled, also where it leaves the table", () => {
  // Most of its ink is in the zigzag, so the end of its tail is far from the middle.
  const kite = [...Array.from({ length: 30 }, (_, i) => [i, i % 2 * 30]), [150, 15]];
  for (const points of [kite, [[0, 0], [90, 0], [40, 70], [0, 0]]]) {
    const templates = [{ name: "mine", turn: 180, stretch: false, points }];
    const turned = points.flatMap(([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
    const first = bestMatch(turned, templates, 0);
    assert(first.score > 0.85 && first.score < 1, `score ${first.score}`);
    assertEquals(bestMatch(turned, templates, 0), first);
  }
});
