import { assertEquals, assertRejects } from "@std/assert";
import { toFileUrl } from "@std/path";
import { createHost, Image, loadTexture, readImage, textureFromPixels, writeImage } from "nibhost";
import { eventually, offscreen, stroke } from "../live/helpers.ts";
import { fixture, ink, nibhost, tempFolder } from "../support/mod.ts";

const picture = (...pixels) => new Image(pixels.length, 1, Uint8Array.from(pixels.flat()));
const GREYS = picture([0, 0, 0, 255], [55, 55, 55, 255], [255, 255, 255, 255]);
const [RED, BLUE] = [[255, 0, 0, 255], [0, 0, 255, 255]];

const stamp = (tip) =>
  `import { defineBrush, loadTexture, readImage, textureFromPixels } from "nibhost";
const tip = ${tip};
export default defineBrush({ name: "mine", spacing: 9, begin: () => ({
  move: ({ x, y }, out) => out.dab({ x, y, radius: 9.5, tip }) }) });`;

Deno.test("a picture paints where it is opaque, or else where it is dark, from any kind of source", async () => {
  await using folder = await tempFolder();
  const path = folder.path("a tip.png");
  await writeImage(path, GREYS);
  const bytes = await Deno.readFile(path);
  const sources = [path, toFileUrl(path), bytes, new Blob([bytes]), `data:image/png;base64,${bytes.toBase64()}`];
  for (const source of sources) assertEquals([...(await loadTexture(source)).data], [255, 200, 0]);
  const { data, colors } = await loadTexture(path, { color: true });
  assertEquals([[...data], [...colors]], [[255, 255, 255], [0, 0, 0, 55, 55, 55, 255, 255, 255]]);

  await writeImage(path, picture([255, 255, 255, 255], [0, 0, 0, 90], [0, 0, 0, 0]));
  assertEquals([...(await loadTexture(path)).data], [255, 90, 0]);
  await assertRejects(() => loadTexture("./absent.png"), Error, "host/absent.png: there is no such file");
  await assertRejects(() => loadTexture(bytes.subarray(0, 20)), Error, "not a whole PNG");
  await assertRejects(() => loadTexture(7), Error, "a path, a URL, a Blob or bytes");
});

Deno.test("a picture that is too large for a texture is made smaller, and keeps its shape", () => {
  const { width, height, data } = textureFromPixels({ width: 9000, height: 8, data: new Uint8Array(72000).fill(70) });
  assertEquals([width, height, new Set(data)], [2250, 2, new Set([70])]);
});

Deno.test("a plugin finds its pictures beside itself from another folder, in the sandbox too", async () => {
  await using folder = await tempFolder({
    "my brush/mine.ts": stamp(`(await readImage("./tip.png"), await loadTexture("./tip.png", { color: true }))`),
  });
  await writeImage(folder.path("my brush/tip.png"), picture(BLUE, BLUE));
  const args = ["render", fixture("spiral.dat"), "--plugin", "my brush/mine.ts", "--brush", "mine", "-o", "out.png"];
  const { code, stderr } = await nibhost([...args, "--sandbox"], { cwd: folder.root });
  assertEquals(code, 0, stderr);
  assertEquals(ink(await readImage(folder.path("out.png"))) > 5000, true);
});

for (
  const tip of [`await loadTexture("./tip.png", OPTIONS)`, `textureFromPixels(await readImage("tip.png"), OPTIONS)`]
) {
  Deno.test(`the window repaints when the picture of ${tip.match(/loadTexture|readImage/)} is overwritten`, async () => {
    await using folder = await tempFolder({ "mine.ts": stamp(tip.replace("OPTIONS", "{ color: true }")) });
    await writeImage(folder.path("tip.png"), picture(RED));
    const plugins = [folder.path("mine.ts")];
    await using app = await offscreen({ bare: true, watch: plugins }, { plugins });
    await app.window.document.apply({ do: "brush", key: "mine", params: {} });
    app.send(stroke([50.5, 50.5], [50.5, 50.5], {}, 1));
    const shows = (channel) => eventually(async () => (await app.host.grab()).pixel(50, 50)[2 - channel] < 9);
    await shows(0);
    await writeImage(folder.path("tip.png"), picture(BLUE));
    await shows(2);
  });
}

Deno.test("the example brushes paint", async () => {
  for (const name of ["rope", "dual", "leaves", "blossom"]) {
    const plugins = [new URL(`../../examples/plugins/${name}.ts`, import.meta.url)];
    await using host = await createHost({ width: 120, height: 80, plugins });
    await host.setBrush(name);
    host.pen().down(10, 40, { pressure: 1 }).lineTo(110, 40).up();
    assertEquals([ink(await host.grab()) > 500, host.errors], [true, []], name);
  }
});
