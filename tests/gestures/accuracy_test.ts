// How well learned templates know people's strokes, and how often they match a stroke that only wanders.
// With `-- --full`, every repetition takes its turn as the template. That gives the figures in the manual.
import { assert, assertEquals } from "@std/assert";
import { createRandom, learnShape } from "nibhost";
import { finished, grab, quietHost } from "../dispatch/helpers.ts";
import { draw, SHAPES, STRANGERS } from "./drawings.ts";
import { penStroke, unistrokes } from "./unistrokes.ts";

const IS_FULL = Deno.args.includes("--full");

/** 90 steps of 6 px. Each turn, in radians, is 0.8 of the last, plus up to 0.5 either way. */
function wander(random) {
  let [x, y, heading, turn] = [0, 0, 2 * Math.PI * random(), 0];
  return [
    [x, y],
    ...Array.from({ length: 90 }, () => {
      heading += turn = 0.8 * turn + random() - 0.5;
      return [x += 6 * Math.cos(heading), y += 6 * Math.sin(heading)];
    }),
  ];
}

/** What a host with default settings, and templates of the `examples`, takes each of some strokes for. */
async function namesOf(strokes, examples) {
  const templates = examples.reduce(
    (into, { name, points }) => learnShape(name, penStroke(points), { into }),
    undefined,
  );
  await using host = await quietHost();
  host.canvas.installEventFilter(() => true);
  const events = grab(host.root, "shape", { templates });
  return strokes.map((points) => {
    host.send(penStroke(points, host.now + 1000));
    return finished(events.splice(0))[0]?.shape;
  });
}

/** The percentages of strokes that are named rightly, and of wandering strokes that are matched. */
async function measure(pairs, count) {
  const random = createRandom("wandering");
  const [right, matched] = [[], []];
  for (const [taught, tried] of pairs) {
    for (let round = 0; round < (IS_FULL ? 10 : 1); round++) {
      const examples = taught.filter(({ number }) => (number + round) % 10 < count);
      const others = tried.filter((stroke) => !examples.includes(stroke));
      const wandering = Array.from({ length: 30 }, () => wander(random));
      const names = await namesOf([...others.map(({ points }) => points), ...wandering], examples);
      right.push(...others.map(({ name }, i) => names[i] === name));
      matched.push(...names.slice(others.length).map(Boolean));
    }
  }
  const [accuracy, wandering] = [right, matched].map((all) => 100 * all.filter(Boolean).length / all.length);
  if (IS_FULL) console.log(`${accuracy.toFixed(1)}% of ${right.length}; wandering ${wandering.toFixed(1)}%`);
  return { accuracy, wandering };
}

const sessions = Object.values(Object.groupBy(unistrokes ?? [], ({ subject, speed }) => `${subject} ${speed}`));
const sameHand = sessions.map((session) => [session, session]);
const otherHand = sessions.flatMap((taught) =>
  sessions.filter(([{ subject, speed }]) => subject !== taught[0].subject && speed === taught[0].speed)
    .map((tried) => [taught, tried])
);

for (
  const [name, pairs, count, minAccuracy] of [
    ["one template of each shape", sameHand, 1, 97],
    ["three templates of each shape", sameHand, 3, 99],
    ["one template from another person", otherHand, 1, 95],
  ]
) {
  Deno.test({ name: `corpus: the $1 study's strokes, from ${name}`, ignore: !unistrokes }, async () => {
    const { accuracy, wandering } = await measure(pairs, count);
    assert(accuracy >= minAccuracy, `${accuracy}% were named rightly`);
    assert(wandering <= 25, `${wandering}% of wandering strokes matched`);
  });
}

const random = createRandom("examples");
const LEARNED = Object.entries(STRANGERS)
  .map(([name, shape]) => ({ name, points: draw(shape, random, { turn: 0, wobble: 0.01 }) }));

Deno.test("a learned shape is known when it is drawn sloppily, and wandering seldom matches", async () => {
  const sloppy = LEARNED.filter(({ name }) => ["S", "Z", "star", "figure of eight"].includes(name))
    .flatMap(({ name }) => Array(10).fill(name));
  const leaning = (name) =>
    draw(STRANGERS[name], random, { turn: 10, wobble: 0.04 }).map(([x, y]) => [x + y / 4, 1.3 * y]);
  assertEquals(await namesOf(sloppy.map(leaning), LEARNED), sloppy);
  const matches = await namesOf(Array.from({ length: 100 }, () => wander(random)), LEARNED);
  assert(matches.filter(Boolean).length <= 25);
});

Deno.test("learned shapes take no strokes from the bundled ones", async () => {
  const names = Object.keys(SHAPES).flatMap((name) => Array(15).fill(name));
  const strokes = names.map((name) => draw(SHAPES[name], random, { turn: name === "check" ? 15 : 180 }));
  assertEquals(await namesOf(strokes, LEARNED), names);
});
