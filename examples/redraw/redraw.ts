// An SVG file, redrawn in pencil and watercolour. Try your own:
//   nibhost run examples/redraw/redraw.ts --param file=logo.svg --param title="My logo" -o logo.png
import { defineScript, readSvg, type SvgShape, toColor } from "nibhost";

const GRAPHITE = "#2b2a30";

export default defineScript({
  title: "An SVG file, redrawn",
  size: [1000, 740],
  background: "#fbf8f0",
  params: { file: "harbor.svg", title: "The harbor light" },
  async draw({ host, draw, params, width, height }) {
    const picture = await readSvg(params.file);
    const box = { x: 30, y: 25, width: width - 60, height: height - 110 };
    await host.setBrush("pencil", { size: 2.2 });
    host.setColor(GRAPHITE);
    draw.set({ wobble: 1.1, pressure: [0.45, 0.8, 0.55] });
    await draw.svg(picture, { box, color: GRAPHITE, lines: "stroked", wash: { size: 12, strength: 0.65 } });

    // The file's shadows are its transparent fills. They are hatched as well.
    const isShadow = ({ fill }: SvgShape) => fill !== undefined && toColor(fill).a < 1;
    const hatch = { color: GRAPHITE, gap: 4, angle: -62, hand: 1, pressure: 0.4, wobble: 0.4 };
    await draw.svg(picture, { box, only: isShadow, lines: "none", hatch });

    draw.text(params.title, width / 2, height - 42, { size: 34, align: "center", wobble: 0.4, pressure: 0.8 });
  },
});
