import { assert, assertEquals, assertMatch, assertNotEquals, assertStringIncludes } from "@std/assert";
import { Image, readImage, writeImage } from "nibhost";
import { assertFailed, CONFIG, ink, MAIN, nibhost, tempFolder } from "../support/mod.ts";
import { RAYS, script, succeed } from "./helpers.ts";

Deno.test("a seed gives the same bytes in a new process, in each format", async () => {
  await using folder = await tempFolder({ "rays.ts": RAYS });
  const bytes = async (seed, name) => {
    await succeed(folder, `run rays.ts --seed ${seed} -o ${name}`);
    return await Deno.readFile(folder.path(name));
  };
  for (const extension of ["png", "jpg", "webp", "svg", "pdf", "gif"]) {
    assertEquals(await bytes(7, `a.${extension}`), await bytes(7, `b.${extension}`), extension);
  }
  await bytes(8, "c.png");
  assertNotEquals((await readImage(folder.path("c.png"))).data, (await readImage(folder.path("a.png"))).data);
});

Deno.test("with no seed one is chosen and printed, and it and the params are in the file", async () => {
  await using folder = await tempFolder({ "rays.ts": RAYS });
  const [, seed] = /--seed (\d+)/.exec((await succeed(folder, "run rays.ts --param rays=5 -o a.png")).stderr);
  await succeed(folder, `run rays.ts --param rays=5 --seed ${seed} -o b.png`);
  const file = await Deno.readFile(folder.path("a.png"));
  assertEquals(file, await Deno.readFile(folder.path("b.png")));
  assertStringIncludes(new TextDecoder().decode(file), `tEXtSeed\0${seed}`);
  assertStringIncludes(new TextDecoder().decode(file), `tEXtParams\0{"rays":5,"note":""}`);
});

Deno.test("A4 at 300 dpi is 2480 by 3508, and says so", async () => {
  await using folder = await tempFolder({ "rays.ts": RAYS });
  await succeed(folder, "run rays.ts --seed 1 --size A4 --dpi 300 -o a.png");
  const view = new DataView((await Deno.readFile(folder.path("a.png"))).buffer);
  assertEquals([16, 20, 41, 45].map((at) => view.getUint32(at)), [2480, 3508, 11811, 11811]);
});

Deno.test("--frames overrides the script's; several stills are numbered and start blank", async () => {
  const dots = (fields) => script(`size: [40, 10], frames: 9, ${fields}`, "host.pen().down(5 + 10 * frame, 5).up();");
  await using folder = await tempFolder({ "a.ts": dots(""), "b.ts": dots("accumulate: true,") });
  const { stdout } = await succeed(folder, "run a.ts --frames 3 -o a.png");
  assertEquals(stdout, "a-0000.png\na-0001.png\na-0002.png\n");
  await succeed(folder, "run a.ts --frames 1 -o one.png");
  await succeed(folder, "run b.ts --frames 3 -o b.png");
  const [one, last, built] = await Promise.all(
    ["one.png", "a-0002.png", "b-0002.png"].map(async (name) => ink(await readImage(folder.path(name)))),
  );
  assertEquals([last / one, built / one].map(Math.round), [1, 3]);
});

