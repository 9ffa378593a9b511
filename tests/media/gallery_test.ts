import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { createHost, drawFrame, hostOptionsOf, loadScript, readImage } from "nibhost";
import { largestDifference, nibhost, ROOT, tempFolder } from "../support/mod.ts";

const read = (path) => Deno.readTextFileSync(join(ROOT, path));
const scriptsIn = (page) =>
  [...read(`docs/${page}.md`).matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code)
    .filter((code) => code.includes("export default defineScript"));

async function draw(path, options) {
  const script = await loadScript(path);
  await using host = await createHost({ ...hostOptionsOf(script), seed: 1, scale: 0.25 });
  await drawFrame(host, script, options);
  assertEquals([host.errors, host.repairs], [[], {}]);
  return await host.grab();
}

/** The share of a picture that is clearly not the colour of its corner. */
function painted({ data }) {
  const pixels = Array.from({ length: data.length / 4 }, (_, i) => i);
  return pixels.filter((i) => [0, 1, 2].some((part) => Math.abs(data[4 * i + part] - data[part]) > 16)).length /
    pixels.length;
}

for (const { name } of Deno.readDirSync(join(ROOT, "scripts"))) {
  Deno.test(`${name} draws a picture, and is in the gallery`, async () => {
    assert(painted(await draw(join(ROOT, "scripts", name))) > 0.08);
    const picture = `images/gallery-${name.replace(".ts", ".webp")}`;
    assertStringIncludes(read("docs/gallery.md"), picture);
    assert(Deno.statSync(join(ROOT, "docs", picture)).size < 130_000);
  });
}

Deno.test("the reeds move, and come back to where they began", async () => {
  const at = (frame) => draw(join(ROOT, "scripts/reeds.ts"), { frame, frames: 4 });
  assert(largestDifference(await at(0), await at(2)) > 100);
  assert(largestDifference(await at(0), await at(4)) <= 1);
});

Deno.test("the guide's first script is ten lines, and its command saves a picture", async () => {
  const [first] = scriptsIn("guide");
  assert(first.trim().split("\n").length <= 10);
  await using folder = await tempFolder({ "first.ts": first });
  // The shade where the washes meet depends on the seed.
  const args = [.../^nibhost (run .*)$/m.exec(read("docs/guide.md"))[1].split(" "), "--seed", "1"];
  const { code, stderr } = await nibhost(args, { cwd: folder.root });
  assertEquals(code, 0, stderr);
  const [r, g, b] = (await readImage(folder.path("first.png"))).pixel(270, 280);
  assert(g > b && g > 0.9 * r, "the washes make green where they meet");
});

for (const page of ["guide", "drawing"]) {
  scriptsIn(page).forEach((code, i) => {
    Deno.test(`script ${i + 1} of ${page}.md draws a picture`, async () => {
      await using folder = await tempFolder({ "script.ts": code });
      assert(painted(await draw(folder.path("script.ts"))) > 0.03);
    });
  });
}
