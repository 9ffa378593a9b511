// The fuzzer's targets for the settings that a picture stores.
import { fromFileUrl } from "@std/path";
import { Call } from "../../src/cli/command.ts";
import run from "../../src/cli/commands/run.ts";
import { describePicture } from "../../src/cli/inspection/picture.ts";
import { ScriptRun } from "../../src/cli/jobs/script_run.ts";
import { readPictureFile } from "../../src/cli/stored/read.ts";
import { restoreSettings } from "../../src/cli/stored/restore.ts";
import { createHost } from "../../src/create.ts";
import { toRdf } from "../../src/export/metadata.ts";
import { encodeFilm } from "../../src/runtime/films.ts";

const stored = (name: string) => fromFileUrl(new URL(`../../tests/fixtures/stored/${name}`, import.meta.url));
const { metadata } = (await readPictureFile(stored("picture-1.png")))!;

async function inspect(path: string): Promise<void> {
  const picture = await readPictureFile(path);
  if (picture) describePicture(path, picture);
}

/** Puts some settings in a picture, and makes the host that `run --from` would. */
async function restore(path: string): Promise<void> {
  const picture = `${path}.svg`;
  await Deno.writeTextFile(picture, `<svg>${toRdf({ ...metadata, Settings: await Deno.readTextFile(path) })}</svg>`);
  const call = new Call("run", run, [stored("picture.ts"), "--from", picture, "-o", "unwritten.png"]);
  await (await ScriptRun.load(await restoreSettings(call, () => {}), 1)).longSide();
}

async function samples(): Promise<Record<string, Uint8Array>> {
  await using host = await createHost({ width: 4, height: 4, vectors: true, discover: false });
  const files: Record<string, Uint8Array> = { gif: await encodeFilm("a.gif", [await host.grab()], { metadata }) };
  for (const format of ["png", "jpg", "webp", "svg", "pdf", "gcode"] as const) {
    files[format] = await host.encode(format, { metadata });
  }
  return files;
}

/** A picture in each format that has a reader of its own, and the settings alone. */
export const PICTURE_TARGETS: { name: string; text: string | Uint8Array; use(path: string): Promise<void> }[] = [
  ...Object.entries(await samples()).map(([extension, text]) => ({
    name: `settings.${extension}`,
    text,
    use: inspect,
  })),
  { name: "settings.json", text: JSON.stringify(JSON.parse(metadata.Settings), null, 1), use: restore },
];
