import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { createHost, mm, readImage, RenderError, writeImage } from "nibhost";
import { collect } from "../../src/environment/streams.ts";
import { Measurer } from "../../src/export/measured.ts";
import { rowsOf } from "../../src/export/pictures.ts";
import { sheetOf } from "../../src/export/print/sheet.ts";
import { encodeTiff } from "../../src/export/print/tiff.ts";
import { readMetadata } from "../../src/export/read_metadata/mod.ts";
import { meanDifference, script, succeed, tool } from "../scripts/helpers.ts";
import { assertFailed, nibhost, run, tempFolder, testWith } from "../support/mod.ts";
import { ADOBE_RGB, AWKWARD, CMYK, noise } from "./helpers.ts";

/** A card of 2 by 1 inches, with a red line across it that goes past both edges. */
async function card(options = {}) {
  const host = await createHost({ width: 192, height: 96, background: "#ddeeff", discover: false, ...options });
  await host.setBrush("pen", { size: 20 });
  host.pen().down(-60, 48, { pressure: 1 }).lineTo(260, 48).up();
  return host;
}

/** A TIFF's samples, as libtiff decodes them. */
async function samplesOf(path) {
  const text = await tool("tiffinfo", "-d", path);
  return text.slice(text.indexOf("Strip 0:")).replace(/Strip \d+:/g, "").trim().split(/\s+/).map((hex) =>
    parseInt(hex, 16)
  );
}

/** What LittleCMS's own command makes of some sRGB pixels, from 0 to 255. */
async function transicc({ data }, profile, flags) {
  await using folder = await tempFolder();
  const lines = Array.from({ length: data.length / 4 }, (_, i) => data.subarray(4 * i, 4 * i + 3).join(" "));
  await Deno.writeTextFile(folder.path("in"), `${lines.join("\n")}\n`);
  const { stdout } = await run("sh", ["-c", `transicc -n -i '*sRGB' -o ${profile} ${flags} < ${folder.path("in")}`]);
  return stdout.trim().split(/\s+/).map((word) => Math.min(Math.max(word * (profile === CMYK ? 2.55 : 1), 0), 255));
}

function assertNear(actual, wanted, tolerance) {
  assertEquals(actual.length, wanted.length);
  const worst = wanted.reduce((worst, value, i) => Math.max(worst, Math.abs(value - actual[i])), 0);
  assert(worst <= tolerance, `they differ by ${worst}`);
}

for (const raster of [false, true]) {
  testWith(["print", "vectors"], `a ${raster ? "raster" : "vector"} PDF has its boxes, bleed and marks`, async () => {
    await using folder = await tempFolder();
    await using host = await card({ bleed: "0.125in", vectors: true });
    const path = folder.path("a.pdf");
    await host.save(path, { raster, metadata: { Title: AWKWARD } });
    await tool("pdftoppm", "-r", "96", "-png", "-singlefile", path, folder.path("a"));
    assert(
      meanDifference(await readImage(folder.path("a.png")), await readImage(await host.encode("png"))) <=
        (raster ? 0 : 1),
    );
    assertStringIncludes(await tool("pdfinfo", "-enc", "UTF-8", path), AWKWARD);

    await host.save(path, { raster, cropMarks: true });
    await tool("qpdf", "--check", path);
    const info = (await tool("pdfinfo", "-box", path)).replace(/ +/g, " ");
    // The margin is the bleed of 9 points, and 5 mm of marks.
    assertStringIncludes(info, "MediaBox: 0.00 0.00 190.35 118.35");
    assertStringIncludes(info, "BleedBox: 14.17 14.17 176.17 104.17");
    assertStringIncludes(info, "TrimBox: 23.17 23.17 167.17 95.17");
    await tool("pdftoppm", "-r", "288", "-png", "-singlefile", path, folder.path("a"));
    const page = await readImage(folder.path("a.png"));
    const at = (x, y) => page.pixel(4 * x, 4 * y).slice(0, 3);
    assertEquals([at(15, 59), at(13, 59), at(15, 15)], [[255, 0, 0], [255, 255, 255], [221, 238, 255]]);
    for (const [x, y] of [[5, 23.17], [185, 95.17], [23.17, 5], [167.17, 113]]) assert(at(x, y)[0] < 128, `${x}, ${y}`);
  });
}

