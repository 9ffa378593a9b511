import { assertEquals, assertGreater, assertRejects, assertStringIncludes } from "@std/assert";
import { createHost, defineFilter, Drawing, InputError, toCss } from "nibhost";
import { ink, largestDifference, tempFolder } from "../support/mod.ts";
import { MYB, picture, preset, SIZE, zigzag } from "./support.ts";

const FULL = {
  brush: "pencil",
  params: { size: 9 },
  mappings: { width: "pressure*speed@0:1,1:.3", alpha: ["speed", { max: 0.8 }] },
  filters: [["smooth", { cutoff: 1 }], "symmetry"],
  color: "teal",
};

function assertSame(first, second) {
  assertGreater(ink(first), 10);
  assertEquals(largestDifference(first, second), 0);
}

Deno.test("a preset paints as its settings do when they are given one by one", async () => {
  await using folder = await tempFolder({ "a.preset.json": preset(FULL) });
  const byHand = await picture(async (host) => {
    await host.setBrush("pencil", FULL.params);
    await host.map("width", FULL.mappings.width);
    await host.map("alpha", ...FULL.mappings.alpha);
    host.setColor("teal");
  }, { filters: FULL.filters });
  assertSame(await picture((host) => host.setBrush(folder.path("a.preset.json"))), byHand);
  assertSame(await picture((host) => host.setBrush(`data:application/json;base64,${btoa(preset(FULL))}`)), byHand);
});

Deno.test("nothing of a preset reaches the next brush, and a scope puts a preset back whole", async () => {
  await using folder = await tempFolder({ "a.preset.json": preset(FULL) });
  const path = folder.path("a.preset.json");
  const after = (first) =>
    picture(async (host) => {
      host.setColor("navy");
      await host.setBrush(first);
      zigzag(host);
      host.clear();
      await host.setBrush("pen");
    });
  assertSame(await after(path), await after("pencil"));

  await using host = await createHost({ ...SIZE, discover: false });
  host.setColor("navy");
  await host.setBrush(path);
  const draw = new Drawing(host);
  await draw.scope(() => host.setBrush("pen"));
  draw.line(10, 10, 40, 10, { color: "black", pressure: 1 });
  assertEquals(toCss(host.color), "#008080");
  assertGreater(ink(host.readPixels({ x: 60, y: 0, width: 60, height: 60 })), 1, "the symmetry is back");
  await host.setBrush("pen");
  assertEquals(toCss(host.color), "#000080");
});

Deno.test("params, mappings, filters and a colour that are given win over the preset's", async () => {
  await using folder = await tempFolder({ "a.preset.json": preset({ ...FULL, filters: FULL.filters.slice(0, 1) }) });
  const given = (brush) =>
    picture(async (host) => {
      await host.map("width", "pressure");
      await host.setBrush(brush, { size: 4 });
      await host.map("alpha", "none");
      host.setColor("black");
    }, { filters: [["smooth", { cutoff: 30 }]] });
  assertSame(await given(folder.path("a.preset.json")), await given("pencil"));
});

Deno.test("the eraser and each tool of the auto brush get a preset's settings", async () => {
  const fields = { brush: "auto", params: { size: 14 }, mappings: { width: "speed" } };
  await using folder = await tempFolder({ "a.preset.json": preset(fields) });
  const tools = (choose) =>
    picture(async (host) => {
      await choose(host);
      zigzag(host, { tool: "airbrush", id: 2 });
      host.pen({ end: "eraser", id: 3 }).down(60, 0).lineTo(60, 60).up();
    });
  assertSame(
    await tools((host) => host.setBrush(folder.path("a.preset.json"))),
    await tools((host) => host.setBrush("auto", fields.params).then(() => host.map("width", "speed"))),
  );
});

