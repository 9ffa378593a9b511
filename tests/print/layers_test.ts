import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { unzipSync, zipSync } from "fflate";
import { createHost, readImage, RenderError } from "nibhost";
import { collect } from "../../src/environment/streams.ts";
import { encodeLayers } from "../../src/export/layers/write.ts";
import { Measurer } from "../../src/export/measured.ts";
import { rowsOf } from "../../src/export/pictures.ts";
import { meanDifference, script, succeed } from "../scripts/helpers.ts";
import { fixture, largestDifference, tempFolder, testWith } from "../support/mod.ts";
import { AWKWARD, noise, python } from "./helpers.ts";
import { LAYERED_FILES, openRaster, photoshop, solid, solidPng } from "./layer_samples.ts";

const SIZE = { width: 140, height: 70, discover: false };
const STYLES = [[AWKWARD, "multiply", 0.6], ["light", "screen", 1], ["empty", "difference", 0.25]];

/** A host that keeps its notices. */
async function quietHost(options) {
  const notices = [];
  const host = await createHost({
    width: 16,
    height: 12,
    discover: false,
    onNotice: (text) => notices.push(text),
    ...options,
  });
  return Object.assign(host, { notices });
}

async function painted(options) {
  const host = await quietHost({ ...SIZE, background: "#ffeecc", ...options });
  await host.setBrush("airbrush");
  host.pen().down(5, 20, { pressure: 1 }).lineTo(135, 50).up();
  for (const [i, [name, mode, opacity]] of STYLES.entries()) {
    host.setLayer(name, { mode, opacity });
    host.setColor(["navy", "teal"][i] ?? "black");
    if (name !== "empty") host.pen().down(70 + 30 * i, 20, { pressure: 1 }).lineTo(80, 60).up();
  }
  return host;
}

function assertPixel(image, x, y, wanted) {
  const actual = image.pixel(x, y);
  assert(wanted.every((value, i) => Math.abs(value - actual[i]) <= 1), `(${x}, ${y}) is ${actual}, not ${wanted}`);
}

for (const format of ["ora", "psd"]) {
  Deno.test(`${format}: what is saved opens with the same layers, background and picture`, async () => {
    for (const background of ["#ffeecc", "transparent"]) {
      await using host = await painted({ background, bleed: 4 });
      await using again = await quietHost({ ...SIZE, background: "transparent", bleed: 4 });
      again.setLayer("old");
      await again.open(await host.encode(format));
      assertEquals([again.layers, again.background, again.notices], [host.layers, host.background, []]);
      for (const one of [host, again]) one.setBackground("#808080");
      assert(
        largestDifference(...await Promise.all([host, again].map(async (one) => readImage(await one.encode())))) <= 2,
      );
    }
  });

  Deno.test(`${format}: another program's offsets, groups, clipping and hidden layers open as it shows them`, async () => {
    for (const scale of [1, 3]) {
      await using host = await quietHost({ scale });
      await host.open(LAYERED_FILES[`layers.${format}`]);
      assertEquals(host.layers.slice(1).map(({ name, mode, opacity }) => `${name}/${mode}/${opacity}`), [
        "paint/normal/1",
        "group/normal/0.5",
        "paint 2/multiply/1",
        "sketch/normal/0",
      ]);
      const image = await host.grab();
      const expected = [[0, 0, 128, 0, 128], [1, 2, 128, 128, 0], [8, 2, 255, 0, 0], [8, 0, 255, 0, 0], [
        15,
        11,
        128,
        0,
        0,
      ]];
      for (const [x, y, ...rgb] of expected) assertPixel(image, (x + 0.5) * scale, (y + 0.5) * scale, rgb);
      assertEquals([host.tools.layer, host.notices.length], ["paint", 1]);
      for (const part of ["groups", "hidden", "soft", "merged into one"]) assertStringIncludes(host.notices[0], part);
    }
  });

  Deno.test(`${format}: a file that Krita saved opens as Krita shows it`, async () => {
    await using host = await quietHost(SIZE);
    await host.open(fixture(`layers/krita.${format}`));
    const merged = unzipSync(Deno.readFileSync(fixture("layers/krita.ora")))["mergedimage.png"];
    assert(largestDifference(await host.grab(), await readImage(merged)) <= 3);
  });

  Deno.test(`${format}: parts that are too large to keep are made again, to the same bytes`, async () => {
    const pixels = rowsOf(noise(150, 70, false));
    const layers = [{ name: "base", mode: "normal", opacity: 1, pixels }];
    const picture = { merged: pixels, background: { r: 1, g: 0, b: 0, a: 0.5 }, layers };
    const encode = (budget) => encodeLayers(format, picture, { dpi: 96, metadata: {} }, new Measurer(budget));
    assertEquals(await collect(encode(500), Infinity), await collect(encode(1e7), Infinity));
  });
}

