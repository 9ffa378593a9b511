import { assertAlmostEquals, assertEquals, assertNotEquals, assertRejects } from "@std/assert";
import { createHost, defineBrush, defineMapping, definePlugin, InputError } from "nibhost";
import { zigzag } from "./support.ts";

/** The width of each sample of a zigzag. */
async function widths(mapping, params, plugins = []) {
  const seen = [];
  const spy = defineBrush({ name: "spy", begin: () => ({ move: ({ width }) => void seen.push(width) }) });
  await using host = await createHost({ width: 8, height: 8, discover: false, raw: true, plugins });
  await host.setBrush(spy);
  await host.map("width", mapping, params);
  zigzag(host);
  return seen;
}

Deno.test("a product multiplies its factors, each through its own curve and with its own params", async () => {
  const pressure = await widths("pressure@0:.5,1:1");
  const speed = await widths("speed@0:1,1:.2", { max: 3 });
  for (const params of [{ max: 3 }, { "speed.max": 3 }]) {
    const product = await widths("pressure@0:.5,1:1 * speed@0:1,1:.2", params);
    assertEquals(product.length, pressure.length);
    product.forEach((width, i) => assertAlmostEquals(width, pressure[i] * speed[i]));
  }
  assertNotEquals(speed, await widths("speed@0:1,1:.2"));
});

Deno.test("a factor that gives no value is left out, and two random factors differ", async () => {
  assertEquals(await widths("tangential*pressure"), await widths("pressure"));
  assertEquals(new Set(await widths("none*tangential")), new Set([1]));
  assertNotEquals(await widths("random*random"), (await widths("random")).map((value) => value * value));
});

Deno.test("a plugin's own key may have a star in it", async () => {
  const listed = defineMapping({ name: "pressure*speed", map: () => 0.25 });
  const family = definePlugin({
    name: "times",
    kind: "mapping",
    keys: ["times"],
    create: (key) => ({ map: () => key.slice(6).split("*").reduce((product, part) => product * Number(part), 1) }),
  });
  assertEquals(new Set(await widths("pressure*speed", {}, [listed])), new Set([0.25]));
  assertEquals(new Set(await widths("times/.5*.5", {}, [family])), new Set([0.25]));
});

Deno.test("a bad product is refused by its cause", async () => {
  await assertRejects(() => widths("pressure*"), InputError, 'on each side of "*"');
  await assertRejects(() => widths("pressure*sped"), InputError, 'Unknown mapping "sped": did you mean "speed"');
  await assertRejects(() => widths("pressure*speed@1"), InputError, "is not a curve");
  await assertRejects(() => widths("speed*pressure", { maks: 1 }), InputError, 'did you mean "max"');
});
