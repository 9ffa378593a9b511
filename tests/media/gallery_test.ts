// Each script of the gallery is compared with a small stored picture. After changing a script on purpose, run this file
// with NIBHOST_UPDATE=1 and look at the new picture.
import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { createHost, drawFrame, hostOptionsOf, Image, loadScript } from "nibhost";
import { assertPicture } from "nibhost/testing";
import { withoutFailureFiles } from "../../src/testing/failure.ts";
import { fixture, largestDifference, LONG, ROOT, testWith } from "../support/mod.ts";

const SCRIPTS = Array.from(Deno.readDirSync(join(ROOT, "scripts")), ({ name }) => name.replace(".ts", "")).sort();
/** A stored pixel is the mean of a square with this side, so a change in the grain of a brush is within tolerance. */
const BLOCK = 3;
/** In levels of 255, for every stored pixel. */
const TOLERANCE = 6;

async function draw(name, { seed = 1, without = [], withTitle = false, ...frame } = {}) {
  const script = await loadScript(join(ROOT, "scripts", `${name}.ts`));
  await using host = await createHost({ ...hostOptionsOf(script), seed, scale: 0.25 });
  await drawFrame(host, script, frame);
  assertEquals([host.errors, host.repairs], [[], {}]);
  // The poster's title is set in a font that depends on the machine, so the stored picture leaves it out.
  const hidden = name === "poster" && !withTitle ? ["type", ...without] : without;
  for (const layer of hidden) host.setLayer(layer, { opacity: 0 });
  return await host.grab();
}

function shrink(image) {
  const [width, height] = [image.width, image.height].map((side) => Math.floor(side / BLOCK));
  const data = Uint8Array.from({ length: width * height * 4 }, (_, i) => {
    const [left, top] = [(i >> 2) % width * BLOCK, Math.floor((i >> 2) / width) * BLOCK];
    let sum = 0;
    for (let y = top; y < top + BLOCK; y++) {
      for (let x = left; x < left + BLOCK; x++) sum += image.data[4 * (y * image.width + x) + i % 4];
    }
    return Math.round(sum / BLOCK ** 2);
  });
  return new Image(width, height, data);
}

function assertAsStored(name, image, options) {
  return assertPicture(shrink(image), fixture(`gallery/${name}.png`), { tolerance: TOLERANCE, ...options });
}

for (const name of SCRIPTS) {
  Deno.test(`${name}.ts draws its stored picture, and is in the gallery`, async () => {
    await assertAsStored(name, await draw(name));
    const picture = `images/gallery-${name}.webp`;
    assertStringIncludes(Deno.readTextFileSync(join(ROOT, "docs/gallery.md")), picture);
    assert(Deno.statSync(join(ROOT, "docs", picture)).size < 130_000);
  });
}

testWith("fonts", "the comparison fails for another seed, and for a layer that is missing or extra", async () => {
  const relayered = [{ without: ["sea"] }, { without: ["notes"] }, { withTitle: true }].map((
    change,
  ) => ["poster", change]);
  const reseeded = (LONG ? SCRIPTS : ["poster", "reeds"]).map((name) => [name, { seed: 2 }]);
  for (const [name, change] of [...reseeded, ...relayered]) {
    const image = await draw(name, change);
    const compare = () => assertAsStored(name, image, { update: false });
    await assertRejects(() => withoutFailureFiles(compare), Error, "pixels differ");
  }
});

Deno.test("the reeds move, and come back to where they began", async () => {
  const [first, middle, last] = await Promise.all([0, 2, 4].map((frame) => draw("reeds", { frame, frames: 4 })));
  assert(largestDifference(first, middle) > 100);
  assert(largestDifference(first, last) <= 1);
});
