// Turns a stroke into a point cloud that does not depend on its position, size or speed, nor, if asked, on its
// proportions.

/** Points as x, y, x, y and so on. */
export type Path = number[];

/** A stroke's points, evenly spaced along it, about the origin and at a root-mean-square distance of 1 from it. */
export interface Cloud {
  readonly points: Path;
  /** The stroke's length in those units. */
  readonly pathLength: number;
}

/** How many points a cloud has. */
export const CLOUD_POINTS = 64;
/** Detail smaller than this share of a stroke's radius is treated as jitter from the hand or the sensor. */
const JITTER = 0.12;
/** The most that one round of stretching widens a stroke. Without a limit, any line's wobble would become a shape. */
const MAX_STRETCH = 2.5;

/** The cloud of a path. With `stretch` it is made equally wide in all directions, so that an ellipse becomes a circle. */
export function toCloud(path: Path, stretch: boolean): Cloud {
  let normalized = removeJitter(transform(path, resample(path, CLOUD_POINTS), 1));
  // Stretching changes which parts are long, so it takes a second round to settle.
  for (let round = 0; round < 2; round++) {
    normalized = transform(normalized, resample(normalized, CLOUD_POINTS), stretch ? MAX_STRETCH : 1);
    if (!stretch) break;
  }
  return { points: resample(normalized, CLOUD_POINTS), pathLength: lengthOf(normalized) };
}

/**
 * Gives `count` evenly spaced points of each stroke. They are centred, scaled and stretched as a cloud is, all strokes
 * together. A stroke may be a single point.
 */
export function sampleStrokes(strokes: readonly Path[], count: number, stretch: boolean): Path[] {
  const sample = (path: Path) => {
    const points = resample(path, count);
    while (points.length < 2 * count) points.push(path.at(-2)!, path.at(-1)!);
    return points;
  };
  const normalize = (paths: readonly Path[], maxStretch: number) => {
    const samples = paths.flatMap(sample);
    return paths.map((path) => transform(path, samples, maxStretch));
  };
  const smooth = normalize(strokes, 1).map(removeJitter);
  return (stretch ? normalize(normalize(smooth, MAX_STRETCH), MAX_STRETCH) : normalize(smooth, 1)).map(sample);
}

/** Divides a path into `count` parts of equal length, and returns the middle of each. */
function resample(path: Path, count: number): Path {
  const spacing = lengthOf(path) / count;
  const points: Path = [];
  let ahead = spacing / 2;
  for (let i = 2; i < path.length && spacing; i += 2) {
    const dx = path[i] - path[i - 2], dy = path[i + 1] - path[i - 1];
    const length = Math.sqrt(dx * dx + dy * dy);
    for (; ahead < length; ahead += spacing) {
      points.push(path[i - 2] + dx * ahead / length, path[i - 1] + dy * ahead / length);
    }
    ahead -= length;
  }
  return points;
}

function lengthOf(path: Path): number {
  let length = 0;
  for (let i = 2; i < path.length; i += 2) {
    length += Math.sqrt((path[i] - path[i - 2]) ** 2 + (path[i + 1] - path[i - 1]) ** 2);
  }
  return length;
}

/** Replaces each run of points that lie close together with their mean. The ends stay. */
function removeJitter(path: Path): Path {
  const means = [path[0], path[1]];
  for (let first = 0, next = 0; first < path.length; first = next) {
    let x = 0, y = 0;
    do {
      x += path[next++];
      y += path[next++];
    } while (
      next < path.length && (path[next] - path[first]) ** 2 + (path[next + 1] - path[first + 1]) ** 2 < JITTER ** 2
    );
    means.push(2 * x / (next - first), 2 * y / (next - first));
  }
  means.push(path.at(-2)!, path.at(-1)!);
  return means;
}

/** Centres and scales a path by its even `samples`, and widens it across its main axis by up to `maxStretch`. */
function transform(path: Path, samples: Path, maxStretch: number): Path {
  const count = samples.length / 2;
  let middleX = 0, middleY = 0, xx = 0, xy = 0, yy = 0;
  for (let i = 0; i < samples.length; i += 2) {
    middleX += samples[i] / count;
    middleY += samples[i + 1] / count;
  }
  for (let i = 0; i < samples.length; i += 2) {
    const x = samples[i] - middleX, y = samples[i + 1] - middleY;
    xx += x * x / count;
    xy += x * y / count;
    yy += y * y / count;
  }
  const lead = Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy);
  const along = (xx + yy) / 2 + lead, across = Math.max((xx + yy) / 2 - lead, 0);
  const stretch = Math.min(Math.sqrt(along / across), maxStretch);
  const scale = 1 / Math.sqrt(along + across * stretch ** 2);
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const acrossX = -Math.sin(angle), acrossY = Math.cos(angle);

  const moved: Path = [];
  for (let i = 0; i < path.length; i += 2) {
    const x = path[i] - middleX, y = path[i + 1] - middleY;
    const extra = (x * acrossX + y * acrossY) * (stretch - 1);
    moved.push((x + extra * acrossX) * scale, (y + extra * acrossY) * scale);
  }
  return moved;
}
