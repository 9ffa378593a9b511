import { assertAlmostEquals, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { createHost, createRegistry, defineBrush, definePlugin, InputError, readImage } from "nibhost";
import { ink, nibhost, tempFolder } from "../support/mod.ts";
import { assertRefused, paint, paintWith, tap } from "./helpers.ts";
import { abr, BRUSH_FILES, CORNER, FLAG, gbr, myb, PACK, roundTip, zip } from "./samples.ts";

const SET = abr({
  "$$$/Presets/Brushes/Small=Small dot": { Brsh: roundTip(6) },
  "Dry / 2.5 #1": { Brsh: roundTip(12) },
  "Small dot": { Brsh: roundTip(18) },
  "leaf.png": { Brsh: roundTip(24) },
});
const IN_FOLDER = Object.fromEntries(Object.entries(PACK).map(([name, text]) => [`pack/${name}`, text]));
const line = (pen) => pen.down(10, 40).lineTo(110, 40).up();
const sizeOf = async (key) => (await paintWith(key, tap)).params.size;

Deno.test("a file with several brushes is a family", async () => {
  await using folder = await tempFolder({ "set.abr": SET });
  const path = folder.path("set.abr");
  const registry = await createRegistry();
  await registry.load("brush", path);
  const members = registry.members("brush", path);
  assertEquals(members, ["Small dot", "Dry / 2.5 #1", "Small dot 3", "leaf.png"].map((name) => `${path}/${name}`));
  assertEquals(await Promise.all([path, ...members, `${path}/2`].map(sizeOf)), [6, 6, 12, 18, 24, 12]);
  await assertRefused("set.abr/Smal dot", SET, 'no brush named "Smal dot": did you mean "Small dot"');
});

Deno.test("a MyPaint pack, zipped or not, paints as its .myb files do, and has a size", async () => {
  await using folder = await tempFolder({ ...IN_FOLDER, "pack.zip": zip(PACK), "by-hand.zip": zip(IN_FOLDER) });
  const wide = await paintWith(folder.path("pack/mine/wide#1.myb"), line);
  for (const key of ["pack.zip", "pack.zip/mine/wide#1", "by-hand.zip", "pack", "pack/", "pack/mine/wide#1"]) {
    const { data, params } = await paintWith(folder.path(key), line);
    assertEquals([params.size, data], [16, wide.data], key);
  }
  assertEquals(await sizeOf(folder.path("pack.zip/fine")), 4);
  assertAlmostEquals((await paintWith(folder.path("pack.zip"), line, { size: 40 })).size()[1], 40, 2);
});

Deno.test("a zip archive that is no pack, is damaged or unpacks to too much is refused", async () => {
  await assertRefused("a.zip", zip({ "readme.txt": "" }), "holds no .myb file");
  await assertRefused("a.zip", zip(PACK).subarray(0, 200), "damaged or cut short");
  await assertRefused("a.zip", zip({ "big.myb": " ".repeat(2 ** 22 + 1) }), "big.myb in it is past the limit of 4 MB");
  const mixed = zip({ "bad.myb": "{", "good.myb": myb(3), "__MACOSX/._a.myb": "" });
  await assertRefused("a.zip", mixed, "a.zip/bad: its JSON breaks off");
  assertEquals((await paint("a.zip/good", mixed, tap)).params.size, 6);
});

Deno.test("Krita's and Procreate's brushes are refused by name", async () => {
  await assertRefused("ink.kpp", BRUSH_FILES["tip.png"], "a Krita preset");
  await assertRefused("ink.brush", zip({ "Shape.png": "" }), "a Procreate brush");
  await assertRejects(() => paintWith("missing.abr/Soft", tap), InputError, "missing.abr: there is no such file");
});

Deno.test("each kind of brush file paints the same from a URL, even one with no extension", async () => {
  const files = { ...BRUSH_FILES, "set.abr": SET, "ink.myb": new TextEncoder().encode(myb(3)) };
  const asked = [];
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    asked.push(new URL(url).pathname.slice(1));
    return new Response(files[asked.at(-1)]);
  });
  const site = `http://127.0.0.1:${server.addr.port}`;
  for (const [name, bytes] of Object.entries(files)) {
    const { data } = await paint(name, bytes, line);
    assertEquals((await paintWith(`${site}/${name}?v=2`, line)).data, data, name);
    assertEquals((await paintWith(`data:;base64,${bytes.toBase64()}`, line)).data, data, name);
  }
  assertEquals(await sizeOf(`${site}/set.abr/Dry / 2.5 #1`), 12);
  assertEquals(await sizeOf(new URL(`${site}/set.abr/Small dot 3`)), 18);
  assertEquals(asked, [...Object.keys(files), "set.abr", "set.abr"]);
});

