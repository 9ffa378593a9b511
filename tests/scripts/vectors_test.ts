import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertMatch,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { createHost, defineBrush, readImage, textureFromPixels } from "nibhost";
import { fixture, ink, overlap, tempFolder, testWith } from "../support/mod.ts";
import { elementsOf, meanDifference, RAYS, shrink, succeed, tool } from "./helpers.ts";

const [WIDTH, HEIGHT, SCALE] = [160, 120, 3];

const dabs = defineBrush({
  name: "dabs",
  params: { gap: 14, hardness: 1, alpha: 1, aspect: 1, mode: "normal", wash: -1 },
  spacing: ({ gap }) => gap,
  wash: ({ wash }) => wash === 1 || (wash >= 0 && wash),
  begin: ({ params: { hardness, alpha, aspect, mode } }) => ({
    move: ({ x, y, width }, out) => out.dab({ x, y, radius: 4 + 8 * width, hardness, alpha, aspect, angle: 30, mode }),
  }),
});

function loop(host, axes = {}) {
  host.pen().down(15, 30, { pressure: 0.2 }).curveTo(260, 150, -80, 150, 145, 25, { pressure: 1, ...axes }).up();
}

function bar(host, color, y, pen = {}) {
  host.setColor(color);
  host.pen(pen).down(10, y, { pressure: 1 }).lineTo(150, y + 10).up();
}

/** Paints a scene, and gives its pixels beside what rsvg-convert and pdftoppm make of its SVG and PDF. */
async function renderings(paint) {
  await using folder = await tempFolder();
  const notices = [];
  const options = { width: WIDTH, height: HEIGHT, scale: SCALE, vectors: true, plugins: [dabs] };
  await using host = await createHost({ ...options, onNotice: (text) => notices.push(text) });
  await paint(host);
  for (const name of ["a.svg", "a.pdf"]) await host.save(folder.path(name));
  await Promise.all([
    tool(
      "rsvg-convert",
      "-w",
      `${WIDTH * SCALE}`,
      "-h",
      `${HEIGHT * SCALE}`,
      folder.path("a.svg"),
      "-o",
      folder.path("svg.png"),
    ),
    tool("pdftoppm", "-r", `${96 * SCALE}`, "-png", "-singlefile", folder.path("a.pdf"), folder.path("pdf")),
  ]);
  const others = await Promise.all(["svg.png", "pdf.png"].map((name) => readImage(folder.path(name))));
  const [pixels, ...vectors] = [await host.grab(), ...others].map((image) => shrink(image, SCALE));
  return { pixels, vectors, notices, svg: await Deno.readTextFile(folder.path("a.svg")) };
}

function withBrush(key, params, color, axes) {
  return async (host) => {
    await host.setBrush(key, params);
    host.setColor(color);
    loop(host, axes);
  };
}

function overBars(key, params) {
  return async (host) => {
    bar(host, "gold", 40);
    bar(host, "teal", 80);
    await withBrush(key, params, "#a3f")(host);
  };
}

const TWO_TONES = textureFromPixels({
  width: 24,
  height: 16,
  data: Uint8Array.from({ length: 24 * 16 * 4 }, (_, at) => {
    const [x, y] = [(at >> 2) % 24, at / 96 | 0];
    return [x * 10, 0, y < 8 ? 220 : 0, x > 15 && y > 9 ? 0 : 255][at % 4];
  }),
}, { color: true });

/** A loop by a brush whose `move` is also given the sample before. */
function withMarks(spacing, paint, brush) {
  const begin = (_, last) => ({ move: (sample, out) => (last && paint(out, sample, last), last = sample) });
  return withBrush(defineBrush({ name: "marks", spacing, begin, ...brush }), {}, "teal");
}

const starAt = ({ x, y }) => [0, 1, 2, 3, 4].map((i) => [x + 18 * Math.sin(i * 2.513), y - 18 * Math.cos(i * 2.513)]);

/** These embed pictures. */
const PICTURED = {
  "a ribbon with a picture": withMarks(4, (out, to, from) => {
    const points = [[from.x, from.y - 12], [to.x, to.y - 12], [to.x, to.y + 12], [from.x, from.y + 12]];
    const [a, b] = [from.distance / 40, to.distance / 40];
    out.quad({ points, texture: TWO_TONES, uv: [[a, 0], [b, 0], [b, 1], [a, 1]] });
  }),
  "colour tips": withMarks(
    35,
    (out, { x, y }) => out.dab({ x, y, radius: 18, aspect: 1.5, angle: x, tip: TWO_TONES, alpha: 0.8 }),
  ),
  "masks": withMarks(35, (out, { x, y }) => {
    out.dab({
      x,
      y,
      radius: 20,
      aspect: x > 80 ? 1.5 : 1,
      hardness: 0.7,
      mask: { texture: TWO_TONES, scale: 0.7, angle: y },
    });
  }),
};

