import { assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { gzipSync, strToU8 } from "fflate";
import { InputError, paths, readSvg } from "nibhost";
import { tempFolder } from "../support/mod.ts";
import { SVG_PICTURE } from "./svg_samples.ts";

const svg = (body, attributes = 'width="200" height="100"') => `<svg ${attributes}>${body}</svg>`;
const shapesOf = async (body, attributes) => (await readSvg(svg(body, attributes), { warn() {} })).shapes;
const boxOf = (shape) => Object.values(paths.bounds(shape.paths)).map((value) => Math.round(value * 100) / 100 + 0);
const boxes = async (body, attributes) => (await shapesOf(body, attributes)).map(boxOf);
const SQUARE = '<rect width="10" height="10"/>';

Deno.test("the page's size comes from its units, its view box or its shapes", async () => {
  const sizeOf = async (attributes) => {
    const { width, height, shapes } = await readSvg(svg(SQUARE, attributes));
    return [Math.round(width), Math.round(height), ...boxOf(shapes[0])];
  };
  assertEquals(await sizeOf('width="25.4mm" height="36pt"'), [96, 48, 0, 0, 10, 10]);
  assertEquals(await sizeOf('viewBox="-5,-5 40 20" width="100%"'), [40, 20, 5, 5, 10, 10]);
  assertEquals(await sizeOf('viewBox="0 0 40 20" height="1in"'), [192, 96, 0, 0, 48, 48]);
  const wide = 'viewBox="0 0 20 20" width="80" height="40"';
  assertEquals(await sizeOf(wide), [80, 40, 20, 0, 20, 20]);
  assertEquals(await sizeOf(`${wide} preserveAspectRatio="xMinYMax slice"`), [80, 40, 0, -40, 40, 40]);
  assertEquals(await sizeOf(`${wide} preserveAspectRatio="none"`), [80, 40, 0, 0, 40, 20]);
  assertEquals(await sizeOf(""), [10, 10, 0, 0, 10, 10]);
});

Deno.test("every basic shape has its outline", async () => {
  const shapes = await shapesOf(`<g stroke="red">
    <rect x="10%" y="50%" width="40" height="20" ry="50"/><circle cx="1in" cy="30" r="20"/><ellipse cx="9" rx="9" ry="4"/>
    <line x1="1" y1="2" x2="4" y2="6"/><polyline points="0,0 3,0 3-4 9"/><polygon points="0 0 3 0 3 4"/>
    <path d="m1 1h2v2zm5 0l1e1.0"/><rect width="0" height="9"/><circle/><path/></g>`);
  assertEquals(shapes.slice(0, 3).map(boxOf), [[20, 50, 40, 20], [76, 10, 40, 40], [0, -4, 18, 8]]);
  assertAlmostEquals(paths.length(shapes[1].paths[0]), 40 * Math.PI, 0.05);
  assertEquals(shapes.slice(3).map((shape) => shape.paths), [
    [[[1, 2], [4, 6]]],
    [[[0, 0], [3, 0], [3, -4]]],
    [[[0, 0], [3, 0], [3, 4], [0, 0]]],
    [[[1, 1], [3, 1], [3, 3], [1, 1]], [[6, 1], [16, 1]]],
  ]);
});

Deno.test("transforms nest, and scale a stroke's width", async () => {
  const shapes = await shapesOf(`<g transform="translate(100) , scale(2)" stroke="red" stroke-width="3">
    <g transform="rotate(90 10 0)">${SQUARE}</g><g transform="matrix(1 0 0 4 1 1)skewX(45)">${SQUARE}</g>
    <rect width="10" height="10" vector-effect="non-scaling-stroke"
      style="transform: rotate(0.5turn); transform-origin: 10px top"/></g>`);
  assertEquals(shapes.map(boxOf), [[100, -20, 20, 20], [102, 2, 40, 80], [120, -20, 20, 20]]);
  assertEquals(shapes.map(({ strokeWidth }) => strokeWidth), [6, 12, 3]);
});

Deno.test("use copies what is defined, which inherits from the use", async () => {
  const shapes = await shapesOf(`<defs><g fill="red"><rect id="a" width="10" height="10"/></g></defs>
    <symbol id="b" viewBox="0 0 10 10"><use href="#a" fill="currentColor"/></symbol>
    <use x="5" y="6" transform="scale(2)" xlink:href="#a" fill="blue"/>
    <use href="#b" x="50" width="40" height="20" color="lime"/>
    <svg x="100" width="30" height="30" viewBox="0 0 5 20">${SQUARE}</svg>`);
  assertEquals(shapes.map(boxOf), [[10, 12, 20, 20], [60, 0, 20, 20], [111.25, 0, 15, 15]]);
  assertEquals(shapes.map(({ fill }) => fill), ["#0000ff", "#00ff00", "#000000"]);
});

Deno.test("styles cascade as in CSS", async () => {
  const fillWith = async (sheet, attributes = "") => {
    const body = `<g id="top" fill="#111"><title/><rect class="a b" id="it" width="1" height="1" ${attributes}/></g>`;
    return (await shapesOf(`${body}<style><![CDATA[${sheet}]]></style>`))[0]?.fill;
  };
  const cases = [
    ["", "", "#111111"],
    ["", 'fill="nonsense"', "#111111"],
    ["* { fill: #222 }", 'fill="red"', "#222222"],
    ["#it { fill: #222 } .a.b { fill: red } rect { fill: red }", "", "#222222"],
    [".a { fill: red } /* } */ circle, .b { FILL: #222; }", "", "#222222"],
    ["#it { fill: red }", 'style="fill:#222"', "#222222"],
    [".a { fill: #222 !important }", 'style="fill:red"', "#222222"],
    ["svg #top > title + [class~=b]:nth-child(2n):not(.c) { fill: #222 } svg > rect { fill: red }", "", "#222222"],
    ["@media (prefers-color-scheme: dark) { .a { fill: red } } .a:hover { fill: red }", "", "#111111"],
    ["@font-face { src: url(a) } @media screen { .a { fill: #222 } }", "", "#222222"],
    [":root { --ink: #222 } .a { fill: var(--other, var(--ink)) }", "", "#222222"],
    ["g { color: #222; opacity: 0.5 }", 'fill="currentColor" fill-opacity="50%"', "#22222240"],
    ["g { display: none }", 'display="inline"', undefined],
    ["g { visibility: hidden }", "", undefined],
    ["g { visibility: hidden }", 'visibility="visible"', "#111111"],
    ["", 'fill="none"', undefined],
  ];
  for (const [sheet, attributes, fill] of cases) {
    assertEquals(await fillWith(sheet, attributes), fill, sheet + attributes);
  }
  const [plain, ruled] = await shapesOf(`${SQUARE}<g style="fill-rule:evenodd;stroke:rgb(255 0 0)">${SQUARE}</g>`);
  assertEquals([plain.rule, plain.stroke, ruled.rule, ruled.stroke], ["nonzero", undefined, "evenodd", "#ff0000"]);
});

Deno.test("a gradient becomes its mean colour", async () => {
  const shapes = await shapesOf(`<radialGradient id="b" href="#a"/>
    <linearGradient id="a"><stop offset="50%" stop-color="red"/><stop offset="1" style="stop-color:blue"/></linearGradient>
    <g fill="url('#b')">${SQUARE}</g><g fill="url(#none) lime">${SQUARE}</g>`);
  assertEquals(shapes.map(({ fill }) => fill), ["#bf0040", "#00ff00"]);
});

Deno.test("a clip cuts a fill and its line apart, and leaves a shape inside it whole", async () => {
  const clipped = (body) =>
    `<clipPath id="c"><rect width="50" height="50"/></clipPath><g clip-path="url(#c)">${body}</g>`;
  const [fill, line] = await shapesOf(clipped('<rect x="40" y="10" width="30" height="20" stroke="red"/>'));
  assertEquals([boxOf(fill), fill.stroke, line.fill], [[40, 10, 10, 20], undefined, undefined]);
  assertEquals(line.paths.reduce((sum, path) => sum + paths.length(path), 0), 40);
  const whole = '<rect width="50" height="50" stroke="red"/>';
  assertEquals(await shapesOf(clipped(whole)), await shapesOf(whole));
  assertEquals(await boxes(clipped('<rect x="-9" y="-9" width="99" height="99"/>')), [[0, 0, 50, 50]]);
  assertEquals(await boxes(`<svg width="4" height="6">${SQUARE}</svg>`), [[0, 0, 4, 6]]);
});

Deno.test("one notice says what is left out, and nothing that the file names is fetched", async () => {
  let requests = 0;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(`${requests++}`),
  );
  const url = `http://127.0.0.1:${server.addr.port}/a.svg`;
  const notices = [];
  const text = `<!DOCTYPE svg SYSTEM "${url}">` + svg(`<style>@import "${url}";</style>
    <text>a</text><text>b</text><image href="${url}"/><use href="${url}#a"/>
    <path d="M0 0h5v5 L x" filter="url(${url}#f)" stroke="red" stroke-dasharray="2"/>`);
  const { shapes } = await readSvg(text, { warn: (notice) => notices.push(notice) });
  assertEquals([requests, notices.length, shapes.map(boxOf)], [0, 1, [[0, 0, 5, 5]]]);
  assertMatch(notices[0], /style sheets.*text.*\(line 2\).*pictures.*"use".*filters \(line 3\).*mistake.*dashes/);
});

