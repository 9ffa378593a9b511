import { assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { assertRefused, brief, read, readPath, roundTrip, samplePath, strokesOf } from "./helpers.ts";

const ink = (body, options) => read("a.inkml", `<ink xmlns="http://www.w3.org/2003/InkML">${body}</ink>`, options);
const notebook = (...layers) => {
  const body = layers.map((layer) => `<layer>${layer}</layer>`).join("");
  return read("a.xopp", `<xournal><page width="300" height="300">${body}</page></xournal>`);
};
const stroke = (attributes) => `<stroke ${attributes}>30 30 60 60 90 30</stroke>`;
const brush = (id, properties, attributes = "") => {
  const lines = Object.entries(properties).map(([name, text]) => {
    const [value, units] = text.split(" ");
    return `<brushProperty name="${name}" value="${value}"${units ? ` units="${units}"` : ""}/>`;
  });
  return `<brush xml:id="${id}" ${attributes}>${lines.join("")}</brush>`;
};
const format = (...channels) => `<traceFormat>${channels.map((text) => `<channel ${text}/>`).join("")}</traceFormat>`;
const XYF = format(`name="X"`, `name="Y"`, `name="F" max="100"`);
const affine = (rows, binds = "") => `<mapping type="affine">${binds}<affine>${rows}</affine></mapping>`;
const transformed = (mappings, more = "") =>
  `<context>${more}<canvasTransform>${mappings}</canvasTransform></context><trace>100 200, 300 200</trace>`;

/** The style of each stroke, with its width rounded to a thousandth. */
const styles = (trace) =>
  strokesOf(trace).map(([{ style }]) => style?.width ? { ...style, width: Number(style.width.toFixed(3)) } : style);
const paths = (trace) => strokesOf(trace).map((inputs) => brief({ inputs }, "x", "y").join(", "));

Deno.test("Xournal: each stroke has its colour and width, on its down only", async () => {
  const trace = await readPath(samplePath("thin-lines.xoj"));
  assertEquals(styles(trace), Array(3).fill({ color: "#3333cc", width: 1.133 }));
  assertEquals(trace.inputs.filter((input) => "style" in input).map(({ phase }) => phase), ["down", "down", "down"]);
});

Deno.test("Xournal: highlighters are translucent, layers come in order, and widths may vary along a stroke", async () => {
  const trace = await notebook(
    stroke(`tool="highlighter" color="yellow" width="9"`) + stroke(`tool="highlighter" color="#FF00FF40" width="9"`),
    stroke(`tool="pen" color="#102030ff" width="3 1.5 6"`) + stroke(`tool="pen" color="nonsense" width="-1"`),
  );
  assertEquals(styles(trace), [
    { color: "#ffff007f", width: 12 },
    { color: "#ff00ff40", width: 12 },
    { color: "#102030", width: 8 },
    undefined,
  ]);
  assertEquals([strokesOf(trace)[2].map(({ pressure }) => pressure * 8), trace.warnings], [[2, 8, 8], ""]);
});

Deno.test("Xournal: some pages can be chosen, and a notebook that is too long for a picture says so", async () => {
  const page = (index) => `<page width="600" height="900"><layer><stroke>${3 * index} 3</stroke></layer></page>`;
  const xml = `<xournal>${Array.from({ length: 30 }, (_, index) => page(index + 1)).join("")}</xournal>`;
  const pages = (pages) => read("a.xopp", xml, { params: { pages } });
  const some = await pages("2-3");
  assertEquals([paths(some), some.height, some.warnings], [["8 4", "12 1204"], 2400, ""]);
  assertEquals(paths(await pages("30")), ["120 4"]);
  assertStringIncludes((await pages("all")).warnings, "--set xopp.pages=");
  for (const range of ["0", "31", "5-2", "first"]) await assertRefused(pages(range), "within 1-30", range);
});

Deno.test("Xournal: what is not a stroke is named", async () => {
  const { warnings } = await notebook(`<text>Hi</text>${stroke(`color="red" width="1" fill="128" style="dash"`)}`);
  assertStringIncludes(warnings, "typed text, the fills of shapes, the gaps of dashed lines");
});

Deno.test("InkML: a brush gives a colour, a transparency and a width in any unit, and may inherit them", async () => {
  const brushes = [
    brush("a", { color: "#ED1C24", width: "0.254 cm" }),
    brush("b", { transparency: "191" }, `brushRef="#a"`),
    brush("c", { height: "254 himetric" }),
    brush("d", { color: "#FFFF00", width: "3 pt", height: "12 pt", rasterOp: "maskPen" }),
    brush("e", { fitToCurve: "1" }),
  ];
  const traces = [..."abcde"].map((id) => `<trace brushRef="#${id}">50 50, 90 90</trace>`);
  assertEquals(styles(await ink(`<definitions>${brushes.join("")}</definitions>${traces.join("")}`)), [
    { color: "#ed1c24", width: 9.6 },
    { color: "#ed1c2440", width: 9.6 },
    { color: "#000000", width: 9.6 },
    { color: "#ffff007f", width: 16 },
    undefined,
  ]);
});

Deno.test("InkML: a width with no unit is scaled with the positions, and one with a unit is not", async () => {
  const brushes = brush("a", { width: "100" }) + brush("b", { width: "3 pt" });
  const traces = `<trace brushRef="#a">0 0, 16000 9000</trace><trace brushRef="#b">0 0, 16000 9000</trace>`;
  assertEquals(styles(await ink(brushes + traces)).map(({ width }) => width), [10, 4]);
  const inInches = format(`name="X" units="in"`, `name="Y" units="in"`);
  assertEquals(
    styles(await ink(`${inInches}${brush("a", { width: "0.25" })}<trace brushRef="#a">1 1</trace>`))[0].width,
    24,
  );
});

Deno.test("InkML: pressure narrows a line by half at most, or not at all if the brush ignores it", async () => {
  const brushes = brush("a", { width: "3 pt" }) + brush("b", { width: "3 pt", ignorePressure: "1" });
  const trace = await ink(`${XYF}${brushes}<trace brushRef="#a">50 50 20</trace><trace brushRef="#b">50 50 20</trace>`);
  assertEquals(styles(trace).map(({ thinning }) => thinning), [0.5, 0]);
});

Deno.test("InkML: affine transforms are applied, whichever way they are written", async () => {
  const turned = affine("0 -1 400, 1 0 0,");
  const forms = {
    "inline": transformed(turned),
    "by reference": `<definitions><canvasTransform xml:id="t">${turned}</canvasTransform>
      <context xml:id="c" canvasTransformRef="#t"/></definitions>
      <traceGroup contextRef="#c"><trace>100 200, 300 200</trace></traceGroup>`,
    "bound to columns": transformed(
      affine("-1 0 400, 0 1 0", `<bind source="X" column="2"/><bind source="Y" column="1"/>`),
    ),
    "as a product": transformed(`<mapping type="product">${affine("-1 400", `<bind source="Y"/><bind target="X"/>`)}
      <mapping type="identity"><bind source="X"/><bind target="Y"/></mapping></mapping>`),
    "as the way back": transformed(`<mapping type="unknown"/>${affine("0 1 0, -1 0 400")}`),
    "with more channels": XYF + transformed(affine("0 -1 0 400, 1 0 0 0, 0 0 1 0")),
  };
  for (const [name, body] of Object.entries(forms)) {
    const trace = await ink(body);
    assertEquals([paths(trace), trace.warnings], [["200 100, 200 300"], ""], name);
  }
  const canvas = `<canvas>${format(`name="X" units="in"`, `name="Y" units="in"`)}</canvas>`;
  assertEquals(paths(await ink(transformed(affine("0.01 0 0, 0 0.01 0"), canvas))), ["96 192, 288 192"]);
  const ended = await ink(
    `${transformed(turned)}<context canvasTransformRef="#DefaultCanvasTransform"/><trace>7 8</trace>`,
  );
  assertEquals(paths(ended)[1], "7 8");
});

Deno.test("InkML: a transform that is not affine is named, and the ink is read without it", async () => {
  const trace = await ink(transformed(`<mapping type="mathml"/>`));
  assertEquals(paths(trace), ["100 200, 300 200"]);
  assertStringIncludes(trace.warnings, "canvasTransform");
});

Deno.test("InkML: continuations join the trace that they name, and differences carry over", async () => {
  const trace = await ink(`
    <trace xml:id="a" continuation="begin">100 100, '10 '0</trace>
    <trace>50 50</trace>
    <trace xml:id="b" continuation="middle" priorRef="#a">'10 '5, 10 5</trace>
    <trace continuation="end" priorRef="#b">200 200</trace>
    <trace continuation="end" priorRef="#gone">70 70</trace>`);
  assertEquals(paths(trace), ["100 100, 110 100, 120 105, 130 110, 200 200", "50 50", "70 70"]);
  assertStringIncludes(trace.warnings, "line 6 continues one that is not there");

  const timed = await ink(`${format(`name="X"`, `name="Y"`, `name="T" units="ms"`)}
    <trace xml:id="a" continuation="begin" timeOffset="1000">100 100 0, 110 100 10</trace>
    <trace continuation="end" priorRef="#a" timeOffset="1025">120 100 0, 130 100 10</trace>`);
  assertEquals(brief(timed, "t", "phase"), ["0 down", "10 move", "25 move", "35 move", "35 up"]);
});

Deno.test("InkML: channels with no unit are guessed, and the user's units replace the file's", async () => {
  const body = (units) =>
    `${format(`name="X"`, `name="Y"`, `name="T" ${units}`, `name="OA"`, `name="OE"`)}
    <trace>100 100 0 1800 600, 110 100 0.008 1800 600, 120 100 0.016 1800 600</trace>`;
  assertEquals(brief(await ink(body("")), "t", "tiltX")[2], "16 -30");
  assertAlmostEquals((await ink(body(`units="ms"`))).inputs[2].t, 0.016);
  assertEquals(brief(await ink(body(`units="ms"`), { units: { time: "s", scale: 2 } }), "t", "x")[2], "16 240");
});

Deno.test("a trace, InkML and a table keep styles", async () => {
  const brushes = brush("a", { color: "#0000FF", width: "3 pt", transparency: "100" });
  const sources = [
    await ink(`${XYF}${brushes}<trace brushRef="#a">50 50 20, 60 60 40</trace><trace>70 70 10</trace>`),
    await notebook(stroke(`tool="pen" color="blue" width="3 1.5 6"`)),
  ];
  for (const { warnings: _, ...trace } of sources) {
    for (const key of ["trace", "inkml", "csv"]) assertEquals(styles(await roundTrip(key, trace)), styles(trace), key);
  }
});