const EXACT = {
  "polygons under both rules": withMarks(30, (out, sample) => {
    out.polygon({ points: starAt(sample), rule: sample.x > 80 ? "evenodd" : "nonzero", alpha: 0.7 });
  }),
  "polygons in a wash": withMarks(12, (out, sample) => out.polygon({ points: starAt(sample), alpha: 0.5 }), {
    wash: true,
  }),
  "the pen": withBrush("pen", {}, "navy"),
  "a translucent pen": withBrush("pen", {}, "rgb(0 0 0 / 0.2)"),
  "taps": (host) => [30, 80, 130].forEach((x) => host.pen().down(x, 60, { pressure: 1 }).up()),
  "a marker that turns": withBrush("marker", {}, "teal", { rotation: 170 }),
  "a translucent marker": withBrush("marker", {}, "rgb(0 0 0 / 0.5)"),
  "the airbrush": withBrush("airbrush", { size: 4 }, "rgb(80 0 80 / 0.3)"),
  "ink": withBrush("ink", {}, "black"),
  "the technical pen": withBrush("technical-pen", {}, "black"),
  "the calligraphy nib": withBrush("calligraphy", {}, "black"),
  "spaced dabs": withBrush("dabs", {}, "black"),
  "close dabs": withBrush("dabs", { gap: 0.5 }, "black"),
  "faint dabs": withBrush("dabs", { gap: 5, alpha: 0.3 }, "black"),
  "soft, turned ellipses": withBrush("dabs", { hardness: 0.4, aspect: 2 }, "black"),
  "a wash": withBrush("dabs", { gap: 3, alpha: 0.4, wash: 1 }, "black"),
  "a wash that builds to a ceiling": withBrush("dabs", { gap: 3, alpha: 0.3, wash: 0.6 }, "black"),
  "a multiplying wash": overBars("dabs", { gap: 3, wash: 1, mode: "multiply" }),
  "paint behind": overBars("dabs", { mode: "behind" }),
  "paint with locked alpha": overBars("dabs", { mode: "lock-alpha" }),
  "soft erasing": overBars("dabs", { mode: "erase", hardness: 0.5 }),
  "sixty erasings": (host) => {
    for (let i = 0; i < 60; i++) {
      bar(host, `hsl(${i * 40} 80% 40%)`, i * 1.7);
      host.pen({ end: "eraser" }).down(i * 37 % 160, 0).lineTo(i * 37 % 160, 120).up();
    }
  },
  "a clip with a hole": (host) => {
    host.setClip([[[10, 10], [150, 10], [80, 115]], [[60, 30], [100, 30], [80, 70]]]);
    for (let y = 5; y < 110; y += 14) bar(host, "navy", y);
  },
  "layers that blend, one of them erased": (host) => {
    host.setBackground("wheat");
    loop(host);
    ["multiply", "screen", "overlay", "darken", "lighten", "difference"].forEach((mode, i) => {
      host.setLayer(mode, { mode, opacity: 0.8 });
      bar(host, "#39f", 10 + 17 * i);
    });
    host.pen({ end: "eraser" }).down(80, 0, { pressure: 1 }).lineTo(80, 120).up();
  },
  "an undone stroke": (host) => (bar(host, "red", 20), bar(host, "blue", 60), host.undo()),
  "flat 2D shapes between strokes": async (host) => {
    bar(host, "red", 30);
    await host.draw2d((context) => {
      context.fillStyle = "#08f8";
      context.fillRect(10, 10, 50, 60);
      context.translate(90, 20);
      context.rotate(0.3);
      context.lineWidth = 6;
      context.strokeRect(0, 0, 40, 40);
      context.roundRect(-10, 50, 60, 30, 9);
      context.clip();
      context.beginPath();
      context.ellipse(20, 70, 40, 18, 0, 0, 7);
      context.fill();
    });
    bar(host, "green", 50);
  },
};

