import { assert, assertEquals } from "@std/assert";
import { testWith } from "../support/mod.ts";
import { desktop, eventually, offscreen, press, RED, stroke, WHITE } from "./helpers.ts";

/** A wave, one report at a time. */
const WAVE = Array.from({ length: 30 }, (_, i) => ({
  t: 8 * i,
  kind: "pen",
  phase: i ? "move" : "down",
  x: 20.5 + 5 * i,
  y: 50.5 + Math.round(30 * Math.sin(i / 5)),
  pressure: 0.8,
}));

const isInked = (image, { x, y }) => image.pixel(Math.floor(x), Math.floor(y))[1] < 64;

Deno.test("with ink in the window, the paint reaches the pen's tip in every frame", async () => {
  await using live = await offscreen({ bare: true });
  await live.host.setBrush("ink");
  for (const input of WAVE) {
    live.send(input);
    assert(isInked(await live.window.grab(), input), `at ${input.x}`);
  }
});

const DRIP = `import { defineBrush } from "nibhost/plugin";
export default defineBrush({
  name: "drip",
  interval: 20,
  begin: () => ({ move() {} }),
  settle(out) {
    let y = 110;
    while (out.pick(250, y, 1).a > 0.5) y += 10;
    out.dab({ x: 250, y, radius: 4 });
    return y < 190;
  },
});`;

testWith("x11", "on a real screen ink follows the pen, and paint settles with no more input", async () => {
  await using place = await desktop({ "drip.ts": DRIP });
  const bare = ["live", "--bare", "--size", "300x200"];
  const inking = await place.start([...bare, "--brush", "ink"]);
  for (const input of WAVE.slice(0, 12)) {
    await inking.send(input);
    await eventually(async () => assert(isInked(await inking.look(), input)));
  }
  await inking.send({ ...WAVE[11], phase: "up", pressure: 0 }, press("z", "ctrl"));
  await inking.shows(45, 75, WHITE);
  assertEquals(await inking.stop(), 0, inking.child.output);

  const dripping = await place.start([...bare, "--plugin", "drip.ts", "--brush", "drip"]);
  await dripping.send(stroke([20, 20], [40, 20]));
  await dripping.shows(250, 190, RED);
});
