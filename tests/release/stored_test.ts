// Files of other programs' formats in which nibhost keeps something of its own. Never change a stored file.
import { assertEquals, assertLessOrEqual } from "@std/assert";
import { createHost, readImage, readTrace, toColor } from "nibhost";
import { readPictureFile } from "../../src/cli/stored/read.ts";
import { fromMetadata } from "../../src/cli/stored/record.ts";
import { fixture, largestDifference } from "../support/mod.ts";

const STILLS = ["jpg", "webp", "tif", "psd", "ora", "pdf", "svg", "gcode"];
const VIDEOS = ["gif", "mp4", "webm"];

Deno.test("settings of version 1 are read from every kind of picture and video that stores them", async () => {
  for (const extension of [...STILLS, ...VIDEOS]) {
    const path = fixture(`stored/picture-1.${extension}`);
    const { version, title, script, seed, params, flags } = fromMetadata((await readPictureFile(path)).metadata, path);
    assertEquals(
      [version, title, script.name, seed, params, flags.size, flags.color, flags.frame],
      [
        1,
        "Rings",
        "picture.ts",
        "5",
        { rings: 3, ink: "navy" },
        ["60x40"],
        ["teal"],
        STILLS.includes(extension) ? ["1"] : undefined,
      ],
      extension,
    );
  }
});

for (const extension of ["ora", "psd"]) {
  Deno.test(`a stored .${extension} brings back its background, its layers and its picture`, async () => {
    await using host = await createHost({ width: 40, height: 30 });
    await host.open(fixture(`stored/layers-1.${extension}`));
    assertEquals(host.background, toColor("ivory"));
    assertEquals(host.layers, [
      { name: "base", mode: "normal", opacity: 1 },
      { name: "shade", mode: "multiply", opacity: 0.6 },
    ]);
    assertLessOrEqual(largestDifference(await host.grab(), await readImage(fixture("stored/layers-1.png"))), 1);
  });
}

Deno.test("a table and an InkML file that nibhost wrote open with all that they hold", async () => {
  const read = async (extension) => (await readTrace(fixture(`stored/trace-1.${extension}`))).inputs;
  const inputs = (await read("jsonl")).map((input, _, [first]) => ({ ...input, t: input.t - first.t }));
  assertEquals(await read("csv"), inputs);

  const FIELDS = ["t", "phase", "x", "y", "pressure", "tiltX", "tiltY", "rotation", "z", "tool", "end"];
  const contact = (all) =>
    all.filter(({ kind, phase }) => kind === "pen" && ["down", "move"].includes(phase))
      .map((input) => FIELDS.map((field) => input[field]));
  assertEquals(contact(await read("inkml")), contact(inputs));
});
