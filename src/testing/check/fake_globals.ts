import { createRandom } from "../../plugins/random.ts";

/** Which clock and which `Math.random` a brush would meet. The same numbers give the same readings. */
export interface FakeGlobals {
  clock: 0 | 1;
  seed: 0 | 1;
}

/** Moments that differ in every field of a date, and the milliseconds that each reading moves them on. */
const CLOCKS = [
  { start: Date.UTC(2001, 1, 3, 4, 5, 6, 7), uptime: 1000, step: 0.25 },
  { start: Date.UTC(2032, 8, 18, 19, 40, 51, 862), uptime: 86_543.7, step: 7.3 },
];

/** Runs something with made-up clocks and a seeded `Math.random`, and puts the real ones back. It must not await. */
export function withFakeGlobals({ clock, seed }: FakeGlobals, run: () => void): void {
  const real = { Date, random: Math.random };
  const { start, uptime, step } = CLOCKS[clock];
  let passed = 0;
  const now = () => Math.floor(start + (passed += step));
  globalThis.Date = new Proxy(Date, {
    construct: (target, args) => Reflect.construct(target, args.length ? args : [now()]),
    get: (target, name) => name === "now" ? now : Reflect.get(target, name),
  });
  performance.now = () => uptime + (passed += step);
  Math.random = createRandom(seed);
  try {
    run();
  } finally {
    globalThis.Date = real.Date;
    Math.random = real.random;
    Reflect.deleteProperty(performance, "now");
  }
}
