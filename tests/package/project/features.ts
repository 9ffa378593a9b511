// Uses each part of the library that meets the outside, and reports what came of it. It runs in every place.
import * as nibhost from "nibhost";
import { InputError } from "nibhost/plugin";
import { paintScene } from "./scene.js";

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
    sceneFromDataUrl: toText((await fromData.grab()).data),
    drawn: [drawn.pixel(30, 20), drawn.pixel(70, 30)],
    embeddedWidth: (await readImage(embedded.at(-1)![0])).width,
    sharesClasses: unusable instanceof InputError && InputError === nibhost.InputError,
    missingUrl: await failureOf(() => readTrace(`${server}missing.jsonl`)),
    bundled: await useBundledPlugins(),
  };
}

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
