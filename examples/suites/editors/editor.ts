// What the suites of the four editors share. Run them with: deno task test:editors
import { createHost } from "nibhost";
import { type AppDriver, type AppOptions, inkAmount } from "nibhost/testing";

type Picture = Awaited<ReturnType<AppDriver["grab"]>>;

/** Every run is an editor's first, which can take minutes on a busy machine. */
export const OPTIONS: AppOptions = { display: "wacom", size: { width: 1280, height: 800 }, timeout: 240_000 };

/** A temporary folder with a white `blank.png` and some text files in it. */
export async function documents(files: Record<string, string> = {}) {
  const path = await Deno.makeTempDir();
  await using host = await createHost({ width: 800, height: 600 });
  await host.save(`${path}/blank.png`);
  for (const [name, text] of Object.entries(files)) await Deno.writeTextFile(`${path}/${name}`, text);
  return { path, [Symbol.asyncDispose]: () => Deno.remove(path, { recursive: true }) };
}

/** Taps each item of a path through the menus. */
export async function choose(app: AppDriver, ...names: (string | RegExp)[]): Promise<void> {
  for (const name of names) await app.getByRole("menuitem", { name }).tap();
}

/** Draws a level line at a height, and hovers away so that the brush's outline is not taken for ink. */
export function drawLine(app: AppDriver, y: number, axes: { pressure: number; tiltX?: number; tiltY?: number }): void {
  app.pen().hover(30, y).wait(100).down(40, y, axes).lineTo(260, y).up().wait(100).hover(400, y).wait(300);
}

/** Throws unless the line at the height `more` has at least twice the ink of the one at `less`, which has some. */
export function assertMoreInk(image: Picture, background: Picture, less: number, more: number): void {
  const [small, large] = [less, more].map((y) =>
    inkAmount(image, { x: 80, y: y - 45, width: 140, height: 90 }, { background })
  );
  if (!(small > 10 && large > 2 * small)) throw new Error(`The lines have ${small} and ${large} pixels of ink`);
}

/** Saves the picture in the folder that EDITOR_PICTURES names, if any. */
export async function keepPicture(app: AppDriver, name: string): Promise<void> {
  const folder = Deno.env.get("EDITOR_PICTURES");
  if (folder) await app.screenshot(`${folder}/${name}.png`);
}
