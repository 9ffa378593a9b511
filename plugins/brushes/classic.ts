// The tools of Qt's Tablet Example.
import { type Brush, defineBrush, definePlugin, type MarkStyle, type Sample, type Stroke } from "nibhost/plugin";

const params = { size: { default: 11, min: 1, max: 500, help: "The line's width at full width, in pixels" } };

function lineWidth(size: number, sample: Sample): number {
  return 1 + (size - 1) * sample.width;
}

/** Each move is a line of one width from the last point, so a tap is a dot. */
function line(settings: { size: number }, style: MarkStyle): Stroke {
  let last: Sample | undefined;
  return {
    move(sample, out) {
      const from = last ?? sample;
      const radius = lineWidth(settings.size, sample) / 2;
      out.segment({ x0: from.x, y0: from.y, r0: radius, x1: sample.x, y1: sample.y, r1: radius, ...style });
      last = sample;
    },
  };
}

const pen = defineBrush({
  name: "pen",
  help: "A round line",
  params,
  begin: ({ params }) => line(params, {}),
});

const eraser = defineBrush({
  name: "eraser",
  help: "The pen's line, erasing",
  params,
  // The colour is fixed, so that a translucent paint colour does not weaken the eraser.
  begin: ({ params }) => line(params, { mode: "erase", color: "black" }),
});

const airbrush = defineBrush({
  name: "airbrush",
  help: "A soft cone at each report; an airbrush's wheel sets its opacity",
  params,
  begin: ({ params }) => ({
    move: (sample, out) =>
      out.dab({ x: sample.x, y: sample.y, radius: 5 * lineWidth(params.size, sample), falloff: "cone" }),
  }),
});

const marker = defineBrush({
  name: "marker",
  help: "A flat nib that turns with an art pen",
  params,
  begin({ params }) {
    let last: [number, number][] | undefined;
    return {
      move(sample, out) {
        const reach = lineWidth(params.size, sample);
        const angle = -sample.rotation * Math.PI / 180;
        const [dx, dy] = [Math.sin(angle) * reach, Math.cos(angle) * reach];
        const nib: [number, number][] = [[sample.x + dx, sample.y + dy], [sample.x - dx, sample.y - dy]];
        if (last) out.quad({ points: [last[0], last[1], nib[1], nib[0]] });
        last = nib;
      },
    };
  },
});

function withNotice(text: string, brush?: Brush | null): Brush {
  return {
    hover: (_sample, _out, { notice }) => notice(text),
    ...brush,
    begin(context) {
      context.notice(text);
      return brush?.begin(context) ?? { move() {} };
    },
  };
}

const BY_TOOL = new Map([["airbrush", "airbrush"], ["art-pen", "marker"]]);

const auto = definePlugin({
  name: "auto",
  help: "Chooses pen, airbrush, marker or eraser by the tool in hand",
  kind: "brush",
  keys: ["auto"],
  create(key, subject, registry) {
    const [, end = "tip", tool = "stylus"] = key.split("/");
    // Brushes are looked up by key, so that a user's own "pen" is used here too.
    const ask = (name: string) => registry?.find("brush", name, subject) ?? null;
    if (end === "eraser") return ask("eraser");
    if (end !== "tip" && end !== "cursor") return null;
    if (tool === "puck" || tool === "mouse-4d") {
      return withNotice(`A ${tool} paints nothing with the auto brush; choose another brush to paint with it`);
    }
    if (tool === "unknown") return withNotice("The tool is of an unknown kind, and paints as a pen", ask("pen"));
    return ask(BY_TOOL.get(tool) ?? "pen");
  },
});

export default [auto, pen, airbrush, marker, eraser];