testWith(
  "layers",
  "psd-tools reads the names, modes and opacity, and makes the same picture from the layers",
  async () => {
    await using folder = await tempFolder();
    await using host = await painted({ scale: 2 });
    await host.save(folder.path("a.psd"), { metadata: { Title: AWKWARD } });
    host.setBackground("transparent");
    await host.save(folder.path("clear.psd"));
    const facts = await python(
      `from psd_tools import PSDImage
from xml.dom.minidom import parseString
psd = PSDImage.open(sys.argv[1] + "/a.psd")
psd.topil().save(sys.argv[1] + "/merged.png")
psd.composite(ignore_preview=True).save(sys.argv[1] + "/composed.png")
PSDImage.open(sys.argv[1] + "/clear.psd").topil().save(sys.argv[1] + "/clear.png")
title = parseString(psd.image_resources.get_data(1060)).getElementsByTagName("rdf:li")[0].firstChild.data
layers = [[layer.name.encode("utf-16", "surrogatepass").decode("utf-16"), layer.blend_mode.name.lower(), layer.opacity] for layer in psd]
print(json.dumps([layers, title, psd.image_resources.get_data(1005).horizontal / 65536]))`,
      folder.root,
    );
    const own = STYLES.map(([name, mode, opacity]) => [name, mode, Math.round(opacity * 255)]);
    assertEquals(facts, [[["background", "normal", 255], ["base", "normal", 255], ...own], AWKWARD, 192]);
    const alphas = ({ data }) => data.filter((_, i) => i % 4 === 3);
    assertEquals(alphas(await readImage(folder.path("clear.png"))), alphas(await host.grab()));
    host.setBackground("#ffeecc");
    assertEquals(largestDifference(await readImage(folder.path("merged.png")), await host.grab()), 0);
    assert(largestDifference(await readImage(folder.path("composed.png")), await host.grab()) <= 3);
  },
);

testWith("layers", "Python reads an OpenRaster file's archive and stack as the format lays them down", async () => {
  await using folder = await tempFolder();
  await using host = await painted({ scale: 2 });
  await host.save(folder.path("a.ora"));
  const facts = await python(
    `import zipfile, xml.etree.ElementTree as tree
from PIL import Image
archive = zipfile.ZipFile(sys.argv[1] + "/a.ora")
assert archive.testzip() is None
archive.extract("mergedimage.png", sys.argv[1])
image = tree.fromstring(archive.read("stack.xml"))
layers = [[layer.get("name"), layer.get("composite-op"), float(layer.get("opacity"))] for layer in image[0]]
print(json.dumps([layers[::-1], [image.get(name) for name in ["w", "h", "xres"]], Image.open(archive.open("Thumbnails/thumbnail.png")).size]))`,
    folder.root,
  );
  const own = STYLES.map(([name, mode, opacity]) => [name, `svg:${mode}`, opacity]);
  const lowest = ["background", "base"].map((name) => [name, "svg:src-over", 1]);
  assertEquals(facts, [[...lowest, ...own], ["280", "140", "192"], [256, 128]]);
  assertEquals(
    new TextDecoder().decode(Deno.readFileSync(folder.path("a.ora")).subarray(30, 54)),
    "mimetypeimage/openraster",
  );
  assertEquals(largestDifference(await readImage(folder.path("mergedimage.png")), await host.grab()), 0);
});

Deno.test("a mode that a format lacks gets a notice", async () => {
  await using host = await quietHost();
  host.setLayer("rubber", { mode: "erase" });
  await host.encode("ora");
  await host.encode("psd");
  assertEquals(host.notices, [`PSD has no mode "erase", so such a layer is hidden; the merged picture is exact`]);
});

Deno.test("a picture of another shape is centred, and nothing past its edges shows", async () => {
  await using host = await quietHost({ width: 16, height: 6 });
  await host.open(LAYERED_FILES["layers.ora"]);
  const image = await host.grab();
  for (const [x, ...rgb] of [[3, 255, 255, 255], [8, 255, 0, 0], [12, 255, 255, 255]]) assertPixel(image, x, 0, rgb);
  assertPixel(image, 11, 5, [128, 0, 0]);
  assertPixel(image, 12, 5, [255, 255, 255]);
});

