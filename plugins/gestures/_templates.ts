import type { ShapeTemplate } from "nibhost/plugin";

type Points = ShapeTemplate["points"];

let bundled: readonly ShapeTemplate[] | undefined;

/** The seven shapes that `shape` knows. Some have several templates, for the different ways that people draw them. */
export function bundledTemplates(): readonly ShapeTemplate[] {
  return bundled ??= [
    ...shapes("line", { turn: 180, stretch: false }, [[[0, 0], [1, 0]]]),
    ...shapes("circle", { turn: 180, stretch: true }, [1, 0.95, 1.3, 2].map(laps)),
    ...shapes("rectangle", { turn: 180, stretch: true }, [polygon(4)]),
    ...shapes("triangle", { turn: 180, stretch: true }, [polygon(3)]),
    ...shapes("check", { turn: 25, stretch: false }, [check(0.3, 55), check(0.45, 45), check(0.55, 60)]),
    ...shapes("arrow", { turn: 180, stretch: false }, [
      ...[0.15, 0.25, 0.4].map((head) => openArrow(head, 32)),
      openArrow(0.3, 45),
      ...[0.2, 0.35].map(closedArrow),
    ]),
    ...shapes("scribble", { turn: 180, stretch: true }, [
      ...[5, 6, 7, 8, 11].map(zigzag),
      ...[5, 7].map((passes) => zigzag(passes).map(([x, y]) => [-x, y] as const)),
      ...[4, 7].map(loops),
    ]),
  ];
}

function shapes(name: string, freedom: Pick<ShapeTemplate, "turn" | "stretch">, variants: Points[]): ShapeTemplate[] {
  return variants.map((points) => ({ name, ...freedom, points }));
}

function samplePoints(steps: number, at: (step: number) => readonly [number, number]): Points {
  return Array.from({ length: steps + 1 }, (_, step) => at(step));
}

function polar(length: number, degrees: number): [number, number] {
  return [length * Math.cos(degrees * Math.PI / 180), length * Math.sin(degrees * Math.PI / 180)];
}

function polygon(sides: number): Points {
  return samplePoints(sides, (corner) => polar(1, 360 * corner / sides));
}

function laps(count: number): Points {
  return samplePoints(96, (step) => polar(1, 360 * count * step / 96));
}

/** A short arm down to the corner, and one of length 1 that rises from it at `slope` degrees. */
function check(arm: number, slope: number): Points {
  return [polar(arm, 230), [0, 0], polar(1, -slope)];
}

/** The shaft, out along one barb and back, then the other barb. */
function openArrow(head: number, spread: number): Points {
  return [[1, 0], [0, 0], polar(head, spread), [0, 0], polar(head, -spread)];
}

/** The shaft, then a triangle about its tip. */
function closedArrow(head: number): Points {
  return [[1, 0], [0, 0], polar(head, 30), polar(head, -30), [0, 0]];
}

function zigzag(passes: number): Points {
  return samplePoints(passes, (pass) => [pass / passes, pass % 2]);
}

function loops(count: number): Points {
  return samplePoints(16 * count, (step) => {
    const [x, y] = polar(1, step * 22.5);
    return [x + step / (4 * count), y];
  });
}
