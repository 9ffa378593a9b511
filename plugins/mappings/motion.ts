// Mappings that read how the stroke moves.
import { defineMapping, type Reading } from "nibhost/plugin";

const smoothing = { default: 20, min: 0, max: 1000, help: "Milliseconds over which it is averaged" };
const repeat = { default: false, help: "Start again from 0 after reaching 1" };

/** Follows a stroke's speed, smoothed over `ms`, and how fast that changes. */
function followSpeed(ms: number): (sample: Reading) => { speed: number; change: number } {
  const state = { speed: 0, change: 0 };
  let last: Reading | undefined;
  return (sample) => {
    const elapsed = last ? sample.t - last.t : 0;
    if (last?.distance === 0) {
      // The first sample of a stroke has no speed, so the average starts from the second.
      state.speed = sample.speed;
    } else if (elapsed > 0) {
      const step = (sample.speed - state.speed) * (1 - Math.exp(-elapsed / ms));
      state.speed += step;
      state.change = step / elapsed;
    }
    last = sample;
    return state;
  };
}

const speed = defineMapping({
  name: "speed",
  help: "From still to fast",
  params: {
    max: { default: 2, min: 0.01, max: 50, help: "The speed that gives 1, in pixels per millisecond" },
    smoothing,
  },
  begin({ params }) {
    const follow = followSpeed(params.smoothing);
    return (sample) => follow(sample).speed / params.max;
  },
});

const acceleration = defineMapping({
  name: "acceleration",
  help: "Slowing is under a half, speeding up over",
  params: { max: { default: 0.02, min: 1e-4, max: 1, help: "The acceleration that gives 1, in px/ms²" }, smoothing },
  begin({ params }) {
    const follow = followSpeed(params.smoothing);
    return (sample) => 0.5 + follow(sample).change / (2 * params.max);
  },
});

const direction = defineMapping({
  name: "direction",
  help: "The heading, clockwise from the right, 0 to 360 degrees",
  map: ({ direction }) => direction / 360,
});

const distance = defineMapping({
  name: "distance",
  help: "How far the stroke has come",
  params: { length: { default: 500, min: 1, max: 100_000, help: "Pixels that give 1" }, repeat },
  map: ({ distance }, { params }) => params.repeat ? distance / params.length % 1 : distance / params.length,
});

const time = defineMapping({
  name: "time",
  help: "How long the stroke has lasted",
  params: { duration: { default: 1000, min: 1, max: 600_000, help: "Milliseconds that give 1" }, repeat },
  begin({ params }) {
    let start: number | undefined;
    return ({ t }) => {
      const share = (t - (start ??= t)) / params.duration;
      return params.repeat ? share % 1 : share;
    };
  },
});

export default [speed, acceleration, direction, distance, time];
