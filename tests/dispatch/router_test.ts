import { assert, assertEquals } from "@std/assert";
import { createRegistry, InputRouter } from "nibhost";

async function routerWithButton() {
  const registry = await createRegistry({ discover: false });
  await registry.load("gesture");
  const passed = [];
  const router = new InputRouter(registry, { width: 200, height: 200, passOn: (inputs) => passed.push(...inputs) });
  const button = router.root.add({ width: 20, height: 20 });
  for (const kind of ["pen", "touch"]) button.on(kind, () => {});
  return { router, passed };
}

const pen = (phase, x, t) => ({ t, kind: "pen", phase, x, y: 10 });
const finger = (id, phase, x, t) => ({ t, kind: "touch", id, phase, x, y: 100 });

Deno.test("a router passes on the very inputs that no other target takes", async () => {
  const { router, passed } = await routerWithButton();
  const onButton = [pen("down", 5, 0), pen("move", 90, 1), pen("up", 90, 2)];
  const onCanvas = [
    ...[pen("down", 90, 3), pen("move", 5, 4), pen("down", 80, 5), pen("leave", 80, 6)],
    ...[finger(1, "down", 50, 7), finger(2, "down", 90, 7), finger(2, "up", 90, 8), finger(1, "cancel", 50, 9)],
    { t: 10, kind: "key", phase: "down", key: "a" },
  ];
  router.send([...onButton, ...onCanvas]);
  assertEquals(passed, onCanvas);
  assert(passed.every((input, index) => input === onCanvas[index]));
});

Deno.test("a router ends a contact that it has passed on, if a target or a gesture takes the rest", async () => {
  const { router, passed } = await routerWithButton();
  router.send([pen("down", 90, 0), pen("down", 5, 1), pen("up", 5, 2)]);
  assertEquals(passed.splice(0).map(({ phase, x }) => [phase, x]), [["down", 90], ["up", 90]]);

  router.canvas.grabGesture("pinch", () => {});
  router.send([finger(1, "down", 90, 10), finger(2, "down", 110, 10)]);
  router.send([finger(1, "move", 30, 20), finger(2, "move", 170, 20)]);
  router.send([finger(1, "up", 30, 30), finger(2, "up", 170, 30)]);
  assertEquals(passed.map(({ phase }) => phase), ["down", "down", "cancel", "cancel"]);
});
