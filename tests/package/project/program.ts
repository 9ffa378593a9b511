// A program for Node or Deno. It writes its report to the file that its first argument names.
import { createHost, openWindow, readImage, writeFilm } from "nibhost";
import { writeFileSync } from "node:fs";
import process from "node:process";
import { failureOf, toText, useFeatures } from "./features.js";
import { paintScene } from "./scene.js";

const [file, report, server] = process.argv.slice(2);

async function pixelsOfScene(backend?: "webgpu") {
  await using host = await paintScene("public/soft.myb", backend);
  await host.save(`${file}.png`);
  return toText((await readImage(`${file}.png`)).data);
}

const REPORTS: Record<string, () => Promise<object>> = {
  scene: async () => ({ scene: await pixelsOfScene() }),
  async features() {
    await using host = await createHost({ width: 20, height: 20 });
    const absent = "Deno" in globalThis ? {} : {
      window: await failureOf(() => openWindow(host)),
      webgpu: await failureOf(() => createHost({ backend: "webgpu" })),
      typescript: await failureOf(() => createHost({ plugins: ["my_brush.ts"] })),
    };
    return { ...await useFeatures(server), absent };
  },
  async films() {
    await using host = await paintScene("public/soft.myb");
    const frame = await host.grab();
    for (const format of ["mp4", "webm", "gif"]) await writeFilm(`film.${format}`, [frame, frame, frame]);
    process.env.PATH = "";
    return { withoutFfmpeg: await failureOf(() => writeFilm("none.mp4", [frame])) };
  },
  async window() {
    await using host = await paintScene("public/soft.myb");
    await using bare = await openWindow(host, { window: "offscreen", bare: true });
    const shown = toText((await bare.grab()).data);
    await bare.close();
    await using whole = await openWindow(host, { window: "browser" });
    return { shown, scene: await pixelsOfScene("webgpu"), page: await (await fetch(whole.url!)).text() };
  },
};

writeFileSync(file, JSON.stringify(await REPORTS[report]()));