Deno.test("a stroke keeps its filters when another brush is chosen before it ends", async () => {
  let ended = 0;
  const shift = defineFilter({
    name: "shift",
    begin: () => ({ feed: (input, out) => out.emit({ ...input, y: input.y + 30 }), end: () => void ended++ }),
  });
  await using folder = await tempFolder({ "a.preset.json": preset({ brush: "pen", filters: ["shift"] }) });
  await using host = await createHost({ ...SIZE, discover: false, plugins: [shift] });
  await host.setBrush(folder.path("a.preset.json"));
  const pen = host.pen().down(10, 10, { pressure: 1 }).lineTo(30, 10);
  await host.setBrush("pen");
  pen.lineTo(60, 10).up().wait(100).down(80, 10, { pressure: 1 }).lineTo(110, 10).up();
  const image = await host.grab();
  assertEquals([[50, 40], [50, 10], [95, 10], [95, 40]].map(([x, y]) => image.pixel(x, y)[1]), [0, 255, 0, 255]);
  assertGreater(ended, 0);
});

Deno.test("a preset's brush may be a file or another preset, relative to it, on disk or on a server", async () => {
  await using folder = await tempFolder({
    "tips/soft #1.myb": MYB,
    "base.preset.json": preset({ brush: "tips\\soft #1.myb", params: { hardness: 0.3, opaque: 0.2 }, color: "teal" }),
    "mine/b.preset.json": preset({ brush: "../base.preset.json", params: { opaque: 0.8 } }),
  });
  const byHand = await picture(async (host) => {
    await host.setBrush(folder.path("tips/soft #1.myb"), { hardness: 0.3, opaque: 0.8 });
    host.setColor("teal");
  });
  assertSame(await picture((host) => host.setBrush(folder.path("mine/b.preset.json"))), byHand);
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) => new Response(Deno.readFileSync(folder.path(decodeURIComponent(new URL(url).pathname)))),
  );
  assertSame(await picture((host) => host.setBrush(`http://127.0.0.1:${server.addr.port}/mine/b.preset.json`)), byHand);
});

Deno.test("a bad preset is refused with its file and the cause, and the tools stay as they were", async () => {
  const cases = [
    [preset({ version: 2, brush: "pen", more: 1 }), "version 2", "update nibhost"],
    [preset({ version: "1", brush: "pen" }), '"version" must be the number 1'],
    [preset({}), '"brush" must be', "missing"],
    [preset({ brush: "pencl" }), 'Unknown brush "pencl": did you mean "pencil"'],
    [preset({ brush: "gone.myb" }), "gone.myb", "no such file"],
    [preset({ brush: "pen", params: { sise: 3 } }), 'did you mean "size"'],
    [preset({ brush: "pen", params: { size: -3 } }), "size=-3"],
    [preset({ brush: "pen", mapping: {} }), 'did you mean "mappings"'],
    [preset({ brush: "pen", mappings: { widht: "speed" } }), 'did you mean "width"'],
    [preset({ brush: "pen", mappings: { width: "pressure*sped" } }), 'Unknown mapping "sped"'],
    [preset({ brush: "pen", filters: ["smoth"] }), 'Unknown filter "smoth"'],
    [preset({ brush: "pen", filters: [["smooth", { cutoff: 0 }]] }), "cutoff=0"],
    [preset({ brush: "pen", color: "tael" }), "is not a colour"],
    [preset({ brush: "bad.preset.json" }), "builds on itself"],
    [preset({ brush: "./back.preset.json" }), "back.preset.json -> "],
    ['{ "nibhost": "preset",\n}', "not valid JSON", "line 2"],
    ["[]", "it is not a preset"],
    ["", "it is empty"],
  ];
  await using folder = await tempFolder({ "back.preset.json": preset({ brush: "bad.preset.json" }) });
  await using host = await createHost({ ...SIZE, discover: false });
  const { tools } = host;
  for (const [text, ...parts] of cases) {
    await Deno.writeTextFile(folder.path("bad.preset.json"), text);
    const { message } = await assertRejects(() => host.setBrush(folder.path("bad.preset.json")), InputError);
    for (const part of [folder.path("bad.preset.json"), ...parts]) assertStringIncludes(message, part);
  }
  assertEquals(host.tools, tools);
});
