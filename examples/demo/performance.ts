// Makes the demo's recording: what a hand did with a stylus, an airbrush, an art pen and an eraser. A press of a button
// on the tablet's pad comes before each passage, as an artist's would to change brush and colour.
import { createHost, createRandom, defineFilter, type Host, type Input, type PathPoint, type Trace } from "nibhost";

const [WIDTH, HEIGHT, SHORE] = [1400, 640, 440];
const MOON = { x: 930, y: 215, radius: 112 };
const random = createRandom("demo");
const between = (low: number, high: number) => low + (high - low) * random();

function curve(steps: number, at: (share: number) => PathPoint): PathPoint[] {
  return Array.from({ length: steps + 1 }, (_, step) => at(step / steps));
}

/** Sweeps the airbrush across, row by row, with its wheel turned as `strength` says. */
function spray(host: Host, top: number, bottom: number, strength: (share: number) => number): void {
  for (let y = top; y <= bottom; y += 24) {
    const tangential = 2 * strength((y - top) / (bottom - top)) - 1;
    host.pen({ tool: "airbrush", speed: 4 }).down(-90, y, { pressure: 1, tangential }).lineTo(WIDTH + 90, y).up();
  }
}

/** Fills under a skyline with upright strokes of the art pen's flat nib. */
function hills(host: Host, height: number, phase: number): void {
  const rise = (x: number) =>
    height * (0.6 + 0.3 * Math.sin(x / 210 + phase) + 0.1 * Math.sin(x / 67 + 3 * phase) + 0.03 * Math.sin(x / 23));
  host.pen({ tool: "art-pen", speed: 3 }).path(curve(240, (share) => {
    const x = share * (WIDTH + 20) - 10;
    return { x, y: SHORE - rise(x) / 2, pressure: rise(x) / 2 / 100 };
  }));
}

function ripples(host: Host, count: number, spread: (depth: number) => number): void {
  for (let i = 0; i < count; i++) {
    const depth = random() ** 1.4;
    const [x, y, length] = [spread(depth), SHORE + 5 + depth * (HEIGHT - SHORE), between(30, 90) * (0.6 + 1.5 * depth)];
    host.pen({ tool: "art-pen", speed: 3 }).path(curve(16, (share) => ({
      x: x + (share - 0.5) * length,
      y: y + Math.sin(share * 6 + i) * 1.5 * depth,
      pressure: Math.sin(share * Math.PI) * (0.3 + 0.7 * depth),
      rotation: 90 * Math.abs(2 * share - 1) ** 2,
    })));
  }
}

/** A bough and all that grows from it, each as a list of points. */
function bough(
  x: number,
  y: number,
  heading: number,
  length: number,
  weight: number,
): { x: number; y: number; pressure: number }[][] {
  const points = [];
  const offshoots = [];
  const aim = heading;
  const steps = Math.ceil(length / 16);
  for (let step = 0; step <= steps; step++) {
    const pressure = 0.03 + weight * (1 - step / steps) ** 1.1;
    points.push({ x, y, pressure });
    if (length > 70 && step > 2 && step % 4 === 0) {
      const side = step % 8 ? 1 : -1;
      offshoots.push(
        ...bough(
          x,
          y,
          heading + side * between(0.5, 0.95),
          length * between(0.14, 0.27) * (1.15 - step / steps / 2),
          pressure * 0.55,
        ),
      );
    }
    heading += between(-0.25, 0.25) - 0.25 * (heading - aim);
    x += 16 * Math.cos(heading);
    y += 16 * Math.sin(heading);
  }
  return [points, ...offshoots];
}

const boughs = [...bough(-20, 70, 0.17, 930, 1)];

const PASSAGES: ((host: Host) => void)[] = [
  (host) => spray(host, -60, SHORE + 260, (share) => 0.3 * (1 - Math.abs(share - 0.62) * 1.3)),
  (host) => spray(host, -60, SHORE - 30, (share) => 0.42 * (1 - share) ** 2),
  (host) => spray(host, SHORE + 40, HEIGHT + 70, (share) => 0.02 + 0.2 * share),
  (host) => {
    // The eraser lifts the sky back to the paper: a spiral for the moon, and taps for the stars.
    host.pen({ end: "eraser", speed: 3 }).path(curve(700, (share) => {
      const reach = (MOON.radius - 20) * Math.min(share * 1.3, 1);
      return { x: MOON.x + reach * Math.cos(share * 36), y: MOON.y + reach * Math.sin(share * 36), pressure: 1 };
    }));
    for (let star = 0; star < 90; star++) {
      host.pen({ end: "eraser" }).down(between(0, WIDTH), 230 * random() ** 1.6, { pressure: between(0.005, 0.05) })
        .up();
    }
  },
  (host) => hills(host, 170, 0.3),
  (host) => hills(host, 105, 2.4),
  (host) => hills(host, 48, 5),
  (host) => ripples(host, 110, () => between(0, WIDTH)),
  (host) => ripples(host, 75, (depth) => MOON.x + (random() - random()) * (70 + 90 * depth)),
  (host) => {
    for (const points of boughs) host.pen({ speed: 1 }).path(points);
    for (let reed = 0; reed < 46; reed++) {
      const [x, height, lean] = [WIDTH - 270 * random() ** 1.7, between(70, 270), between(-90, 30)];
      host.pen({ speed: 2 }).path(curve(14, (share) => (
        { x: x + lean * share ** 2, y: HEIGHT + 5 - height * share, pressure: 0.005 + 0.17 * (1 - share) }
      )));
    }
  },
  (host) => {
    for (const points of boughs.filter(([{ pressure }]) => pressure < 0.5)) {
      host.pen().path(points.slice(points.length >> 2).map(({ x, y }) => ({ x, y, pressure: between(0.3, 0.95) })));
    }
    for (let fallen = 0; fallen < 16; fallen++) {
      host.pen().down(between(200, 800), between(300, 620), { pressure: between(0.05, 0.4) }).up();
    }
  },
];

/** Acts out the drawing on virtual pens, and gives what they reported. */
export async function record(): Promise<Trace> {
  const inputs: Input[] = [];
  const recorder = defineFilter({ name: "recorder", begin: () => ({ feed: (input) => void inputs.push(input) }) });
  await using host = await createHost({ filters: [recorder], raw: true, discover: false });
  for (const [button, passage] of PASSAGES.entries()) {
    host.send((["down", "up"] as const).map((phase) => ({ t: host.now, kind: "pad", phase, button })));
    passage(host);
  }
  return { width: WIDTH, height: HEIGHT, device: "Virtual pens", inputs };
}
