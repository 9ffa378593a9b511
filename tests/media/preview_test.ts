import { assert, assertEquals } from "@std/assert";
import { readImage } from "nibhost";
import { sheetSize } from "../../src/cli/swatches/sheet.ts";
import { assertFailed, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { KEYS } from "./helpers.ts";

const FAMILY = `
  import { definePlugin } from "nibhost/plugin";
  const COLORS = { "dots/lime": "#00ff00", "dots/magenta": "#ff00ff" };
  export default definePlugin({
    name: "dots", kind: "brush", keys: ["dots"], list: () => Object.keys(COLORS),
    create: (key) => COLORS[key] && {
      params: { radius: 3 },
      begin: ({ params }) => ({ move: ({ x, y }, out) => out.dab({ x, y, radius: params.radius, color: COLORS[key] }) }),
    },
  });`;

async function preview(folder, ...args) {
  const { code, stderr } = await nibhost(["preview", ...args, "-o", "sheet.png"], { cwd: folder.root });
  assertEquals([code, stderr], [0, ""]);
  return await readImage(folder.path("sheet.png"));
}

/** How many pixels of a row, between two columns, pass a test. */
function count(image, row, passes, [left, right] = [0, image.width]) {
  let found = 0;
  for (let y = sheetSize(row).height + 2; y < sheetSize(row + 1).height; y++) {
    for (let x = left; x < right; x++) found += passes(image.pixel(x, y).slice(0, 3).join());
  }
  return found;
}

testWith("fonts", "with no key, the sheet has a labelled row for each medium and classic tool", async () => {
  await using folder = await tempFolder();
  const image = await preview(folder);
  const rows = KEYS.length + 4;
  assertEquals(image.height, sheetSize(rows).height);
  for (let row = 0; row < rows; row++) {
    for (const part of [[0, 220], [220, 500], [500, 780], [780, 1060]]) {
      assert(count(image, row, (color) => color !== "255,255,255", part) > 200, `row ${row}, ${part}`);
    }
  }
});

testWith("fonts", "a plugin's brushes and a family's members are shown, with the params that they have", async () => {
  await using folder = await tempFolder({ "dots.ts": FAMILY });
  const own = await preview(folder, "--plugin", "dots.ts");
  const named = await preview(folder, "dots", "--brush", "pencil", "--plugin", "dots.ts", "--set", "radius=6");
  assertEquals([own.height, named.height], [sheetSize(2).height, sheetSize(3).height]);
  ["0,255,0", "255,0,255"].forEach((wanted, row) => {
    const [thin, thick] = [own, named].map((image) => count(image, row, (color) => color === wanted));
    assert(thin > 1000 && thick > 1.5 * thin);
  });
});

Deno.test("a wrong key, param or output is refused, and nothing is written", async () => {
  await using folder = await tempFolder();
  const attempt = (...args) => nibhost(["preview", ...args], { cwd: folder.root });
  assertFailed(await attempt("pencl", "-o", "a.png"), 2, 'did you mean "pencil"');
  assertFailed(await attempt("pencil", "--set", "sise=3", "-o", "a.png"), 2, 'did you mean "size"');
  assertFailed(await attempt("pencil", "-o", "a.txt"), 2, ".png");
  assertEquals(folder.names(), []);
});

testWith("fonts", "a brush that throws is reported once, and the rest of the sheet is painted", async () => {
  const broken = `export default { name: "broken", kind: "brush", keys: ["broken"],
    create: () => ({ begin() { throw new Error("no ink"); } }) };`;
  await using folder = await tempFolder({ "broken.ts": broken });
  const args = ["preview", "broken", "pen", "--plugin", "broken.ts", "--color", "lime", "-o", "a.png"];
  assertFailed(await nibhost(args, { cwd: folder.root }), 1, "no ink");
  assert(count(await readImage(folder.path("a.png")), 1, (color) => color === "0,255,0") > 1000);
});
