import { type Input, type PenInput, sphericalToTilt, tiltToSpherical, wrapDegrees } from "nibhost/plugin";

/** A transform of the plane about a centre. It mirrors left to right if asked, then rotates, then scales. */
export interface PlaneTransform {
  readonly centerX: number;
  readonly centerY: number;
  readonly mirrored: boolean;
  /** Degrees, clockwise. */
  readonly angle: number;
  /** 1 by default. */
  readonly scaleX?: number;
  /** 1 by default. */
  readonly scaleY?: number;
}

/** The cosine and sine of an angle in degrees; exact at quarter turns. */
export function cosSin(angle: number): [cos: number, sin: number] {
  const radians = wrapDegrees(angle) * Math.PI / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return angle % 90 === 0 ? [Math.round(cos), Math.round(sin)] : [cos, sin];
}

/** Returns a function that applies a transform to an input: to its position, and to a pen's tilt and rotation. */
export function inputTransformer(transform: PlaneTransform): <I extends Input>(input: I) => I {
  const { centerX, centerY, mirrored, angle, scaleX = 1, scaleY = 1 } = transform;
  const [cos, sin] = cosSin(angle);
  const flip = mirrored ? -1 : 1;
  // Adding 0 turns -0 into 0.
  const turned = (x: number, y: number) => [flip * x * cos - y * sin + 0, flip * x * sin + y * cos + 0];

  function tiltOf({ tiltX = 0, tiltY = 0 }: PenInput): { tiltX: number; tiltY: number } {
    if (angle % 90 === 0) {
      [tiltX, tiltY] = turned(tiltX, tiltY);
      return { tiltX, tiltY };
    }
    // The two tilts are angles, not the parts of a vector. So for anything but quarter turns, rotate the azimuth
    // instead.
    const { azimuth, altitude } = tiltToSpherical(flip * tiltX, tiltY);
    return sphericalToTilt(azimuth + angle, altitude);
  }

  return (input) => {
    if (!("x" in input)) return input;
    const [x, y] = turned(input.x - centerX, input.y - centerY);
    const moved = { ...input, x: centerX + x * scaleX, y: centerY + y * scaleY };
    if (moved.kind !== "pen") return moved;
    const pen: PenInput = moved;
    if (pen.tiltX !== undefined || pen.tiltY !== undefined) Object.assign(pen, tiltOf(pen));
    if (pen.rotation !== undefined) pen.rotation = wrapDegrees(angle + flip * pen.rotation);
    return moved;
  };
}
