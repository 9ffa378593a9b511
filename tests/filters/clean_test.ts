// What looks like a fault and is none.
import { join } from "@std/path";
import { assertClean, lifted, mouse, pen, record, run, times, touch } from "./helpers.ts";
import { corpus, readCorpus } from "./recordings.ts";

if (!corpus) Deno.test.ignore("the corpus is skipped: set NIBHOST_CORPUS to a folder with expected.json", () => {});
else {
  Deno.test("clean: every recording of the corpus", async () => {
    for (const file of Object.keys(JSON.parse(await Deno.readTextFile(join(corpus, "expected.json"))))) {
      await assertClean((await readCorpus(file)).inputs, file);
    }
  });
}

const SCRIPTS = {
  "full pressure throughout": (host) => host.pen().down(10, 10, { pressure: 1 }).lineTo(90, 10).up(),
  "a tap at full pressure": (host) => host.pen().down(10, 10, { pressure: 1 }).up(),
  "easing off from full pressure": (host) => {
    for (const length of [5, 8, 20, 200]) {
      host.pen().down(10, 10, { pressure: 1 }).lineTo(10 + length, 10, { pressure: 0 }).up();
    }
  },
  "a taper from zero, to zero, and on at zero": (host) =>
    host.pen().down(10, 10, { pressure: 0 }).lineTo(50, 10, { pressure: 1 }).lineTo(60, 10, { pressure: 0 })
      .lineTo(90, 10).lineTo(120, 10, { pressure: 0.5 }).up(),
  "a pen held still": (host) =>
    host.pen().down(10, 10).wait(900).lineTo(50, 10).wait(3000).lineTo(90, 10).wait(400).up(),
  "a pen that sets off fast after a rest": (host) =>
    host.pen().down(10, 10).lineTo(20, 10).wait(900).lineTo(290, 10, { speed: 10 }).up(),
  "a pen that reports seldom": (host) => host.pen({ rate: 3 }).down(10, 10).lineTo(900, 10).up(),
  "a pen that stops and goes": (host) => {
    const pen = host.pen().down(10, 10).lineTo(50, 10);
    for (let x = 52; x < 80; x += 2) pen.wait(10).lineTo(x, 10);
  },
  "turns past 360": (host) => host.pen().down(10, 10, { rotation: -90 }).lineTo(90, 10, { rotation: 720 }).up(),
  "buttons, hovering and both ends": (host) => {
    host.pen().hover(5, 5).press().down().lineTo(40, 40).release().up().lineTo(80, 80).leave();
    host.pen({ end: "eraser" }).down(40, 40).lineTo(5, 5).leave();
  },
  "fast taps on one spot": (host) => host.pen().down(10, 10).up().down().up().down().up(),
  "several pens at once": (host) =>
    host.together(
      () => host.pen().down(10, 10, { pressure: 1 }).lineTo(90, 10).up(),
      () => host.pen({ end: "eraser", rate: 70 }).down(200, 100).lineTo(90, 10).up(),
    ),
  "a pinch while a pen hovers": (host) =>
    host.together(
      () => host.pen().hover(10, 10).lineTo(90, 10),
      () => host.touch(1).down(100, 50).lineTo(50, 50).up(),
      () => host.touch(2).down(150, 50).lineTo(200, 50).up(),
    ),
  "a finger, a pen and a finger in turn": (host) => {
    host.touch().down(100, 50).up();
    host.pen().down(10, 10).lineTo(20, 10).up();
    host.touch().down(100, 50).up();
  },
};

for (const [name, script] of Object.entries(SCRIPTS)) {
  Deno.test(`clean: ${name}`, async () => assertClean(await record(script)));
}

const TRACES = {
  "small pressures while hovering": [...lifted(run(0, 10, 10, times(5, 0.5))), pen(60, "move", 32, 10, 0.02)],
  "a last move with no pressure": lifted(run(0, 10, 10, [0.6, 0.6, 0.6, 0])),
  "zeros from a pen that has shown pressure": [
    ...lifted(run(0, 10, 10, [0.5, 0.5])),
    ...lifted(run(99, 10, 50, times(9, 0))),
  ],
  "a pen with no pressure axis": lifted(run(0, 10, 10, times(9))),
  "pressure on the down alone": lifted(run(0, 10, 10, [0.8, ...times(9)])),
  "a mouse beside a pen stroke": run(0, 10, 10, times(6, 0.5))
    .flatMap((input) => [input, mouse(input.t, input.phase, input.x, 150)]),
  "a mouse that presses where a pen hovers": [
    pen(0, "move", 10, 10, 0),
    mouse(5, "down", 10, 10),
    mouse(9, "up", 10, 10),
  ],
  "a finger that was drawing long before the pen": [touch(0, "down", 99, 99), ...lifted(run(900, 10, 10, [0.5, 0.5]))],
};

for (const [name, inputs] of Object.entries(TRACES)) Deno.test(`clean: ${name}`, () => assertClean(inputs));