Deno.test("a script that throws gives its own file and line, and leaves earlier output whole", async () => {
  await using folder = await tempFolder({
    "late.ts": script(
      "size: [9, 9], frames: 3,",
      `host.pen().down(1, 1).up();\nif (frame === 1) throw Error("no ink");`,
    ),
    "call.ts": script("", `\n\nawait host.setBrush("no-such-brush");`),
    "top.ts": `\nthrow new Error("early");`,
    "rash.ts": script("", "host.draw2d(() => {});"),
    "a-0001.png": "old",
    "a.gif": "old",
    "a.svg": "old",
  });
  const attempt = (name, out) => nibhost(["run", name, "--seed", "1", "-o", out], { cwd: folder.root });
  assertFailed(await attempt("late.ts", "a.png"), 1, "late.ts:4", "no ink", "frame 1");
  assertFailed(await attempt("late.ts", "a.gif"), 1, "late.ts:4");
  assertFailed(await attempt("call.ts", "a.svg"), 1, "call.ts:5", "no-such-brush");
  assertFailed(await attempt("top.ts", "a.svg"), 1, "top.ts:2", "early");
  assertFailed(await attempt("rash.ts", "a.svg"), 1, "rash.ts", "await host.draw2d");
  assertEquals((await readImage(folder.path("a-0000.png"))).width, 9);
  for (const name of ["a-0001.png", "a.gif", "a.svg"]) assertEquals(Deno.readTextFileSync(folder.path(name)), "old");
  assertEquals(folder.names().filter((name) => !name.endsWith(".ts")), ["a-0000.png", "a-0001.png", "a.gif", "a.svg"]);
});

Deno.test("a wrong call is refused before anything is drawn", async () => {
  await using folder = await tempFolder({ "rays.ts": RAYS });
  const cases = {
    "-o a.bmp": ".png",
    "-o gone/a.png": "its folder does not exist",
    "-o a.png --param ray=2": "rays",
    "-o a.png --dpi 300 --scale 2": "give one",
    "-o a.png --frames 1.5": "a whole number",
    "-o a.png --plotter": "use .svg",
    "-o a.jpg --depth 16": "use .png",
    "-o a.png --size A0 --dpi 1200": "32,768",
  };
  for (const [words, part] of Object.entries(cases)) {
    assertFailed(await nibhost(["run", "rays.ts", "--seed", "1", ...words.split(" ")], { cwd: folder.root }), 2, part);
  }
  assertEquals(folder.names(), ["rays.ts"]);
  assertMatch((await succeed(folder, "run rays.ts --list-params")).stdout, /rays=3 +a whole number, 1 to 9/);
});

Deno.test("--watch runs again when an imported file is saved, and outlives an error and an endless loop", async () => {
  await using folder = await tempFolder({
    "a.ts": `import { side } from "./lib/side.ts";\n${script("size: [side, side],", "")}`,
    "lib/side.ts": "export const side = 10;",
  });
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "-q", "--config", CONFIG, MAIN, "run", "a.ts", "--watch", "-o", "a.png"],
    cwd: folder.root,
    env: { NO_COLOR: "1" },
    stderr: "piped",
  }).spawn();
  const reader = child.stderr.pipeThrough(new TextDecoderStream()).getReader();
  const said = async (word) => {
    let text = "";
    while (!text.includes(word)) {
      const { value, done } = await reader.read();
      assert(!done, text);
      text += value;
    }
    return text;
  };
  const save = (text) => Deno.writeTextFile(folder.path("lib/side.ts"), text);
  const side = async () => (await readImage(folder.path("a.png"))).width;
  try {
    await said("watching");
    assertEquals(await side(), 10);
    await save("export const side = null.x;");
    assertStringIncludes(await said("failed; watching"), "side.ts:1");
    assertEquals(await side(), 10);
    await save(`export const side = 1; console.error("spinning"); while (true);`);
    await said("spinning");
    await save("export const side = 20;");
    assert(!(await said("done in")).includes("seed"), "the seed is chosen once");
    assertEquals(await side(), 20);
    await save(`export { side } from "./later.ts";`);
    await said("failed; watching");
    await Deno.writeTextFile(folder.path("lib/later.ts"), "export const side = 30;");
    await said("done in");
    assertEquals(await side(), 30);
    const drawTip = (width) => writeImage(folder.path("lib/tip.png"), new Image(width, 1, new Uint8Array(width * 4)));
    await save(`import { loadTexture } from "nibhost"; export const side = (await loadTexture("tip.png")).width;`);
    await said("failed; watching");
    await drawTip(40);
    await said("done in");
    assertEquals(await side(), 40);
  } finally {
    child.kill();
    await child.status;
    await reader.cancel();
  }
});