Deno.test("a file with more layers than a host has opens as its merged picture", async () => {
  await using host = await quietHost();
  await host.open(photoshop(Array.from({ length: 70 }, () => ({ name: "a", imageData: solid(1, 1) }))));
  assertPixel(await host.grab(), 5, 5, [9, 9, 9]);
  assertStringIncludes(host.notices[0], "has 70 layers");
});

Deno.test("a broken or oversized file is refused with its cause, and the drawing stays", async () => {
  const [ora, psd] = Object.values(LAYERED_FILES);
  const layer = `<layer src="a.png"/>`;
  const changed = (bytes, at, ...values) => {
    const copy = bytes.slice();
    copy.set(values, at);
    return copy;
  };
  const pngOfSize = (side) => changed(solidPng(1, 1), 16, 0, 0, side >> 8, side & 255, 0, 0, side >> 8, side & 255);
  const zeros = openRaster(layer, { "a.png": Uint8Array.of(...solidPng(1, 1), ...new Uint8Array(50_000)) });
  const sizeField = zeros.findLastIndex((_, at) => zeros[at] === 0x50 && zeros[at + 2] === 1 && zeros[at + 3] === 2) +
    24;
  const firstLayer = psd.findIndex((_, at) => String.fromCharCode(...psd.subarray(at, at + 8)) === "8BIMnorm") - 42;
  const cases = [
    [ora.subarray(0, 400), "damaged or cut short"],
    [zipSync({ "notes.txt": new Uint8Array(1) }), "not OpenRaster"],
    [openRaster("<layer"), "not well-formed"],
    [openRaster(layer), `"a.png" is missing`],
    [openRaster(layer, { "a.png": new Uint8Array(99) }), "not a PNG"],
    [openRaster(layer, { "a.png": solidPng(9, 9).subarray(0, 40) }), "not a whole PNG"],
    [openRaster(layer, { "a.png": pngOfSize(60000) }), "past the limit"],
    [openRaster(layer, { "a.png": pngOfSize(15000) }), "225 million pixels"],
    [openRaster(`<layer src="a.png" x="left"/>`), `x="left"`],
    [openRaster("", {}, `w="99999" h="99999"`), "past the limit"],
    [openRaster("", {}, `w="-1"`), "width and a height"],
    [openRaster(layer.repeat(5000)), "1000 layers"],
    [openRaster(layer.repeat(70), { "a.png": solidPng(1, 1) }), "has 70 layers"],
    [openRaster("<stack>".repeat(5000)), "1000 layers"],
    [changed(zeros, sizeField, 0, 0, 0, 64), "would unpack to 1074 MB"],
    [changed(zeros, sizeField, 99, 0, 0, 0), "damaged"],
    [psd.subarray(0, 20), "damaged or cut short"],
    [psd.subarray(0, -5), "damaged or cut short"],
    [changed(psd, 14, 0, 1, 0, 0), "past the limit"],
    [changed(psd, 14, 0, 0, 40, 0, 0, 0, 40, 0), "damaged"],
    [changed(psd, 25, 9), "Lab"],
    [changed(psd, firstLayer - 2, 20, 0), "1000 layers"],
    [changed(psd, firstLayer + 8, 0, 0, 30, 0, 0, 0, 30, 0), "damaged"],
  ];
  await using host = await painted();
  const [before, layers] = [await host.grab(), host.layers];
  for (const [bytes, message] of cases) {
    const error = await assertRejects(() => host.open(new File([bytes], "art")), RenderError, message);
    assertStringIncludes(error.message, "Cannot open art: ");
  }
  assertEquals([await host.grab(), host.layers], [before, layers]);
});

Deno.test("the command writes layers, opens them in the sandbox, and makes them again with --from", async () => {
  const drawing = script(
    `size: [60, 40], background: "wheat",`,
    `draw.layer("ink", { mode: "multiply" }, () => draw.line(0, 40 * random(), 60, 20));`,
  );
  await using folder = await tempFolder({ "code/a.ts": drawing, "code/none.ts": script("", "") });
  await succeed(folder, "run code/a.ts --scale 2 -o a.psd");
  await succeed(folder, "run code/none.ts --seed 1 --sandbox --open a.psd -o b.ora");
  await succeed(folder, "run code/a.ts --from a.psd -o c.png");
  await using host = await quietHost({ width: 120, height: 80 });
  await host.open(folder.path("b.ora"));
  assertEquals(host.layers.map(({ name, mode }) => `${name}/${mode}`), ["base/normal", "ink/multiply"]);
  assert(meanDifference(await host.grab(), await readImage(folder.path("c.png"))) < 0.1);
});
