import { expect, test } from "nibhost/playwright";
import { strokeWidthAt } from "nibhost/testing";

/** Opens Excalidraw with its Draw tool chosen, and gives a driver of its canvas. */
async function openBoard(page, tablet) {
  await page.route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
  await page.goto("/");
  // The radio button itself takes no pointer events; its label does.
  await page.locator("label", { has: page.getByRole("radio", { name: "Draw", exact: true }) }).click();
  return await tablet(page.locator("canvas.interactive"), { pace: "fast" });
}

test("pressure widens the line", async ({ page, tablet }) => {
  const board = await openBoard(page, tablet);
  board.pen().down(400, 300, { pressure: 0.1 }).lineTo(520, 300).up();
  board.pen().down(400, 400, { pressure: 1 }).lineTo(520, 400).up();
  await expect(board).toHaveInk({ x: 480, y: 400 });
  await expect(board).not.toHaveInk({ x: 480, y: 350 });
  const image = await board.grab();
  const [light, heavy] = [300, 400].map((y) => strokeWidthAt(image, { x: 480, y }));
  expect(light).toBeGreaterThan(0);
  expect(heavy).toBeGreaterThan(2 * light);
  await board.screenshot(test.info().outputPath("board.png"));
});

test("undo takes the last stroke away", async ({ page, tablet }) => {
  const board = await openBoard(page, tablet);
  for (const y of [300, 400]) board.pen().down(400, y, { pressure: 0.8 }).lineTo(460, y).up();
  await expect(board).toHaveInk({ x: 430, y: 400 });
  await board.press("Control+Z");
  await expect(board).not.toHaveInk({ x: 430, y: 400 });
  await expect(board).toHaveInk({ x: 430, y: 300 });
});