testWith("vectors", "an SVG and a PNG show the same bleed and crop marks", async () => {
  await using folder = await tempFolder();
  // With this bleed the margin is a whole number of pixels.
  await using host = await card({ bleed: 40 - mm(5), scale: 3, vectors: true });
  await host.draw2d((context) => context.fillRect(-50, -50, 70, 70));
  await host.save(folder.path("a.svg"), { cropMarks: true });
  await tool("rsvg-convert", "-w", "816", "-h", "528", "-b", "white", "-o", folder.path("a.png"), folder.path("a.svg"));
  const png = await readImage(await host.encode("png", { cropMarks: true }));
  assert(meanDifference(await readImage(folder.path("a.png")), png) < 1);
  assertEquals([[10, 119], [10, 120], [10, 121], [696, 520], [60, 60]].map((at) => png.pixel(...at)[0]), [
    255,
    0,
    255,
    0,
    0,
  ]);
});

testWith("print", "libtiff reads a TIFF's pixels, opacity, depth, resolution and title", async () => {
  await using folder = await tempFolder();
  const path = folder.path("a.tiff");
  const [opaque, clear] = [noise(9, 130), noise(9, 130, false)];
  await writeImage(path, opaque);
  assertEquals(await samplesOf(path), [...opaque.data].filter((_, i) => i % 4 < 3));
  await writeImage(path, clear, { depth: 16 });
  assertEquals(await samplesOf(path), [...clear.data].flatMap((value) => [value, value]));

  await using host = await card({ scale: 300 / 96, bleed: "3mm" });
  await host.save(path, { metadata: { Title: AWKWARD } });
  const info = await tool("tiffinfo", path);
  for (const part of ["Width: 670 Image Length: 370", "300, 300 pixels/inch", `ImageDescription: ${AWKWARD}`]) {
    assertStringIncludes(info, part);
  }
});

testWith("print", "a TIFF's size is read in either byte order, and so is a PSD's", async () => {
  await using folder = await tempFolder();
  const [little, big, psd] = ["a.tif", "b.tif", "a.psd"].map(folder.path);
  await using host = await card({ scale: 150 / 96 });
  for (const path of [little, psd]) await host.save(path);
  await tool("tiffcp", "-B", little, big);
  const sizeOf = async (path) => {
    const bytes = Deno.readFileSync(path);
    const { size } = await readMetadata({ size: bytes.length, read: (at, length) => bytes.subarray(at, at + length) });
    return [size.width, size.height, size.dpi];
  };
  assertEquals(await Promise.all([little, big, psd].map(sizeOf)), [[300, 150, 150], [300, 150, 150], [
    300,
    150,
    undefined,
  ]]);
});

Deno.test("a TIFF that is too large to keep is compressed again, to the same bytes", async () => {
  const picture = noise(20, 200);
  const encode = (budget) => encodeTiff(sheetOf(rowsOf(picture), 8), { dpi: 96, metadata: {} }, new Measurer(budget));
  assertEquals(await collect(encode(5000), Infinity), await collect(encode(1e6), Infinity));
  const pieces = encode(0);
  await pieces.next();
  picture.data.fill(255);
  await assertRejects(() => collect(pieces, Infinity), RenderError, "changed while it was being saved");
});

testWith("print", "a TIFF's colours are those that transicc gives, for each intent", async () => {
  await using folder = await tempFolder();
  const path = folder.path("a.tif");
  const picture = noise(16, 16);
  picture.data.set([255, 255, 255, 255, 0, 0, 0, 255]);
  const cases = [[CMYK, undefined, "-t0"], [CMYK, "relative", "-t1"], [CMYK, "relative-bpc", "-t1 -b"], [
    CMYK,
    "absolute",
    "-t3",
  ], [ADOBE_RGB, undefined, "-t0"]];
  for (const [profile, intent, flags] of cases) {
    await writeImage(path, picture, { profile, intent });
    assertNear(await samplesOf(path), await transicc(picture, profile, flags), 1);
    assertStringIncludes(await tool("tiffinfo", path), `ICC Profile: <present>, ${Deno.statSync(profile).size} bytes`);
  }
  await writeImage(path, picture, { profile: CMYK, depth: 16 });
  assertNear((await samplesOf(path)).filter((_, i) => i % 2), await transicc(picture, CMYK, "-t0"), 1.5);
  // Where there is no paint there is no ink.
  await writeImage(path, { width: 1, height: 1, data: new Uint8Array(4) }, { profile: CMYK });
  assertEquals(await samplesOf(path), [0, 0, 0, 0]);
});

