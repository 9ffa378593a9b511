// Drawings as web apps and data sets store them.
import { assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { filterTrace, readTrace } from "nibhost";
import { assertFailed, CORPUS, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { assertRefused, brief, read } from "./helpers.ts";
import { LOG_SAMPLES } from "./log_samples.ts";

const downsOf = ({ inputs }) => inputs.filter(({ kind, phase }) => phase === "down" && kind !== "pad");
const sample = (name) => read(name, LOG_SAMPLES[name]);

for (const [name, text] of Object.entries(LOG_SAMPLES)) {
  Deno.test(`${name} gives two strokes that need no repair, however it is saved or named`, async () => {
    const clean = await read(name, text);
    assertEquals(downsOf(clean).length, 2);
    assertEquals((await filterTrace(clean, { filters: ["repair"] })).repairs, {});
    const saved = [
      `\ufeff${text}`,
      text.replaceAll("\n", "\r\n"),
      `\n${text.replaceAll("\n", "\n\n")}`,
      text.trimEnd(),
    ];
    for (const content of [...saved, `\`\`\`\n${text}\`\`\`\n`]) assertEquals(await read(name, content), clean);
    for (const other of ["a", "a.txt", "a.json", "a.xml", "a.csv", "a.dat", "a.svc", "a.ndjson", "a.excalidraw"]) {
      assertEquals(await read(other, text), clean, other);
    }
  });
}

Deno.test("signature-pad: strokes keep their times, pressure and colour, and one that erases is an eraser's", async () => {
  const trace = await sample("signature.json");
  assertEquals(brief(trace, "t", "phase", "x", "pressure", "end"), [
    "0 down 10 0.25 -",
    "16 move 30.5 0.5 -",
    "32 move 50 0.5 -",
    "32 up 50 0 -",
    "500 down 70 - eraser",
    "500 up 70 - eraser",
  ]);
  const [line, dot] = downsOf(trace).map(({ style }) => style);
  assertEquals([line.color, dot], ["navy", { color: "navy", width: 8, thinning: 0 }]);
  // At 1.3 pixels a millisecond, the library's radius falls from 1.3 to 1.15.
  assertAlmostEquals(line.width, 2.46, 0.01);
});

Deno.test("signature-pad: versions 2 and 3 keep the colour elsewhere", async () => {
  const points = [{ x: 10, y: 20, time: 5000 }, { x: 40, y: 20, time: 5016 }];
  for (const data of [[points.map((point) => ({ ...point, color: "red" }))], [{ color: "red", points }]]) {
    const trace = await read("a.json", JSON.stringify(data, null, 2));
    assertEquals(brief(trace, "t", "phase", "x", "pressure"), ["0 down 10 -", "16 move 40 -", "16 up 40 -"]);
    assertEquals([trace.format, trace.inputs[0].style], ["signature-pad", { color: "red", width: 3, thinning: 0 }]);
  }
  assertStringIncludes(
    (await read("a.json", JSON.stringify([{ color: "rot", points }]))).warnings,
    `"rot" is not a CSS`,
  );
  await assertRefused(read("a.json", LOG_SAMPLES["signature.json"].replace(`"x":70`, `"x":"70"`)), "stroke 2", `"x"`);
});

// Excalidraw 0.18.1 wrote both files, of a scene that was drawn in it.
for (const name of ["scene.excalidraw", "excalidraw-clipboard.txt"]) {
  Deno.test(`excalidraw: ${name} gives the free strokes where the editor shows them`, async () => {
    const trace = await read("a", await Deno.readFile(new URL(`files/${name}`, import.meta.url)));
    const ends = { inputs: trace.inputs.filter(({ phase }) => phase !== "move") };
    assertEquals(brief(ends, "x", "y", "pressure"), [
      ...["350 200 0.125", "680 200 0"],
      ...["500 320 -", "380 400 -"], // An L that is turned by a quarter.
      ...["700 400 -", "700 400 -"],
    ]);
    assertEquals(trace.inputs[11].pressure, 1);
    assertEquals(downsOf(trace).map(({ style }) => style), [
      { color: "#e03131", width: 32.32, thinning: 0.67 },
      { color: "#1971c280", width: 5.26 },
      { color: "#1e1e1e", width: 5.26 },
    ]);
    assertEquals(trace.warnings, "left out the elements that are not free strokes: 1 rectangle");
  });
}

Deno.test("excalidraw: ink far out on the canvas is moved in, and a scene of shapes is refused", async () => {
  const scene = (...elements) => read("a.json", JSON.stringify({ type: "excalidraw", elements }));
  const far = await scene({ type: "freedraw", x: 90000, y: -7000, points: [[0, 0], [50, 50]] });
  assertEquals([far.width, far.height, ...brief(far, "x", "y")], [90, 90, "20 20", "70 70", "70 70"]);
  await assertRefused(scene({ type: "text" }, { type: "text" }), "no free strokes (only 2 text)");
  await assertRefused(scene({ type: "freedraw", points: [[0]] }), "element 1", "points");
});

Deno.test("svc: y points up, azimuth starts from there, and rows in the air are hover", async () => {
  const trace = await sample("signature.svc");
  assertEquals(brief(trace, "t", "phase", "x", "y", "pressure", "tiltX", "tiltY"), [
    "0 down 100 360 0.333 45 0",
    "10 move 140 340 1 45 0",
    "20 up 160 330 0 45 0",
    "30 move 190 330 0 45 0",
    "40 down 200 320 0.667 0 30",
    "50 move 240 300 1 0 30",
    "50 up 240 300 0 0 30",
  ]);
  const text = LOG_SAMPLES["signature.svc"];
  assertEquals(brief(await read("a", text, { params: { flip: false, swap: true } }), "x", "y")[0], "300 100");
  for (
    const other of [text.slice(2), text.replaceAll(" ", "\t"), text.replaceAll(" ", ","), text.replaceAll(" ", "; ")]
  ) {
    assertEquals(await read("a.txt", other), trace);
  }
  assertStringIncludes((await read("a", text.replace("6", "9"))).warnings, "says that it has 9 rows, and has 6");
  await assertRefused(read("a", text.replace("190 ", "")), "a:5 as svc", "7 numbers");
});

Deno.test("svc: in SVC2004 itself a contact of 0 is the first point of a stroke", async () => {
  const rows = ["3000 5000 100 0", "3100 5000 110 1", "3200 5000 120 1", "4000 5000 400 0", "4100 5000 410 1"];
  for (const more of ["", " 1500 700 400"]) {
    const trace = await read("U1S1.TXT", `5\n${rows.map((row) => `${row}${more}\n`).join("")}`);
    assertEquals(brief(trace, "phase", "x").join(), "down 600,move 620,move 640,up 640,down 800,move 820,up 820");
  }
  const pressures = await read("a.txt", "3\n10 10 0 255\n50 10 10 51\n90 10 20 0\n");
  assertEquals(brief(pressures, "phase", "pressure"), ["down 1", "move 0.2", "up 0"]);
});

Deno.test("quickdraw: a raw drawing keeps its times, and a param chooses another", async () => {
  const text = LOG_SAMPLES["cat.ndjson"];
  const raw = await sample("cat.ndjson");
  assertEquals(brief(raw, "t", "x").join(), "0 10,16 30.5,33 50,33 50,400 70,417 90,417 90");
  assertStringIncludes(raw.warnings, "first of its 2 drawings; --set quickdraw.drawing=2");

  const list = JSON.stringify(text.trim().split("\n").map((line) => JSON.parse(line)), null, 1);
  for (const content of [text, list]) {
    const box = await read("a", content, { params: { drawing: 2 } });
    assertEquals(brief(box, "t", "x", "y").join(), "0 0 0,8 255 0,16 255 200,24 0 200,32 0 0,40 0 0");
    assertEquals((await filterTrace(box, { filters: ["repair"] })).repairs, {});
  }
  await assertRefused(read("a", text, { params: { drawing: 3 } }), "it has 2 drawings");
  await assertRefused(
    read("a", text.replace("[0,255,", "["), { params: { drawing: 2 } }),
    "a:2 as quickdraw",
    "stroke 1",
  );
});

Deno.test("--set reaches the params of the format that is read", async () => {
  await using folder = await tempFolder({ "cat.ndjson": LOG_SAMPLES["cat.ndjson"] });
  const run = (...args) => nibhost([...args, "--set", "quickdraw.drawing=2"], { cwd: folder.root });
  assertEquals((await run("convert", "cat.ndjson", "cat.csv")).stderr, "");
  assertEquals(downsOf(await readTrace(folder.path("cat.csv"))).length, 1);
  assertEquals((await run("render", "cat.ndjson", "-o", "cat.png")).code, 0);
  assertFailed(await run("inspect", "cat.csv"), 2, `no plugin "quickdraw" is in use`);
});

Deno.test("unistroke-xml: each Stroke is a stroke, and a pressure that never changes is none", async () => {
  const text = LOG_SAMPLES["gesture.xml"];
  assertEquals(
    brief(await sample("gesture.xml"), "t", "phase", "x", "pressure").join(),
    [
      "0 down 10 0.2,16 move 60 1,16 up 60 0",
      "300 down 60 0.4,316 move 10 0.4,316 up 10 0",
    ].join(),
  );
  const flat = await read("a", text.replace(/Pressure="\d+"/g, `Pressure="0"`).replace(/ T="\d+"/g, ""));
  assertEquals(brief(flat, "t", "pressure").slice(0, 2), ["0 -", "8 -"]);
  await assertRefused(read("a.xml", text.replace(`Y="70"`, `Y="x"`)), "a.xml:5 as unistroke-xml", "a number for Y");
});

const PUBLIC_FILES = [
  ["logs/opentabletdriver.txt", "opentabletdriver", 1, true],
  ["tables/signal.svc", "svc", 5, true],
  ["web/signature-pad-face.json", "signature-pad", 3, false],
  ["gestures/arrow01.xml", "unistroke-xml", 1, false],
];

for (const [path, format, strokes, hasPressure] of PUBLIC_FILES) {
  testWith("corpus", `${path} is read as ${format}, at a usual size and speed`, async () => {
    const trace = await readTrace(join(CORPUS, path), { warn() {} });
    const seconds = trace.inputs.at(-1).t / 1000;
    assertEquals([trace.format, downsOf(trace).length], [format, strokes]);
    assertEquals(trace.inputs.some(({ pressure }) => pressure > 0.3 && pressure <= 1), hasPressure);
    assertEquals([trace.width > 100 && trace.width < 2000, seconds > 1 && seconds < 60], [true, true]);
  });
}
