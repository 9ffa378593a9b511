// Uses the readers that are loaded on demand: other programs' brushes, SVG pictures and SVG fonts.
import { createHost, Drawing, paths, readFont, readSvg } from "nibhost";

const BRUSHES = ["grey.gbr", "hose.gih", "star.vbr", "tip.png", "set.abr/Leaves", "pack.zip/mine/fine"];

/** `folder` is a URL or a path, and ends in a slash. Gives the ink that each brush leaves, and what else was read. */
export async function useUserFiles(folder: string) {
  await using host = await createHost({ width: 80, height: 40, seed: 1, onNotice() {} });
  const takeInk = async () => {
    const { data } = await host.grab();
    host.clear();
    return data.reduce((sum: number, byte: number) => sum + 255 - byte, 0);
  };
  const inks: Record<string, number> = {};
  for (const key of BRUSHES) {
    await host.setBrush(folder + key);
    host.pen().down(10, 10).lineTo(70, 30).up();
    inks[key] = await takeInk();
  }
  await host.setBrush("technical-pen");
  const draw = new Drawing(host);
  const picture = await readSvg(`${folder}picture.svg`, { warn() {} });
  await draw.svg(picture, { hatch: { hand: 1 } });
  inks.picture = await takeInk();
  draw.text("Hi é", 2, 30);
  inks.text = await takeInk();
  if (host.errors.length) throw host.errors[0];
  const font = await readFont(`${folder}font.svg`);
  return {
    inks,
    fills: picture.shapes.map(({ fill }) => fill ?? "none"),
    strokes: paths.text("LTT", 0, 0, { font }).length,
  };
}
