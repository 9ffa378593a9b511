// Makes the demo's recording: a lake at sunrise, painted from light to dark as a watercolourist would.
import { createDice, createNoise, paths, type Trace, type XY } from "nibhost";
import { Hand, type Pressure } from "./hand.ts";

const [WIDTH, HEIGHT, SHORE] = [1400, 640, 410];
const SUN = { x: 905, y: 250, radius: 27 };
const [random, noise] = [createDice("demo"), createNoise("demo")];

const swell: Pressure = (share) => Math.sin(Math.PI * share) ** 0.7;
const taper: Pressure = (share) => 1 - share;

/** The points of a line from one x to another, whose height a function gives. */
function across(from: number, to: number, heightAt: (x: number) => number, step = 4): XY[] {
  const count = Math.ceil(Math.abs(to - from) / step);
  return Array.from({ length: count + 1 }, (_, i) => from + (to - from) * i / count).map((x) => [x, heightAt(x)]);
}

/** Sweeps a broad brush from side to side. Each band is its ends, its height, how far it rises, and its pressure. */
function sweep(hand: Hand, ...bands: [from: number, to: number, y: number, rise: number, weight: number][]) {
  for (const [from, to, y, rise, weight] of bands) {
    const points = across(from, to, (x) => y - rise * (x - from) / (to - from) + 9 * noise(x / 170, y), 60);
    hand.stroke(points, (share) => weight * swell(share) * (0.8 + 0.2 * noise(7 * share, y)), { speed: 12 });
  }
}

/** Wets the whole sheet with two graded washes, and drops the other colours in. */
function skyAndLake(hand: Hand) {
  hand.choose("sky");
  hand.outline(paths.rect(0, -60, WIDTH, SHORE - 30));
  hand.choose("lake");
  hand.outline(paths.rect(0, SHORE - 110, WIDTH, 400));
  hand.choose("gold");
  sweep(hand, [300, 1600, 275, 0, 1], [620, 1200, 235, 0, 1]);
  hand.choose("amber");
  sweep(hand, [480, 1400, 435, 0, 1], [720, 1100, 490, 0, 1]);
  hand.choose("coral");
  sweep(hand, [150, 850, 215, 25, 0.9], [520, 1300, 165, 25, 0.7], [980, 1600, 250, 25, 0.8]);
  sweep(hand, [1000, 1500, 480, 0, 0.6], [420, 800, 480, 0, 0.5]);
  hand.wait(1);
  hand.choose("cloud");
  sweep(hand, [-200, 620, 75, 30, 1.1], [100, 820, 40, 30, 1], [380, 880, 125, 30, 0.5]);
  sweep(hand, [860, 1600, 100, 30, 0.9], [1050, 1600, 55, 30, 1]);
  sweep(hand, [700, 1080, 178, 22, 0.25], [1100, 1480, 170, 22, 0.25]);
  hand.wait(17);
  hand.choose("sun");
  const ring = paths.circle(SUN.x, SUN.y, SUN.radius - 11);
  hand.host.pen({ end: "eraser" }).path([...ring, ...paths.circle(SUN.x, SUN.y, 8)], { pressure: 1 });
}

/** The profile of a mountain, from 1 at its summit toward 0. */
const peak = (x: number, at: number, width: number) => Math.exp(-Math.abs(x - at) / width);

