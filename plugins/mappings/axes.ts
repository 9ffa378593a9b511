// Mappings that read one axis of the pen.
import { defineMapping, type MapFunction, tiltToSpherical } from "nibhost/plugin";

/** Most tablets report tilt up to about this many degrees. */
const FULL_TILT = 60;

const AXES: [name: string, help: string, map: MapFunction][] = [
  ["pressure", "Pressure, as it is", ({ pressure }) => pressure],
  [
    "tangential",
    "An airbrush's wheel; other tools leave the channel at its default",
    ({ tool, tangential }) => tool === "airbrush" ? Math.max(0.01, (tangential + 1) / 2) : undefined,
  ],
  [
    "tilt",
    "The larger of the two tilts, 0 to 60 degrees",
    ({ tiltX, tiltY }) => Math.max(Math.abs(tiltX), Math.abs(tiltY)) / FULL_TILT,
  ],
  ["tilt-x", "Tilt from 60 degrees left to 60 right", ({ tiltX }) => 0.5 + tiltX / (2 * FULL_TILT)],
  ["tilt-y", "Tilt from 60 degrees away to 60 toward you", ({ tiltY }) => 0.5 + tiltY / (2 * FULL_TILT)],
  ["rotation", "The barrel's rotation, 0 to 360 degrees", ({ rotation }) => rotation / 360],
  [
    "azimuth",
    "Where the pen leans, clockwise from the right, 0 to 360 degrees",
    ({ tiltX, tiltY }) => tiltToSpherical(tiltX, tiltY).azimuth / 360,
  ],
  ["altitude", "From lying flat to upright", ({ tiltX, tiltY }) => tiltToSpherical(tiltX, tiltY).altitude / 90],
  ["z", "Height above the tablet", ({ z }) => z],
  ["none", "Leaves the channel at its default", () => undefined],
];

export default AXES.map(([name, help, map]) => defineMapping({ name, help, map }));
