import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { createHost, defineBrush, readImage } from "nibhost";
import { LiveDocument } from "../../src/live/document/document.ts";
import { Journal } from "../../src/live/document/journal.ts";
import { findUnsavedJournal, recover } from "../../src/live/document/recovery.ts";
import { largestDifference, tempFolder, testWith } from "../support/mod.ts";
import { BLUE, desktop, press, RED, stroke, WHITE } from "./helpers.ts";

const flecks = defineBrush({
  name: "flecks",
  params: { reach: 5 },
  begin: ({ random, params }) => ({
    move: ({ x, y }, out) => out.dab({ x, y: y + params.reach * random(), radius: 3 }),
  }),
});

function draw(document, inputs) {
  const { now } = document.host;
  document.send(inputs.map((input) => ({ ...input, t: input.t + now })));
}

async function journalled(folder, plugins = [flecks]) {
  const host = await createHost({ width: 200, height: 100, seed: 3, plugins, discover: false });
  const document = new LiveDocument(host);
  const warnings = [];
  const journal = new Journal(document, folder, (text) => warnings.push(text));
  const end = () => Promise.resolve((journal.close(false), host.dispose()));
  return { host, document, journal, warnings, [Symbol.asyncDispose]: end };
}

testWith(
  ["x11", "fonts"],
  "a process killed in mid-stroke loses nothing, and the next start offers it back",
  async () => {
    await using place = await desktop();
    const first = await place.start(["live", "--bare", "--size", "600x560", "--color", "blue"]);
    await first.send(stroke([100, 50], [500, 50]), stroke([100, 100], [500, 100]), press("z", "ctrl"));
    const unfinished = stroke([100, 150], [500, 150]);
    await first.send(unfinished.slice(0, 7));
    await first.stop("SIGKILL");
    await place.server.send(unfinished.slice(7));

    const bare = await place.start(["live", "--bare"]);
    assertStringIncludes(bare.child.output, "--recover brings it back");
    assertEquals(await bare.stop(), 0);

    const painter = await place.start(["live", "--size", "500x500"]);
    await painter.send(press("Enter"));
    await painter.says(/Recovered 3 strokes/);
    await painter.stop("SIGKILL");

    const last = await place.start(["live", "--bare", "--recover", "-o", "out.png"]);
    await last.shows(300, 50, BLUE);
    assertEquals(await last.stop(), 0);
    const image = await readImage(place.folder.path("out.png"));
    assertEquals([image.width, ...[50, 100, 150].map((y) => image.pixel(300, y))], [600, BLUE, WHITE, BLUE]);
    assertEquals([...Deno.readDirSync(place.folder.path("state/nibhost/journals"))], []);
  },
);

Deno.test("a journal cut short gives the same picture: the opened one, tools, chance, undo and repainting", async () => {
  await using folder = await tempFolder();
  await using before = await journalled(folder.root);
  const { document, host } = before;
  host.pen().down(0, 90, { pressure: 1 }).lineTo(200, 90).up();
  await document.restart(await host.grab());
  await document.apply({ do: "brush", key: "flecks", params: { reach: 20 } });
  for (const y of [10, 30, 50]) draw(document, stroke([10, y], [190, y]));
  await document.apply({ do: "undo" });
  await document.apply({ do: "color", color: { r: 0, g: 0, b: 1, a: 1 } });
  await document.apply({ do: "map", channel: "alpha", key: "distance" });
  document.repaint();
  assertEquals(await findUnsavedJournal(folder.root), undefined, "a running window's journal is no unsaved");
  before.journal.close(true);
  await Deno.writeTextFile(folder.path(folder.names()[0]), `{"do":"input","inpu`, { append: true });

  await using lacking = await journalled(folder.path("other"), []);
  assertStringIncludes(
    await recover(lacking.document, await findUnsavedJournal(folder.root)),
    `Unknown brush "flecks"`,
  );

  await using after = await journalled(folder.path("other"));
  assertEquals(await recover(after.document, await findUnsavedJournal(folder.root)), undefined);
  assertEquals((await after.host.grab()).pixel(100, 90), RED);
  assertEquals(largestDifference(await after.host.grab(), await host.grab()), 0);
  assertEquals(folder.names(), ["other"]);
});

Deno.test("saved work is not offered, and a later version's journal is left alone", async () => {
  const later = `{"nibhost":"journal","version":2}\n`;
  await using folder = await tempFolder({ "1.jsonl": later });
  await using one = await journalled(folder.root);
  draw(one.document, stroke([10, 10], [190, 10]));
  assert(one.document.unsaved);
  await one.document.save(folder.path("out.png"));
  assert(!one.document.unsaved);
  one.journal.close(true);
  assertEquals([await findUnsavedJournal(folder.root), folder.names()], [undefined, ["1.jsonl", "out.png"]]);
});

Deno.test("a journal that cannot be written says so once, and drawing goes on", async () => {
  await using folder = await tempFolder({ file: "" });
  await using one = await journalled(folder.path("file/journals"));
  for (const y of [10, 50]) draw(one.document, stroke([10, y], [190, y]));
  assertEquals([one.warnings.length, (await one.host.grab()).pixel(100, 50)], [1, RED]);
});