function hills(hand: Hand) {
  const crag = (x: number, seed: number) => noise.fractal(x / 130, seed, 0, 6) - 0.5 * Math.abs(noise(x / 42, seed));
  const far = (x: number) =>
    335 - 150 * peak(x, 520, 170) - 70 * peak(x, 650, 70) - 115 * peak(x, 1210, 170) + 24 * crag(x, 1);
  const near = (x: number) => 412 - 230 * peak(x, 190, 300) - 150 * peak(x, 1400, 230) + 22 * crag(x, 5);
  hand.choose("farHills");
  hand.outline([...across(0, WIDTH, far, 3), [WIDTH, SHORE - 10], [0, SHORE - 10]]);
  hand.wait(8);
  hand.choose("hillShade");
  // Each shadow lies between the skyline and a spur that zigzags down from a summit, on the side away from the sun.
  for (const [summit, width] of [[520, -135], [650, -62], [1210, 175]]) {
    const spur = paths.trace((t) => [
      summit - 0.36 * width * t + Math.min(66 * t, 18) * noise.fractal(3.75 * t, summit),
      far(summit) + t * Math.min(Math.abs(width), 135),
    ], 30);
    hand.outline([...across(summit + width, summit, far, 3), ...spur, [summit + width, spur.at(-1)![1]]]);
  }
  hand.wait(3);
  hand.choose("nearHills");
  hand.outline([...across(0, WIDTH, (x) => Math.min(near(x), SHORE - 4), 3), [WIDTH, SHORE], [0, SHORE]]);
  hand.wait(3);
  hand.choose("water");
  for (const [x, y] of [[330, 330], [1345, 350]]) hand.stroke([[x - 80, y + 15], [x, y], [x + 90, y + 10]], swell);
  hand.wait(9);
}

function fir(hand: Hand, x: number, base: number, height: number) {
  hand.stroke([[x + random.gaussian(0, height / 50), base - height], [x, base]], () => 0.55, { speed: 4 });
}

function farShore(hand: Hand) {
  for (const [tip, end] of [[1000, WIDTH], [690, 270]]) {
    const rise = (x: number) => Math.abs(x - tip) / 7;
    hand.choose("farShore");
    hand.outline([
      ...across(tip, end, (x) => SHORE - rise(x) * (0.35 + 0.15 * noise(x / 14))),
      ...across(end, tip, (x) => SHORE + 3 + noise(x / 40)),
    ]);
    hand.choose("farFirs");
    for (let i = 0; i < 44; i++) {
      const x = tip + (end - tip) * (0.08 + 0.92 * random() ** 0.8);
      fir(hand, x, SHORE - rise(x) / 6, (14 + rise(x)) * random.range(0.45, 1.1));
    }
    hand.choose("reflection");
    hand.outline([
      ...across(tip, end, () => SHORE + 6),
      ...across(end, tip, (x) => SHORE + 9 + rise(x) * (0.8 + 0.3 * noise(x / 7))),
    ]);
  }
  hand.wait(8);
}

function headland(hand: Hand) {
  const top = (x: number) => 452 - 62 * (1 - (Math.max(x, 0) / 520) ** 1.6) + 6 * noise.fractal(x / 35, 3);
  const waterline = (x: number) => 456 + 3 * noise(x / 50, 8) + (520 - x) / 50;
  const trees = [230, 310, 150, 255, 200, 228, 150, 118, 128, 66].map((height, i) => [30 + 40 * i, height]);
  hand.choose("reflection");
  hand.outline([
    ...across(-20, 520, (x) => waterline(x) + 3),
    ...Array.from({ length: 60 }, (_, i): XY => [520 - i * 4.5 + 45 * noise(i / 1.7, 2), 462 + i * 3.2]),
    [-20, 660],
  ]);
  hand.choose("reflectedFirs");
  for (const [x, height] of trees) {
    hand.stroke(
      [[x, waterline(x) + 14], [x + 3, 480 + height * 0.3], [x, 470 + height * 0.6]],
      (share) => taper(share) * Math.min(1, height / 200),
    );
  }
  hand.wait(9);
  hand.choose("land");
  hand.outline([...across(-20, 520, top), ...across(520, -20, waterline)]);
  hand.choose("firs");
  for (const [x, height] of trees) fir(hand, x, top(x) + 4, height);
  hand.choose("ochre");
  for (const x of [60, 200, 250, 340]) hand.stroke([[x - 30, top(x) + 14], [x + 40, top(x + 40) + 14]], swell);
  hand.wait(2);
  hand.choose("dark");
  for (let x = -10; x < 480; x += random.range(30, 70)) {
    hand.stroke([[x, waterline(x) - 5], [x + 45, waterline(x + 45) - 3]], swell);
  }
  hand.wait(12);
}