Deno.test("a file that has changed is read again when its brush is chosen", async () => {
  await using folder = await tempFolder({ "a.gbr": gbr(CORNER) });
  await using host = await createHost({ width: 8, height: 8 });
  await host.setBrush(folder.path("a.gbr"));
  await Deno.writeFile(folder.path("a.gbr"), gbr(FLAG));
  await host.setBrush(folder.path("a.gbr"));
  assertEquals(host.brush.params.size, 20);
});

Deno.test("users' plugins keep keys that look like brush files, and can wrap or load a file", async () => {
  await using folder = await tempFolder({ "set.abr": SET, "own.gbr": "not GIMP's", "x.zip/ink.myb": myb(3) });
  const plain = (size) => ({ params: { size }, begin: () => ({ move() {} }) });
  let loaded = 0;
  const plugins = [
    defineBrush({ name: "stamps", ...plain(1) }),
    definePlugin({ name: "mine", kind: "brush", keys: [".gbr"], create: () => plain(2) }),
    definePlugin({
      name: "wrapper",
      kind: "brush",
      keys: ["wrapper"],
      create: (_key, subject, registry) => registry.find("brush", folder.path("set.abr/2"), subject),
    }),
    definePlugin({
      name: "slow",
      kind: "brush",
      keys: ["slow"],
      load: async () => void (loaded = await 4),
      create: () => plain(loaded),
    }),
  ];
  await using host = await createHost({ width: 8, height: 8, plugins });
  const sizes = [];
  for (const key of ["stamps/leaf.png", folder.path("own.gbr"), "wrapper", "slow", folder.path("x.zip/ink.myb")]) {
    await host.setBrush(key);
    sizes.push(host.brush.params.size);
  }
  assertEquals(sizes, [1, 2, 12, 4, undefined]);
});

Deno.test("plugins lists a file's brushes, and preview gives each a row", async () => {
  await using folder = await tempFolder({ "set.abr": SET });
  const [listed, shown] = await Promise.all([
    nibhost(["plugins", "set.abr"], { cwd: folder.root }),
    nibhost(["preview", "set.abr", "--scale", "0.25", "-o", "sheet.png"], { cwd: folder.root }),
  ]);
  assertStringIncludes(listed.stdout, "set.abr/Dry / 2.5 #1\n");
  assertStringIncludes(listed.stdout, "size=6 ");
  assertEquals(shown.code, 0, shown.stderr);
  assertEquals((await readImage(folder.path("sheet.png"))).height, (52 + 4 * 112) / 4);
});

Deno.test("a member of a file or of a folder, and a PNG, paint in the sandbox", async () => {
  const trace = "x,y,t\n10,10,0\n50,30,100\n";
  await using folder = await tempFolder({
    ...IN_FOLDER,
    "set.abr": SET,
    "tip.png": BRUSH_FILES["tip.png"],
    "a.csv": trace,
  });
  for (const key of ["set.abr/leaf.png", "pack", "pack/mine/fine", "tip.png"]) {
    const args = ["render", "a.csv", "--sandbox", "--size", "64x48", "--brush", key, "-o", "out.png"];
    const { code, stderr } = await nibhost(args, { cwd: folder.root });
    assertEquals([code, ink(await readImage(folder.path("out.png"))) > 50], [0, true], `${key}: ${stderr}`);
  }
});