Deno.test("polygons are paths, stamps share a picture, and too many stamps become the layer's pixels", async () => {
  const svgOf = async (paint) => {
    const notices = [];
    await using host = await createHost({
      width: WIDTH,
      height: HEIGHT,
      vectors: true,
      onNotice: (text) => notices.push(text),
    });
    await paint(host);
    const svg = new TextDecoder().decode(await host.encode("svg"));
    return { notices, images: svg.split("<image").length - 1, uses: svg.split("<use").length - 1, svg };
  };
  const polygons = await svgOf(EXACT["polygons under both rules"]);
  assertEquals([polygons.images, polygons.notices], [0, []]);
  assertStringIncludes(polygons.svg, `fill-rule="evenodd"`);
  const stamps = await svgOf(PICTURED["colour tips"]);
  assertEquals([stamps.images, stamps.notices], [1, []]);
  assertGreater(stamps.uses, 4);
  const crowd = await svgOf(withMarks(30, (out, { x, y }) => {
    for (let i = 0; i < 5000; i++) out.dab({ x, y, radius: 1, tip: TWO_TONES });
  }));
  assertEquals([crowd.images, crowd.uses], [1, 0]);
  assertMatch(crowd.notices.join(), /stamp too many pictures.*marks/);
});

testWith("vectors", "SVG and PDF embed the pixels that a brush changed, and keep the shapes elsewhere", async () => {
  const swap = defineBrush({
    name: "swap",
    spacing: 24,
    begin: () => ({
      move: ({ x, y }, out) =>
        out.pixels({ x: x - 9, y: y - 9, width: 18, height: 18 }, ({ data, plane, width, scale }) => {
          for (let i = 0; i < data.length; i += 4) {
            data.set([data[i + 2] / 2, data[i] / 2, data[i + 1] / 2, data[i + 3] / 2], i);
            plane("height")[i / 4] = Math.abs(i / 4 % width - width / 2) / scale;
          }
        }),
    }),
  });
  const { pixels, vectors, notices, svg } = await renderings(async (host) => {
    for (const y of [20, 45, 100]) bar(host, "orangered", y);
    await host.setBrush(swap);
    host.pen().down(-5, 22).lineTo(165, 52).up();
    host.pen().down(0, 105).lineTo(160, 105).up();
    host.undo();
  });
  // Poppler spreads a picture over one more pixel than it covers.
  vectors.forEach((image, i) => assertLess(meanDifference(image, pixels), [0.4, 1][i]));
  assertEquals([svg.match(/<image/g).length, notices.length], [1, 1]);
  assertMatch(notices[0], /change pixels.*swap/);
  assertLess(Number(svg.match(/<image[^>]* height="([\d.]+)"/)[1]), 60);
});

for (const [name, paint] of Object.entries({ ...EXACT, ...PICTURED })) {
  testWith("vectors", `SVG and PDF match the PNG: ${name}`, async () => {
    const { pixels, vectors, notices, svg } = await renderings(paint);
    assertGreater(ink(pixels), 200);
    for (const image of vectors) {
      assertGreater(overlap(pixels, image), 0.88);
      assertLess(meanDifference(pixels, image), 2);
    }
    assertEquals(notices, []);
    assertEquals(svg.includes("<image"), name in PICTURED);
  });
}

testWith("vectors", "a marker's quads have no seams, opaque or not", async () => {
  for (const color of ["black", "rgb(0 0 0 / 0.5)"]) {
    const { pixels, vectors } = await renderings(async (host) => (await host.setBrush("marker"), bar(host, color, 55)));
    const along = ({ data }) => Array.from({ length: 120 }, (_, x) => data[(60 * WIDTH + 20 + x) * 4]);
    for (const image of vectors) along(image).forEach((value, x) => assertAlmostEquals(value, along(pixels)[x], 2));
  }
});

for (const brush of ["pencil", "charcoal", "spray", "watercolor"]) {
  testWith("vectors", `${brush} becomes flat tones of about its darkness, and a notice says so`, async () => {
    const { pixels, vectors, notices, svg } = await renderings(withBrush(brush, {}, "black"));
    for (const image of vectors) {
      assertAlmostEquals(ink(image) / ink(pixels), 1, 0.3);
      assertGreater(overlap(shrink(pixels, 4), shrink(image, 4)), 0.6);
    }
    assertMatch(notices[0], new RegExp(`no texture.*${brush}`));
    assert(!svg.includes("<image") && svg.length < 100_000);
  });
}

