import { assert, assertAlmostEquals, assertEquals, assertLess, assertRejects } from "@std/assert";
import { createHost, readImage, readTrace, writeFilm } from "nibhost";
import { assertFailed, fixture, ink, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { meanDifference, RAYS, succeed, tool } from "./helpers.ts";

async function probe(path) {
  const entries = "stream=width,height,nb_read_frames:format=duration:format_tags";
  const args = ["-v", "error", "-count_frames", "-show_entries", entries, "-of", "json", path];
  const { streams: [{ width, height, nb_read_frames }], format } = JSON.parse(await tool("ffprobe", ...args));
  return { size: [width, height], frames: Number(nb_read_frames), seconds: Number(format.duration), tags: format.tags };
}

/** One frame of a film, cut to a size, as ffmpeg decodes it. */
async function frameOf(path, frame, { width, height }, ...decoder) {
  const filters = `select=eq(n\\,${frame}),format=rgba,crop=${width}:${height}:0:0`;
  await tool(
    "ffmpeg",
    "-v",
    "error",
    "-y",
    ...decoder,
    "-i",
    path,
    "-vf",
    filters,
    "-frames:v",
    "1",
    "-f",
    "rawvideo",
    `${path}.raw`,
  );
  return { width, height, data: await Deno.readFile(`${path}.raw`) };
}

for (const [extension, size] of Object.entries({ gif: [61, 41], webm: [61, 41], mp4: [62, 42] })) {
  testWith("ffmpeg", `a ${extension} of odd size has every frame, at its rate, and its title as text`, async () => {
    await using folder = await tempFolder({ "rays.ts": RAYS });
    const [name, title] = [`-a: %d.${extension}`, `-y <a> & "$(b)"; c=d`];
    const words = "run rays.ts --seed 3 --frames 12 --fps 24";
    for (const out of [name, `b.${extension}`]) await succeed(folder, words, `--title=${title}`, `--output=${out}`);
    assertEquals(await Deno.readFile(folder.path(name)), await Deno.readFile(folder.path(`b.${extension}`)));

    const film = await probe(folder.path(`b.${extension}`));
    assertEquals([film.size, film.frames], [size, 12]);
    assertAlmostEquals(film.seconds, 0.5, 0.02);
    assert((film.tags.comment ?? film.tags.COMMENT).split("\n").includes(`Title: ${title}`));
    await succeed(folder, `${words} --shard 10/12 -o still.png`);
    const still = await readImage(folder.path("still-0009.png"));
    assertLess(meanDifference(still, await frameOf(folder.path(`b.${extension}`), 9, still)), 4);
  });
}

testWith(
  "ffmpeg",
  "frames that are all alike are all kept; GIF and WebM keep opacity, and MP4 is over white",
  async () => {
    await using folder = await tempFolder();
    await using host = await createHost({ width: 32, height: 32, background: "transparent" });
    host.pen().down(16, 16, { pressure: 1 }).up();
    const image = await host.grab();
    for (const [name, alpha, ...decoder] of [["a.gif", 0], ["a.webm", 0, "-c:v", "libvpx-vp9"], ["a.mp4", 255]]) {
      await writeFilm(folder.path(name), [image, image, image], { transparent: true });
      assertEquals((await probe(folder.path(name))).frames, 3);
      const { data } = await frameOf(folder.path(name), 2, image, ...decoder);
      assertEquals([data[3], data[(16 * 32 + 16) * 4 + 3] > 250], [alpha, true], name);
      if (alpha) assert(data[1] > 250);
    }
  },
);

Deno.test("a missing, failing or short ffmpeg is an error, and the old film stays", async () => {
  const shell = (body) => `#!/bin/sh\nfor out; do :; done\n${body}\n`;
  await using folder = await tempFolder({
    "rays.ts": RAYS,
    "a.mp4": "old",
    "fails/ffmpeg": shell(`echo "Unknown encoder" >&2; exit 1`),
    "quits/ffmpeg": shell(`echo film > "$out"`),
    "short/ffmpeg": shell(`/bin/cat > "$out"; echo frame=2`),
  });
  const cases = { none: "not on the PATH", fails: "Unknown encoder", quits: "stopped early", short: "2 of 3 frames" };
  for (const [name, part] of Object.entries(cases)) {
    if (name !== "none") await Deno.chmod(folder.path(`${name}/ffmpeg`), 0o755);
    const options = { cwd: folder.root, env: { PATH: folder.path(name) } };
    assertFailed(await nibhost("run rays.ts --seed 1 --size 60x40 --frames 3 -o a.mp4".split(" "), options), 1, part);
  }
  assertEquals(await Deno.readTextFile(folder.path("a.mp4")), "old");
  assertEquals(folder.names(), ["a.mp4", "fails", "quits", "rays.ts", "short"]);
});

Deno.test("a film needs frames, all of one size", async () => {
  await using folder = await tempFolder();
  const square = (side) => ({ width: side, height: side, data: new Uint8Array(side * side * 4) });
  await assertRejects(() => writeFilm(folder.path("a.gif"), []), Error, "at least one frame");
  await assertRejects(() => writeFilm(folder.path("a.gif"), [square(2), square(3)]), Error, "one is 3x3");
  assertEquals(folder.names(), []);
});

Deno.test("a time-lapse grows to the very picture that playing gives, and skips a long wait", async () => {
  const spiral = await readTrace(fixture("spiral.dat"));
  const later = spiral.inputs.map((input) => ({ ...input, t: input.t + 3.6e6, x: spiral.width - input.x }));
  const trace = { ...spiral, inputs: [...spiral.inputs, ...later] };
  const options = { width: 120, height: 120, filters: ["smooth"] };
  await using host = await createHost(options);
  await using plain = await createHost(options);
  const frames = await Array.fromAsync(host.timeLapse(trace, { frames: 6 }));
  await plain.play(trace);
  assertEquals(frames.length, 6);
  assert(frames.every((frame, i) => ink(frame) > (i ? ink(frames[i - 1]) : 0)));
  assertEquals(frames[5].data, (await plain.grab()).data);
});

testWith("ffmpeg", "render makes a time-lapse as a film or as numbered stills", async () => {
  await using folder = await tempFolder();
  for (const out of ["a.mp4", "a.png"]) {
    await succeed(folder, `render --size 80x80 --frames 3 -o ${out}`, fixture("spiral.dat"));
  }
  assertEquals((await probe(folder.path("a.mp4"))).frames, 3);
  assertEquals(folder.names(), ["a-0000.png", "a-0001.png", "a-0002.png", "a.mp4"]);
});