Deno.test("a path, a URL, bytes, a Blob, gzip and UTF-16 all give the same picture", async () => {
  const read = (source) => readSvg(source, { warn() {} });
  const expected = await read(SVG_PICTURE);
  assertEquals(expected.shapes.at(-2).stroke, "#112233");
  const bytes = strToU8(SVG_PICTURE);
  const wide = Uint16Array.from(`\ufeff${SVG_PICTURE}`, (character) => character.charCodeAt(0));
  await using folder = await tempFolder({ "a.svg": bytes, "a.svgz": gzipSync(bytes) });
  const url = `data:image/svg+xml;base64,${bytes.toBase64()}`;
  for (const source of [folder.path("a.svg"), folder.path("a.svgz"), url, bytes, new Blob([bytes]), wide]) {
    assertEquals(await read(source), expected);
  }
});

Deno.test("a broken or oversized SVG is refused", async () => {
  const refused = (source, words) => assertRejects(() => readSvg(source), InputError, words);
  const doubling = (step) => Array.from({ length: 40 }, (_, i) => step(i + 1, i)).join("");
  await refused("no such.svg", "Cannot read no such.svg: there is no such file");
  await refused(new Uint8Array(), "it is empty");
  await refused("<html></html>", 'it starts with "<html>"');
  await refused("<svg>\n<g></svg>", "line 2: it is not valid XML");
  await refused(new Uint8Array(51 * 2 ** 20), "past the limit of 50 MB");
  await refused(svg("", 'width="-4" height="4"'), "each side must be above 0");
  await refused(svg("<g>".repeat(1e5)), "nested more than 256 deep");
  await refused(svg('<g id="a"><use href="#b"/></g><g id="b"><use href="#a"/></g>'), "is inside what it copies");
  await refused(svg('<clipPath id="a" clip-path="url(#a)"/><g clip-path="url(#a)"/>'), "clipped by itself");
  const copies = doubling((i, last) => `<g id="g${i}"><use href="#g${last}"/><use href="#g${last}"/></g>`);
  await refused(
    svg(`<defs><g id="g0">${SQUARE}</g>${copies}</defs><use href="#g40"/>`),
    "more than a million elements",
  );
  const laughs = doubling((i, last) => `<!ENTITY e${i} "&e${last};&e${last};">`);
  await refused(`<!DOCTYPE svg [<!ENTITY e0 "ha">${laughs}]>${svg("&e40;")}`, 'its entity "e1" refers to');
  await refused(`<!DOCTYPE svg [<!ENTITY e SYSTEM "other.txt">]>${svg("&e;")}`, 'its entity "e" refers to a file');
  await refused(`<!DOCTYPE svg [<!ENTITY e "${"a".repeat(1e4)}">]>${svg("&e;".repeat(1e4))}`, "its entities expand");
  const scribble = Array.from({ length: 5000 }, (_, i) => `${i * 7919 % 101} ${i * 104729 % 97}`).join(" ");
  await refused(svg(`<svg width="9" height="9"><polygon points="${scribble}"/></svg>`), "crosses itself too often");
  await refused(svg('<path d="M0 0L1e99 1"/>'), "past a billion");
  await refused(svg(`<g transform="scale(1e999)">${SQUARE}</g>`), "more than a billion pixels");
});
