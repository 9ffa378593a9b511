import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe, it } from "node:test";
import { createHost, InputError, readImage } from "nibhost";
import * as kit from "nibhost/testing";
import { tempFolder } from "../support/mod.ts";

async function draw(act, options = {}) {
  await using host = await createHost({ width: 120, height: 60, ...options });
  await act(host);
  return await host.grab();
}

const dashes = await draw((host) => {
  host.pen().down(10, 30, { pressure: 0.8 }).lineTo(40, 30).up();
  host.pen().down(80, 30, { pressure: 0.8 }).lineTo(110, 30).up();
});
const blank = await draw(() => {});

/** A folder that failures write their pictures to. */
async function failuresFolder() {
  const folder = await tempFolder();
  Deno.env.set("NIBHOST_FAILURES", folder.path("failures"));
  return folder;
}

const CASES = {
  assertInk: [
    (x) => kit.assertInk(dashes, { x, y: 30 }),
    25,
    55,
    "Expected ink at (55, 30), but the nearest is at (44,",
  ],
  "assertInk anywhere": [kit.assertInk, dashes, blank, "the picture has none"],
  assertNoInk: [(x) => kit.assertNoInk(dashes, { x, y: 30 }), 60, 25, "but it is #ff0000"],
  "assertNoInk in a disc": [(radius) => kit.assertNoInk(dashes, { x: 60, y: 30, radius }), 12, 20, "within 20 px"],
  "assertNoInk in an area": [(y) => kit.assertNoInk(dashes, { x: 0, y, width: 120, height: 9 }), 0, 20, "pixels have"],
  assertColor: [(color) => kit.assertColor(dashes, { x: 25, y: 30 }, color), "red", "teal", "but it is #ff0000"],
  assertStrokeWidth: [(width) => kit.assertStrokeWidth(dashes, { x: 25, y: 30 }, width), 9, 4, "but it is 9"],
  "assertStrokeWidth of a hairline": [
    (x) => kit.assertStrokeWidth(dashes, { x, y: 30 }, x < 50 ? 9 : 1),
    25,
    60,
    "no ink",
  ],
  assertMarkCount: [(count) => kit.assertMarkCount(dashes, count), 2, 1, "Expected 1 separate mark, but found 2"],
  assertAlike: [(other) => kit.assertAlike(dashes, other), dashes, blank, "pixels differ, by up to 255"],
  "assertAlike in size": [
    (width) => kit.assertAlike(kit.crop(dashes, { x: 0, y: 0, width, height: 60 }), dashes),
    120,
    50,
    "expected 120x60 pixels, but got 50x60",
  ],
};

for (const [name, [check, right, wrong, words]] of Object.entries(CASES)) {
  Deno.test(`${name} passes what is right, and fails with pictures on what is wrong`, async () => {
    await using _ = await failuresFolder();
    check(right);
    const { message, pictures } = assertThrows(() => check(wrong), kit.AssertionError, words);
    assert(Object.keys(pictures).length >= 2);
    for (const path of Object.values(pictures)) {
      assertStringIncludes(message, path);
      assertStringIncludes(path, "pictures_test-ts-");
      assertEquals((await readImage(path)).height, 60);
    }
  });
}

Deno.test("unlike pictures are written as expected, actual and their difference", async () => {
  await using _ = await failuresFolder();
  const { pictures } = assertThrows(() => kit.assertAlike(dashes, blank, { message: "Undo" }), Error, "Undo: The");
  assertEquals((await readImage(pictures.actual)).data, dashes.data);
  assertEquals((await readImage(pictures.expected)).data, blank.data);
  assertEquals(kit.overlap(await readImage(pictures.difference), dashes) > 0.8, true);
  kit.assertAlike(dashes, blank, { maxPixels: 1000 });
  kit.assertAlike(dashes, blank, { tolerance: 255 });
});

Deno.test("an assertion fails all the same when its pictures cannot be written", async () => {
  await using folder = await tempFolder({ file: "" });
  Deno.env.set("NIBHOST_FAILURES", folder.path("file/below"));
  assertThrows(() => kit.assertInk(blank), kit.AssertionError, "set NIBHOST_FAILURES");
});

Deno.test("a stored picture fails while it is missing or different, and is stored by an update", async () => {
  await using folder = await failuresFolder();
  const path = folder.path("new/dashes.png");
  await assertRejects(() => kit.assertPicture(dashes, path), kit.AssertionError, "no such file");
  await kit.assertPicture(dashes, path, { update: true });
  await kit.assertPicture(dashes, path);
  const { pictures } = await assertRejects(() => kit.assertPicture(blank, path), kit.AssertionError, "--update");
  assertEquals(Object.keys(pictures), ["expected", "actual", "difference"]);
  await kit.assertPicture(blank, path, { update: true });
  await kit.assertPicture(blank, path);
  await assertRejects(() => kit.assertPicture(blank, folder.path("a.jpg")), InputError, ".png");
});

Deno.test("a faint picture on a clear background matches its own stored copy", async () => {
  await using folder = await failuresFolder();
  const mist = await draw((host) => host.pen({ tool: "airbrush" }).down(60, 30).up(), { background: "transparent" });
  await kit.assertPicture(mist, folder.path("mist.png"), { update: true });
  await kit.assertPicture(mist, folder.path("mist.png"));
});

Deno.test("a stroke's width is measured whichever way it runs", async () => {
  for (const angle of [0, 20, 45, 90, 130]) {
    for (const pressure of [0.1, 0.55, 1]) {
      const [dx, dy] = [Math.cos(angle * Math.PI / 180) * 25, Math.sin(angle * Math.PI / 180) * 25];
      const image = await draw((host) => host.pen().down(60 - dx, 30 - dy, { pressure }).lineTo(60 + dx, 30 + dy).up());
      assertAlmostEquals(kit.strokeWidthAt(image, { x: 60, y: 30 }), 1 + 10 * pressure, 0.6);
    }
  }
});

Deno.test("ink is told from dark paper, clear paper, a picture, and white that is mostly covered", async () => {
  const stroke = (host) => host.pen().down(10, 30).lineTo(110, 30).up();
  for (const background of ["black", "transparent"]) {
    const image = await draw(stroke, { background });
    kit.assertInk(image, { x: 60, y: 30 });
    kit.assertNoInk(image, { x: 60, y: 5 });
  }
  const covered = await draw((host) => host.setBrush("pen", { size: 90 }).then(() => stroke(host)));
  kit.assertInk(covered, { x: 60, y: 30 });
  assertEquals(kit.countMarks(await draw(stroke), { background: await draw(stroke) }), 0);
  assertEquals(kit.countMarks(dashes, { within: { x: 0, y: 0, width: 60, height: 60 } }), 1);
  assertEquals(kit.countMarks(dashes, { minPixels: 1000 }), 0);
  assertAlmostEquals(kit.inkAmount(dashes), 2 * (30 * 9 + Math.PI * 4.5 ** 2), 50);
});

Deno.test("looking outside the picture, or at a promise, is an error and no pass", () => {
  assertThrows(() => kit.assertNoInk(blank, { x: 500, y: 5 }), InputError, "the picture is 120x60");
  assertThrows(() => kit.assertNoInk(blank, { x: NaN, y: 5 }), InputError);
  assertThrows(() => kit.assertNoInk(Promise.resolve(blank)), InputError, "await");
});

describe("under node:test", () => {
  it("has the same assertions", () => kit.assertMarkCount(dashes, 2));
});