function ripples(hand: Hand) {
  const dash = (x: number, y: number, length: number) =>
    across(x - length / 2, x + length / 2, (at) => y + (y - SHORE) / 90 * noise(at / 45, y), length / 6);
  const broken = (weight: number, y: number): Pressure => (share) =>
    weight * swell(share) * (0.6 + 0.5 * noise(4 * share, y));
  hand.choose("dryBrush");
  for (const [x, y, length] of [[1180, 535, 520], [600, 570, 480], [930, 600, 600]]) {
    hand.stroke(dash(x, y, length), broken(1, y));
  }
  hand.choose("ripple");
  for (let i = 0; i < 34; i++) {
    const depth = random() ** 0.7, y = SHORE + 40 + 175 * depth;
    hand.stroke(
      dash(random.range(330, WIDTH), y, random.range(60, 170) * (0.5 + depth)),
      broken(0.15 + 0.85 * depth, y),
    );
  }
  hand.wait(4);
  hand.choose("glint");
  for (let i = 0; i < 30; i++) {
    const depth = random() ** 1.5, y = SHORE + 8 + 120 * depth;
    hand.stroke(dash(random.gaussian(SUN.x, 10 + 20 * depth), y, random.range(12, 55)), broken(1, y), {
      end: "eraser",
    });
  }
  for (const [x, y, length] of [[140, 505, 170], [300, 492, 130], [230, 548, 200]]) {
    hand.stroke(dash(x, y, length), broken(0.6, y), { end: "eraser" });
  }
}

function boat(hand: Hand, x: number, y: number) {
  const at = (points: XY[]) => points.map(([dx, dy]): XY => [x + dx, y + dy]);
  hand.choose("ripple");
  for (let i = 0; i < 6; i++) {
    hand.stroke(
      at([[-38 + 6 * i + random.range(-5, 5), 4 + 4 * i], [36 - 5 * i + random.range(-5, 5), 4 + 4 * i]]),
      swell,
    );
  }
  hand.choose("coat");
  hand.outline(at([[2, -7], [4, -20], [9, -24], [14, -20], [17, -7]]));
  hand.wait(3);
  hand.choose("boat");
  hand.outline(at([[-46, -13], [-20, -8], [15, -7], [42, -10], [35, 1], [-30, 1]]));
  hand.outline(at([[0, -24], [9, -31], [17, -25]]));
  hand.choose("ink");
  hand.stroke(at([[5, -15], [-25, -36], [-62, -44]]), () => 0.25, { speed: 0.5 });
}

function birdsAndReeds(hand: Hand) {
  hand.choose("ink");
  for (const [x, y, span] of [[1010, 205, 11], [1046, 188, 9], [1030, 226, 8], [1082, 204, 7], [1108, 180, 6]]) {
    for (const side of [-1, 1]) {
      hand.stroke(
        [[x, y], [x + side * span / 2, y - span * 0.42], [x + side * span, y - span * random.range(0.15, 0.7)]],
        taper,
        { speed: 0.3 },
      );
    }
  }
  for (let i = 0; i < 44; i++) {
    if (i % 22 === 0) {
      hand.wait(3);
      hand.choose(i ? "reeds" : "paleReeds");
    }
    const [x, height, lean] = [WIDTH - 230 * random() ** 1.5, random.range(50, 190), random.range(-70, 20)];
    hand.stroke(
      [[x, HEIGHT + 5], [x + lean * 0.3, HEIGHT - height * 0.55], [x + lean, HEIGHT - height]],
      (share) => 0.8 * taper(share),
      { tool: "art-pen", speed: 3 },
    );
  }
  hand.choose("spatter");
  for (let i = 0; i < 30; i++) {
    hand.tap(random.gaussian(1260, 70), random.gaussian(530, 40), random() ** 2, { tool: "airbrush" });
  }
}

/** Acts out the painting, and gives what the pens reported. */
export async function record(): Promise<Trace> {
  await using hand = await Hand.create();
  skyAndLake(hand);
  hills(hand);
  farShore(hand);
  headland(hand);
  ripples(hand);
  boat(hand, 770, 492);
  birdsAndReeds(hand);
  return { width: WIDTH, height: HEIGHT, device: "Virtual pens", inputs: hand.inputs };
}
