import { type Backend, createHost, type Host } from "nibhost";
import mine from "./my_brush.js";

/** Paints a band with each kind of brush, and smudges across them. `myb` is the path or URL of soft.myb. */
export async function paintScene(myb: string | URL, backend: Backend = "cpu"): Promise<Host> {
  const host = await createHost({ width: 320, height: 240, seed: 7, plugins: [mine], backend, vectors: true });
  const band = (y: number, color: string) => {
    host.setColor(color);
    host.pen().down(20, y, { pressure: 0.2 }).lineTo(160, y - 12, { pressure: 1, tiltX: 30 }).lineTo(300, y).up();
  };
  await host.setBrush(mine, { size: 30, scatter: true });
  band(35, "crimson");
  await host.setBrush("charcoal", { size: 24 });
  band(95, "black");
  await host.setBrush("watercolor");
  band(155, "oklch(55% 0.15 250)");
  await host.setBrush(myb);
  band(215, "seagreen");
  await host.setBrush("smudge");
  host.pen().down(230, 15, { pressure: 1 }).lineTo(250, 230).up();
  if (host.errors.length) throw host.errors[0];
  return host;
}
