import { assert, assertAlmostEquals, assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { createHost, InputError } from "nibhost";
import * as kit from "nibhost/testing";
import { joinWords, splitWords } from "../../src/testing/drivers/words.ts";

const { DEVICES } = kit;
const [FROM, TO] = [{ x: 10.3, y: 20.3 }, { x: 510.3, y: 20.3 }];
const moves = (inputs) => inputs.filter(({ phase }) => phase === "move");

Deno.test("each device reports at its rate, with its levels and its axes", () => {
  const by = (device) => moves(kit.line(FROM, TO, { device, pressure: [0.01, 1], tiltX: 30, rotation: 10 }));
  for (const device of Object.values(DEVICES)) assertEquals(by(device).length, device.rate);
  assertEquals(new Set(by(DEVICES.cheapPen).map(({ pressure }) => pressure)).size, 15);
  assertEquals(by(DEVICES.cheapPen).filter(({ x, tiltX }) => x % 1 || tiltX), []);
  assertEquals([by(DEVICES.screenPen)[0].tiltX, by(DEVICES.screenPen)[0].rotation], [30, undefined]);
  assertEquals(by(DEVICES.mouse)[0], { t: 16, kind: "mouse", phase: "move", x: 14, y: 20, buttons: 1 });
});

Deno.test("a recording is thinned to a slower device, and keeps its down and its up", () => {
  const thinned = kit.asDevice(kit.line(FROM, TO), DEVICES.cheapPen);
  assertEquals(moves(thinned).length, 60);
  kit.assertSequence(thinned, ["enter", "down", "move+", "up", "leave"]);
});

Deno.test("an arc keeps its radius, and a spiral its speed", () => {
  const center = { x: 200, y: 200 };
  const quarter = moves(kit.arc(center, 100, { to: 90 }));
  for (const { x, y } of quarter) assertAlmostEquals(Math.hypot(x - 200, y - 200), 100, 0.05);
  assertEquals([quarter.at(-1).x, quarter.at(-1).y], [200, 300]);
  moves(kit.spiral(center, 150)).slice(3).reduce((a, b) => {
    assertAlmostEquals(Math.hypot(b.x - a.x, b.y - a.y), 2.5, 0.1);
    return b;
  });
});

Deno.test("handwriting stays in its area, follows its seed, and leaves a mark a word; a tap leaves one more", async () => {
  const area = { x: 20, y: 20, width: 440, height: 60 };
  const words = kit.handwriting(area, { words: 4, seed: 1 });
  assert(words.every(({ x, y }) => x >= 20 && x <= 460 && y >= 20 && y <= 80));
  assertEquals(words, kit.handwriting(area, { words: 4, seed: 1 }));
  assertNotEquals(words, kit.handwriting(area, { words: 4, seed: 2 }));
  await using host = await createHost();
  await host.play(words);
  await host.play(kit.tap({ x: 100, y: 200 }));
  kit.assertMarkCount(await host.grab(), 5);
  assertEquals(host.repairs, {});
});

Deno.test("a stroke with no real position is refused", () => {
  assertThrows(() => kit.line([0, 0], [9, 9]), InputError, "{ x, y }");
});

Deno.test("a command is split as a shell would split it, and nothing is expanded", () => {
  assertEquals(splitWords(`  a 'b c' "d \\"e\\" \\n"f g\\ h '' $HOME;*`), [
    "a",
    "b c",
    'd "e" \\nf',
    "g h",
    "",
    "$HOME;*",
  ]);
  const words = ["it's", "", "a b", "$(x)", "--plain=1"];
  assertEquals(splitWords(joinWords(words)), words);
  assertThrows(() => splitWords("a 'b"), InputError, "no end");
});
