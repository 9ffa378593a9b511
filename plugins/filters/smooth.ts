// The 1€ filter of Casiez, Roussel and Vogel (2012): a low-pass filter whose cutoff rises with speed.
import { defineFilter } from "nibhost/plugin";
import { trailBehind } from "./_trail.ts";

/** The cutoff for the velocity itself, in Hz. */
const VELOCITY_CUTOFF = 2;
/** The interval to assume between reports that have the same time, in seconds. */
const MIN_INTERVAL = 0.001;

/** The share of the way to a new value that a low-pass filter goes. */
function gain(cutoffHz: number, seconds: number): number {
  return 1 / (1 + 1 / (2 * Math.PI * cutoffHz * seconds));
}

export default defineFilter({
  name: "smooth",
  help: "Calms position and pressure: much when the pen is slow, and little when it is fast",
  params: {
    cutoff: { default: 2, min: 0.01, max: 100, help: "Hz, for a pen at rest; lower is smoother" },
    beta: { default: 0.02, min: 0, max: 1, help: "Hz added per pixel per second of speed; higher lags less" },
    pressure: { default: 8, min: 0.01, max: 1000, help: "The cutoff for pressure in Hz, for a pen at rest" },
  },
  begin: ({ params }) =>
    trailBehind((down) => {
      let last = down;
      let { x, y } = down;
      let pressure = down.kind === "mouse" ? undefined : down.pressure;
      let [velocityX, velocityY] = [0, 0];
      return (move) => {
        const seconds = Math.max((move.t - last.t) / 1000, MIN_INTERVAL);
        const follow = gain(VELOCITY_CUTOFF, seconds);
        velocityX += follow * ((move.x - last.x) / seconds - velocityX);
        velocityY += follow * ((move.y - last.y) / seconds - velocityY);
        last = move;

        // Both axes share one cutoff, so that a line is smoothed alike in every direction.
        const speedBoost = params.beta * Math.hypot(velocityX, velocityY);
        const share = gain(params.cutoff + speedBoost, seconds);
        x += share * (move.x - x);
        y += share * (move.y - y);
        if (move.kind === "mouse" || move.pressure === undefined) return { ...move, x, y };
        pressure ??= move.pressure;
        pressure += gain(params.pressure + speedBoost, seconds) * (move.pressure - pressure);
        return { ...move, x, y, pressure };
      };
    }),
});
