import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import { createRandom, InputError, readImage } from "nibhost";
import { fixture, largestDifference } from "../support/mod.ts";
import { journalPlace } from "./journal_helpers.ts";

Deno.test("a journal with a changed or a missing byte comes back whole, or says so and is kept", async () => {
  const whole = await readImage(fixture("stored/journal-2.png"));
  const random = createRandom("damaged journal");
  let told = 0;
  for (let run = 0; run < 24; run++) {
    const picture = Deno.readFileSync(fixture("stored/journal-2.picture"));
    const at = Math.floor(random() * picture.length);
    const damaged = run % 2 ? picture.with(at, picture[at] ^ 1 << run % 8) : picture.filter((_, index) => index !== at);
    await using place = await journalPlace({
      "1.picture": damaged,
      "1.inputs": Deno.readFileSync(fixture("stored/journal-2.inputs")),
    });
    const said = [];
    const [offer] = await place.find((text) => said.push(text));
    try {
      await using app = offer && await place.open({ recover: 1 });
      if (app && !largestDifference(await app.window.host.grab(), whole)) continue;
      said.push(...app?.said ?? []);
    } catch (error) {
      assertInstanceOf(error, InputError);
      said.push(error.message);
    }
    told++;
    assert(/damaged|cannot|could not/i.test(said.join()), `byte ${at}: ${said}`);
    const kept = place.folder.names().map((name) => Deno.readFileSync(place.folder.path(name)).join());
    assertEquals(kept.includes(damaged.join()), true, `byte ${at}: the damaged file has gone`);
  }
  assert(told > 0);
});
