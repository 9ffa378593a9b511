// Finds the lines that a plotter's pens must draw.
import { type Cubic, cubicAt } from "../../geometry/curves.ts";
import { clipPolyline } from "../../geometry/polygon.ts";
import { type Polyline, simplify } from "../../geometry/polyline.ts";
import type { Position } from "../../geometry/position.ts";
import { type Color, toCss } from "../../render/color.ts";
import { type ArtStroke, type Artwork, type Notice, positions, runsOf } from "../artwork.ts";
import { smudges } from "../vector/mark_paint.ts";
import { withoutArcs } from "../vector/paths.ts";
import type { Figure, Step } from "../vector/scene.ts";
import { ErasedArea } from "./erased_area.ts";

/** How far a simplified line may be from the true one, in canvas pixels: about a fortieth of a millimetre. */
const TOLERANCE = 0.1;
const CURVE_PIECES = 24;
/** Keeps a line along the page's very edge. */
const PAGE_MARGIN = 1e-3;
/** Below this pressure the pen only moves to another place, as it does between the rings of a wash. */
const MIN_DRAWING_PRESSURE = 0.01;

type ColoredLine = readonly [color: Color, track: Polyline];

/** The lines of each colour, in the order of painting, without what is clipped, erased or off the page. */
export function linesByColor(artwork: Artwork, notice: Notice): Map<string, Polyline[]> {
  const [right, bottom] = [artwork.width + PAGE_MARGIN, artwork.height + PAGE_MARGIN];
  const page = [
    positions([[-PAGE_MARGIN, -PAGE_MARGIN], [right, -PAGE_MARGIN], [right, bottom], [-PAGE_MARGIN, bottom]]),
  ];
  const erased = artwork.layers.map(() => new ErasedArea(artwork));
  // From the last to the first, so that each line meets only the erasers that came after it.
  const found = artwork.items.toReversed().map((item): ColoredLine[] => {
    const clip = item.clip?.map(positions);
    if ("marks" in item && item.erases) item.marks.forEach((mark) => erased[item.layer].add(mark, clip));
    if (artwork.layers[item.layer].opacity === 0) return [];
    const lines = "marks" in item ? centreLine(item, notice) : outlines(item.figure, notice);
    return within(within(lines, page), clip).flatMap(([color, track]) =>
      erased[item.layer].remainder(track).map((part): ColoredLine => [color, simplify(part, TOLERANCE)])
    );
  });
  const byColor = Map.groupBy(found.reverse().flat(), ([color]) => toCss({ ...color, a: 1 }));
  return new Map([...byColor].map(([css, lines]) => [css, lines.map(([, track]) => track)]));
}

function within(lines: ColoredLine[], rings: Position[][] | undefined): ColoredLine[] {
  return rings
    ? lines.flatMap(([color, track]) => clipPolyline(track, rings).map((part): ColoredLine => [color, part]))
    : lines;
}

function centreLine({ brush, color, erases, marks, changed, path }: ArtStroke, notice: Notice): ColoredLine[] {
  if (erases || !path.length) return [];
  if (changed.length || !marks.every(smudges)) {
    return drawnParts(path).map((line) => [color, simplify(line, TOLERANCE / 4)]);
  }
  notice(`a plotter cannot smudge, so the strokes of "${brush}" are left out`);
  return [];
}

/** The parts of a path in which the pen draws. */
function drawnParts(path: ArtStroke["path"]): Position[][] {
  const glides = ({ pressure = 1 }) => pressure > 0 && pressure < MIN_DRAWING_PRESSURE;
  const lines = runsOf(path, (point, line) => !glides(point) || !glides(line.at(-1)!));
  return lines.length > 1 ? lines.filter((line) => line.length > 1) : lines;
}

function outlines(figure: Figure, notice: Notice): ColoredLine[] {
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

function flatten(path: readonly Step[]): Position[][] {
  const tracks: Position[][] = [];
  for (const [letter, ...values] of withoutArcs(path)) {
    const points = Array.from(
      { length: values.length / 2 },
      (_, i): Position => ({ x: values[2 * i], y: values[2 * i + 1] }),
    );
    if (letter === "M") tracks.push([]);
    const track = tracks.at(-1)!;
    if (letter !== "C") track.push(points[0] ?? track[0]);
    else {
      const curve: Cubic = [track.at(-1)!, points[0], points[1], points[2]];
      for (let i = 1; i <= CURVE_PIECES; i++) track.push(cubicAt(curve, i / CURVE_PIECES));
    }
  }
  return tracks.filter((track) => track.length > 1);
}
