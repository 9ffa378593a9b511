// Finds the lines that a plotter's pens must draw.
import { type Color, toCss } from "../../render/color.ts";
import { type ArtStroke, type Artwork, type Notice, positions, runsOf } from "../artwork.ts";
import { between, simplify, type XY } from "../../geometry/polyline.ts";
import { smudges } from "../vector/inks.ts";
import { withoutArcs } from "../vector/paths.ts";
import type { Figure, Step } from "../vector/scene.ts";
import { Erased, inside, type Track } from "./cut.ts";

/** How far a line may stray, in canvas pixels: about a fortieth of a millimetre. */
const TOLERANCE = 0.1;
const CURVE_PIECES = 24;
/** Keeps a line along the page's very edge. */
const BLEED = 1e-3;
const GLIDING = 0.01;

type Inked = readonly [color: Color, track: Track];

/** The tracks of each colour, in the order of painting, less what is clipped, erased or off the page. */
export function tracksByColor(artwork: Artwork, notice: Notice): Map<string, Track[]> {
  const [right, bottom] = [artwork.width + BLEED, artwork.height + BLEED];
  const page = [positions([[-BLEED, -BLEED], [right, -BLEED], [right, bottom], [-BLEED, bottom]])];
  const erased = artwork.layers.map(() => new Erased(artwork));
  // From the last to the first, so that each line meets only the erasers that came after it.
  const found = artwork.items.toReversed().map((item): Inked[] => {
    const clip = item.clip?.map(positions);
    if ("marks" in item && item.erases) item.marks.forEach((mark) => erased[item.layer].add(mark, clip));
    if (artwork.layers[item.layer].opacity === 0) return [];
    const lines = "marks" in item ? centreLine(item, notice) : outlines(item.figure, notice);
    return within(within(lines, page), clip).flatMap(([color, track]) =>
      erased[item.layer].spare(track).map((part): Inked => [color, simplify(part, TOLERANCE)])
    );
  });
  const byColor = Map.groupBy(found.reverse().flat(), ([color]) => toCss({ ...color, a: 1 }));
  return new Map([...byColor].map(([css, lines]) => [css, lines.map(([, track]) => track)]));
}

function within(lines: Inked[], rings: XY[][] | undefined): Inked[] {
  return rings ? lines.flatMap(([color, track]) => inside(track, rings).map((part): Inked => [color, part])) : lines;
}

function centreLine({ brush, color, erases, marks, path }: ArtStroke, notice: Notice): Inked[] {
  if (erases || !path.length) return [];
  if (!marks.every(smudges)) return touching(path).map((line) => [color, simplify(line, TOLERANCE / 4)]);
  notice(`a plotter cannot smudge, so the strokes of "${brush}" are left out`);
  return [];
}

/** A path, less where the pen only glides, as it does between the rings of a wash. */
function touching(path: ArtStroke["path"]): XY[][] {
  const glides = ({ pressure = 1 }) => pressure > 0 && pressure < GLIDING;
  const lines = runsOf(path, (point, line) => !glides(point) || !glides(line.at(-1)!));
  return lines.length > 1 ? lines.filter((line) => line.length > 1) : lines;
}

function outlines(figure: Figure, notice: Notice): Inked[] {
  if (figure.kind === "group") {
    return within(
      figure.children.flatMap((child) => outlines(child, notice)),
      figure.clip && flatten(figure.clip.path),
    );
  }
  if (figure.kind === "shape") return flatten(figure.path).map((track) => [figure.color, track]);
  notice("a plotter cannot draw pixels, so pictures are left out");
  return [];
}

function flatten(path: readonly Step[]): XY[][] {
  const tracks: XY[][] = [];
  for (const [letter, ...values] of withoutArcs(path)) {
    const points = Array.from(
      { length: values.length / 2 },
      (_, i): XY => ({ x: values[2 * i], y: values[2 * i + 1] }),
    );
    if (letter === "M") tracks.push([]);
    const track = tracks.at(-1)!;
    if (letter !== "C") track.push(points[0] ?? track[0]);
    else {
      const controls = [track.at(-1)!, ...points];
      for (let i = 1; i <= CURVE_PIECES; i++) track.push(onCurve(controls, i / CURVE_PIECES));
    }
  }
  return tracks.filter((track) => track.length > 1);
}

function onCurve(controls: readonly XY[], share: number): XY {
  if (controls.length === 1) return controls[0];
  return onCurve(controls.slice(1).map((point, i) => between(controls[i], point, share)), share);
}