testWith("print", "a PNG or JPEG in an RGB profile looks the same to a reader that manages colour", async () => {
  await using host = await card({ background: "#30a060" });
  for (const format of ["png", "jpeg"]) {
    const [plain, converted] = [await host.encode(format), await host.encode(format, { profile: ADOBE_RGB })];
    assert(converted.length > plain.length + 2000);
    assert(meanDifference(await readImage(converted), await readImage(plain)) < 2);
  }
});

testWith(["print", "vectors"], "the command writes a CMYK PDF with its profile, also in the sandbox", async () => {
  const drawing = script(`size: [60, 40],`, `draw.line(-30, 20, 90, 20, { color: "#406080" });`);
  await using folder = await tempFolder({ "code/a.ts": drawing });
  await succeed(folder, `run code/a.ts --seed 1 --sandbox --bleed 6 --raster --profile ${CMYK} -o a.pdf`);
  const path = folder.path("a.pdf");
  await tool("qpdf", "--check", path);
  assert(/ 72 +52 +icc +4 +8 .* 96 +96 /.test(await tool("pdfimages", "-list", path)));
  assertStringIncludes(await tool("qpdf", "--json", "--json-key=qpdf", path), "/DestOutputProfile");
  const args = ["--show-object=2", "--filtered-stream-data", path];
  const inks = (await new Deno.Command("qpdf", { args }).output()).stdout.slice(26 * 72 * 4, 26 * 72 * 4 + 4);
  assertNear(inks, await transicc({ data: Uint8Array.of(0x40, 0x60, 0x80, 255) }, CMYK, "-t0"), 1);
});

testWith("print", "what a format cannot hold is refused before the script runs", async () => {
  await using folder = await tempFolder({ "a.ts": script("", `throw new Error("it ran");`) });
  const refusals = [[`--profile ${CMYK} -o a.png`, "CMYK profile; use .tif"], ["--bleed 3mm -o a.gif", "with a bleed"]];
  for (const [flags, message] of refusals) {
    assertFailed(await nibhost(["run", "a.ts", ...flags.split(" ")], { cwd: folder.root }), 2, message);
  }
  await using host = await card({ vectors: true });
  for (
    const [format, options, message] of [
      ["pdf", { profile: CMYK }, "add --raster"],
      ["svg", { profile: ADOBE_RGB }, "use .tif"],
      ["svg", { raster: true }, "use .pdf"],
      ["svg", { plotter: true, cropMarks: true }, "crop marks"],
      ["tif", { intent: "relative" }, "--profile"],
      ["tif", { profile: CMYK, intent: "vivid" }, "perceptual"],
    ]
  ) await assertRejects(() => host.encode(format, options), RenderError, message);
});

testWith("print", "a broken or oversized profile is refused with its cause", async () => {
  await using host = await createHost({ width: 2, height: 2, discover: false });
  const good = Deno.readFileSync(CMYK);
  for (
    const [profile, message] of [
      ["missing.icc", "missing.icc"],
      [new Uint8Array(), "not an ICC profile"],
      [await host.encode("png"), "not an ICC profile"],
      [good.subarray(0, 5000), "cut short"],
      [good.slice().fill(255, 128, 132), "cut short or damaged"],
      [good.slice().fill(255, 400), "damaged"],
      [new Uint8Array(17e6), "past the limit"],
      ["/usr/share/color/icc/ghostscript/sgray.icc", "RGB or CMYK"],
      ["/usr/share/color/icc/colord/Crayons.icc", "describes no printer"],
    ]
  ) await assertRejects(() => host.encode("tif", { profile }), RenderError, message);
});
