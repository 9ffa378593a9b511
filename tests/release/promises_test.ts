// What has been released must keep working. Never change a stored file or remove a promised line to make these pass.
import { assertEquals, assertGreater, assertLessOrEqual, assertMatch } from "@std/assert";
import { createHost, readImage, readTrace, traceFacts } from "nibhost";
import { offered, promised } from "../../tools/promises.ts";
import { journalPlace } from "../live/journal_helpers.ts";
import { picture } from "../presets/support.ts";
import { fixture, largestDifference, nibhost, tempFolder } from "../support/mod.ts";

Deno.test("every promised export, member, command, flag and key is still there, and each new one is listed", async () => {
  const [then, now] = [new Set(promised()), new Set(await offered())];
  assertGreater(then.size, 1000);
  assertEquals([...then.difference(now)], [], "These have gone");
  assertEquals([...now.difference(then)], [], "These are new: run deno task promise");
});

Deno.test("a trace of version 1 opens whole", async () => {
  const trace = await readTrace(fixture("stored/trace-1.jsonl"));
  const [, ...lines] = Deno.readTextFileSync(fixture("stored/trace-1.jsonl")).trim().split("\n");
  assertEquals(trace.inputs, lines.map((line) => JSON.parse(line)));
  const { width, height, device, pen, inputs } = traceFacts(trace);
  assertEquals([width, height, device, pen.strokes, Object.keys(inputs).length], [80, 60, "Stored pen", 2, 6]);
});

Deno.test("a journal of version 1 brings its picture back", async () => {
  await using place = await journalPlace({ "1.jsonl": Deno.readFileSync(fixture("stored/journal-1.jsonl")) });
  await using app = await place.open({ recover: 1 });
  assertMatch(app.said.join(), /^Recovered \d+ strokes$/);
  assertLessOrEqual(
    largestDifference(await app.window.host.grab(), await readImage(fixture("stored/journal-1.png"))),
    1,
  );
});

Deno.test("a journal of version 2 brings back its picture, an undo step and its inputs", async () => {
  const files = ["picture", "inputs"].map((
    part,
  ) => [`1.${part}`, Deno.readFileSync(fixture(`stored/journal-2.${part}`))]);
  await using place = await journalPlace(Object.fromEntries(files));
  await using app = await place.open({ recover: 1, recording: true });
  const { host, document } = app.window;
  assertEquals(largestDifference(await host.grab(), await readImage(fixture("stored/journal-2.png"))), 0);
  assertEquals([app.said, document.trace.inputs.length, host.undo()], [["Recovered 2 strokes"], 24, true]);
});

Deno.test("a preset of version 1 paints as it did", async () => {
  const image = await picture((host) => host.setBrush(fixture("stored/soft-1.preset.json")));
  assertLessOrEqual(largestDifference(image, await readImage(fixture("stored/preset-1.png"))), 1);
});

Deno.test("shape templates of version 1 still know their shape", async () => {
  await using host = await createHost();
  const found = [];
  const templates = fixture("stored/shapes-1.json");
  host.root.grabGesture("shape", ({ state, data }) => state === "finished" && found.push(data.shape), { templates });
  host.pen().down(100, 100).lineTo(100, 220).lineTo(280, 220).up();
  assertEquals(found, ["corner"]);
});

Deno.test("a picture is made again from its settings of version 1, or from its seed, params and size alone", async () => {
  await using folder = await tempFolder();
  for (const [name, ...flags] of [["picture-1.png"], ["picture-0.png", "--frames=1"]]) {
    const [stored, again] = [fixture(`stored/${name}`), folder.path(name)];
    const { code, stderr } = await nibhost([
      "run",
      fixture("stored/picture.ts"),
      "--from",
      stored,
      "-o",
      again,
      ...flags,
    ]);
    assertEquals([code, stderr.includes("warning")], [0, false], stderr);
    assertEquals(largestDifference(await readImage(again), await readImage(stored)), 0, name);
  }
});
