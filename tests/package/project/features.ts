// Uses each part of the library that meets the outside, and reports what came of it. It runs in every place.
import * as nibhost from "nibhost";
import { defineBrush, InputError } from "nibhost/plugin";
import { paintScene } from "./scene.js";
import { useUserFiles } from "./user_files.js";

const { createHost, readImage, readTrace } = nibhost;

/** Bytes as text, for JSON. */
export function toText(bytes: Uint8Array | Uint8ClampedArray): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** The message that a call fails with. */
export async function failureOf(call: () => unknown): Promise<string> {
  try {
    await call();
    return "It did not fail";
  } catch (error) {
    return (error as Error).message;
  }
}

/** `server` is the address of a folder with soft.myb and the recordings. */
export async function useFeatures(server: string) {
  const download = async (name: string) => await (await fetch(server + name)).blob();
  await using host = await paintScene(new URL("soft.myb", server));
  const scene = toText((await host.grab()).data);

  const files: Record<string, string> = {};
  for (const format of ["png", "jpeg", "webp", "svg", "pdf"] as const) {
    files[format] = toText(await host.encode(format));
  }

  const png = await host.encode("png");
  const pictures = [];
  for (const source of [png, new Blob([png]), `data:image/png;base64,${files.png}`]) {
    pictures.push(toText((await readImage(source)).data));
  }

  const recordings: Record<string, unknown[]> = {};
  for (const name of JSON.parse(await (await download("recordings.json")).text()) as string[]) {
    const blob = await download(name);
    recordings[name] = [];
    for (const source of [new URL(name, server), blob, new Uint8Array(await blob.arrayBuffer())]) {
      recordings[name].push((await readTrace(source)).inputs);
    }
  }

  await using fromData = await paintScene(
    new URL(`data:,${encodeURIComponent(await (await download("soft.myb")).text())}`),
  );

  await using sheet = await createHost({ width: 40, height: 20, scale: 2, vectors: true });
  await sheet.draw2d((context) => {
    context.resetTransform();
    context.fillStyle = "blue";
    context.fillRect(20, 0, 20, 20);
  });
  const drawn = await sheet.grab();
  sheet.drawImage(await host.grab());
  const embedded = [...new TextDecoder().decode(await sheet.encode("svg")).matchAll(/data:image\/png;base64,[^"]+/g)];

  const unusable = await host.setBrush("no-such-brush").catch((error) => error);
  return {
    scene,
    files,
    pictures,
    recordings,
    textured: await useTextures(png),
    print: await usePrintFormats(host, await download("linear.icc")),
    userFiles: await useUserFiles(server),
    plot: await plotShapes(),
    sceneFromDataUrl: toText((await fromData.grab()).data),
    drawn: [drawn.pixel(30, 20), drawn.pixel(70, 30)],
    embeddedWidth: (await readImage(embedded.at(-1)![0])).width,
    sharesClasses: unusable instanceof InputError && InputError === nibhost.InputError,
    missingUrl: await failureOf(() => readTrace(`${server}missing.jsonl`)),
    bundled: await useBundledPlugins(),
  };
}

/** Combines, offsets and occludes shapes, and gives their G-code and the number of clips in their SVG. */
async function plotShapes() {
  const { paths, Drawing } = nibhost;
  await using host = await createHost({ width: 100, height: 100, vectors: true, onNotice() {} });
  const shape = paths.offset(paths.difference(paths.rect(20, 20, 50, 50), paths.rect(40, 40, 50, 50)), 5, {
    join: "miter",
  });
  new Drawing(host).line(0, 30, 100, 30).occlude(shape).polygon(shape, { color: "blue" });
  const text = async (format: "gcode" | "svg") => new TextDecoder().decode(await host.encode(format));
  return { gcode: await text("gcode"), clips: (await text("svg")).split("<clipPath").length - 1 };
}

/** Opens the layers that it has written, and converts a colour to a profile. */
async function usePrintFormats(host: nibhost.Host, profile: Blob) {
  const reopened = [];
  for (const format of ["ora", "psd"] as const) {
    await using again = await createHost({ width: host.width, height: host.height, scale: host.scale });
    await again.open(await host.encode(format));
    reopened.push(toText((await again.grab()).data));
  }
  await using grey = await createHost({ width: 1, height: 1, background: "#808080" });
  // The strip of the one pixel ends the file, after the profile.
  const tiff = await grey.encode("tif", { profile });
  const strip = new Blob([tiff.subarray(tiff.lastIndexOf(0x78))]).stream().pipeThrough(
    new DecompressionStream("deflate"),
  );
  return { reopened, linearGrey: [...new Uint8Array(await new Response(strip).arrayBuffer())] };
}

/** Paints colour tips, masks, turned grain, a textured quad, a polygon and an array of dabs, from a picture's file. */
async function useTextures(png: Uint8Array<ArrayBuffer>) {
  const colored = await nibhost.loadTexture(png, { color: true });
  const grey = await nibhost.loadTexture(`data:image/png;base64,${toText(png)}`);
  const move = (_: unknown, out: nibhost.Marks) => {
    out.polygon({ points: [[-9, 5], [330, 40], [20, 250], [160, -20], [300, 230]], rule: "evenodd", color: "gold" });
    out.dab({ x: 70, y: 60, radius: 50, angle: 20, tip: colored });
    out.dab({ x: 250, y: 60, radius: 60, color: "navy", mask: { texture: grey, scale: 0.5, angle: 45 } });
    out.quad({
      points: [[10, 130], [310, 150], [300, 190], [20, 235]],
      texture: colored,
      uv: [[0, 0], [3, 0], [3, 1], [0, 1]],
    });
    out.dabs(Float32Array.of(160, 100, 70, 0.5, 1, 0, 0.5, 0, 1, 2, 30), {
      grain: { texture: grey, scale: 0.2, angle: 60 },
    });
  };
  await using host = await createHost({ width: 320, height: 240, vectors: true });
  await host.setBrush(nibhost.defineBrush({ name: "textured", begin: () => ({ move }) }));
  host.pen().down(0, 0).up();
  if (host.errors.length) throw host.errors[0];
  const svg = new TextDecoder().decode(await host.encode("svg"));
  return { pixels: toText((await host.grab()).data), stamps: svg.split("<use ").length - 1 };
}

/** Uses an interval, a tail and settling. */
const drips = defineBrush({
  name: "drips",
  interval: 10,
  memory: () => ({ x: 0, y: 0 }),
  begin: ({ memory }) => ({
    move({ x, y }, out) {
      Object.assign(memory, { x, y });
      out.dab({ x, y, radius: 3, alpha: 0.2 });
    },
    tail: (out, { x, y }) => out.dab({ x, y, radius: 4, color: "blue" }),
  }),
  settle(out, { memory }) {
    out.dab({ x: memory.x, y: memory.y += 2, radius: 3 });
    return memory.y < 40;
  },
});

/** Paints with every bundled brush, through every filter and with the drawing vocabulary. Gives a pixel sum for each. */
async function useBundledPlugins(): Promise<Record<string, number>> {
  const registry = await nibhost.createRegistry();
  const sums: Record<string, number> = {};
  const paint = async (name: string, options: nibhost.HostOptions, prepare: (host: nibhost.Host) => unknown) => {
    await using host = await createHost({ width: 80, height: 40, ...options });
    await prepare(host);
    host.pen().down(10, 10, { pressure: 0.4 }).lineTo(70, 30, { pressure: 1 }).lineTo(70, 10).up();
    sums[name] = (await host.grab()).data.reduce((sum: number, byte: number) => sum + byte, 0);
    if (host.errors.length) throw host.errors[0];
  };
  for (const key of registry.keys("brush").filter((key) => !/^(mypaint|\.)/.test(key))) {
    await paint(key, {}, (host) => host.setBrush(key));
  }
  for (const key of registry.keys("filter")) await paint(key, { filters: [key] }, () => {});
  await paint("hooks", {}, async (host) => {
    await host.setBrush(drips);
    host.pen().down(60, 5).wait(30).up();
    await host.settle();
    host.pen({ id: 2 }).down(20, 30);
    const { data } = await host.grab();
    if (data[4 * (30 * 80 + 20) + 2] !== 255 || data[4 * (30 * 80 + 20)] !== 0) throw new Error("No tail shows");
    if (data[4 * (35 * 80 + 60) + 1] !== 0) throw new Error("The drip has not settled");
  });
  await paint("dried", {}, async (host) => {
    await host.setBrush("wet-watercolor", { size: 30 });
    for (const [color, y] of [["gold", 10], ["navy", 28]] as const) {
      host.setColor(color);
      host.pen().down(5, y, { pressure: 0.9, tiltX: 30 }).curveTo(40, y + 9, 75, y).up();
    }
    await host.settle();
    await host.setBrush("pen");
  });
  await paint("paths", {}, (host) => host.setClip(nibhost.paths.svg("M0 0 A50 50 0 0 1 60 40 H0 Z")));
  return sums;
}

/** Paints wide strokes with two threads until `workerJobs` is above 0, and then the same with one thread. */
export async function useThreads(workerJobs: () => number, maxRounds: number) {
  const paint = async (host: nibhost.Host) => {
    host.clear();
    await host.setBrush("airbrush", { size: 200 });
    host.pen().down(0, 0, { pressure: 1 }).lineTo(500, 500).up();
    return toText((await host.grab()).data);
  };
  await using threaded = await createHost({ threads: 2 });
  let picture = "";
  for (let round = 0; round < maxRounds && !workerJobs(); round++) {
    // A browser starts a worker only while the main thread is idle.
    await new Promise((resolve) => setTimeout(resolve, 20));
    picture = await paint(threaded);
  }
  await using alone = await createHost({ threads: 1 });
  return { jobs: workerJobs(), isSame: picture === await paint(alone) };
}