testWith("vectors", "smudging thin paint again and again does not darken it", async () => {
  const { pixels, vectors, notices } = await renderings(async (host) => {
    await host.setBrush("marker", { size: 30 });
    bar(host, "rgb(0 0 0 / 0.25)", 55);
    await host.setBrush("smudge");
    for (let y = 45; y < 70; y += 5) bar(host, "black", y);
  });
  for (const image of vectors) assertAlmostEquals(ink(image) / ink(pixels), 1, 0.3);
  assertMatch(notices.join(), /"smudge" smudges/);
});

testWith("vectors", "pictures and shadows go in as pixels, in their place", async () => {
  const { pixels, vectors, notices, svg } = await renderings(async (host) => {
    bar(host, "red", 20);
    host.drawImage({ width: 90, height: 90, data: new Uint8Array(90 * 90 * 4).fill(140) }, { x: 30, y: 30 });
    await host.draw2d((context) =>
      Object.assign(context, { shadowBlur: 9, shadowColor: "blue" }).fillRect(80, 20, 40, 60)
    );
    bar(host, "lime", 60);
  });
  for (const image of vectors) assertLess(meanDifference(pixels, image), 2);
  assertEquals(svg.match(/<image/g).length, 2);
  assertMatch(notices.join(), /as pixels/);
});

testWith(["vectors", "fonts"], "drawn text becomes outlines that match, and keeps its words", async () => {
  const { pixels, vectors, svg } = await renderings((host) =>
    host.draw2d((context) => Object.assign(context, { font: "bold 36px 'DejaVu Sans'" }).fillText("<a> & b", 2, 70))
  );
  for (const image of vectors) assertGreater(overlap(pixels, image), 0.88);
  assertStringIncludes(svg, `aria-label="&lt;a&gt; &amp; b"`);
});

testWith("vectors", "a title with < and & stays text, and A4 is A4", async () => {
  await using folder = await tempFolder({ "rays.ts": RAYS });
  const title = `Salt & <script>"pepper"</script> (é) \\`;
  for (const name of ["a.svg", "a.pdf"]) {
    await succeed(folder, `run rays.ts --seed 7 --size A4 -o ${name}`, "--title", title, "--param", "note=]]><b>&");
  }
  const elements = elementsOf(folder.path("a.svg"));
  const textOf = (name) => elements.find((element) => element.name === name)?.text;
  assertEquals([elements[0].width, elements[0].height], ["210mm", "297mm"]);
  assertEquals([textOf("title"), textOf("nibhost:Seed"), textOf("script")], [title, "7", undefined]);
  assertEquals(JSON.parse(textOf("nibhost:Params")).note, "]]><b>&");
  const info = await tool("pdfinfo", folder.path("a.pdf"));
  assertEquals(/Title: +(.*)/.exec(info)[1], title);
  assertMatch(info, /Page size: .*\(A4\)/);
});

testWith("vectors", "render writes a recording as vectors", async () => {
  await using folder = await tempFolder();
  for (const name of ["a.png", "a.svg"]) await succeed(folder, `render -o ${name}`, fixture("spiral.dat"));
  const pixels = await readImage(folder.path("a.png"));
  await tool(
    "rsvg-convert",
    "-w",
    `${pixels.width}`,
    "-h",
    `${pixels.height}`,
    folder.path("a.svg"),
    "-o",
    folder.path("b.png"),
  );
  assertGreater(overlap(pixels, await readImage(folder.path("b.png"))), 0.88);
});

Deno.test("a file's size follows the drawing, and not the number of marks", async () => {
  await using folder = await tempFolder();
  const notices = [];
  await using host = await createHost({ vectors: true, plugins: [dabs], onNotice: (text) => notices.push(text) });
  host.pen({ rate: 5000 }).down(0, 0).lineTo(500, 500).up();
  await host.setBrush("dabs", { gap: 0.03, hardness: 0.5, alpha: 0.01 });
  host.pen().down(500, 0).lineTo(0, 500).up();
  await host.save(folder.path("a.svg"));
  assertGreater(host.marks().flatMap(({ marks }) => marks).length, 28_000);
  assertLess((await Deno.stat(folder.path("a.svg"))).size, 3000);
  assertMatch(notices.join(), /over 20,000/);
});

Deno.test("a host that keeps no marks says how to make one that does", async () => {
  await using host = await createHost();
  await assertRejects(() => host.save("a.svg"), Error, "{ vectors: true }");
});
