// What each test runner is asked to do with the test kit. The runners' own files only register these.
import { createHost } from "nibhost";
import * as kit from "nibhost/testing";
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";

export async function assertions() {
  const host = await createHost({ width: 120, height: 40 });
  host.pen().down(10, 20).lineTo(40, 20).up();
  const image = await host.grab();
  host.dispose();
  kit.assertInk(image, { x: 25, y: 20 });
  kit.assertMarkCount(image, 1);
  assert.throws(() => kit.assertNoInk(image, { x: 25, y: 20 }), (error) => {
    const pictures = Object.values(error.pictures);
    assert(error instanceof kit.AssertionError && pictures.length > 0 && pictures.every(existsSync));
    assert.match(basename(pictures[0]), /^cases-js-\d+-/);
    return true;
  });

  const stored = `stored/${process.pid}.png`;
  await assert.rejects(kit.assertPicture(image, stored), /NIBHOST_UPDATE=1/);
  await kit.assertPicture(image, stored, { update: true });
  await kit.assertPicture(image, stored);
}

async function draw(driver) {
  try {
    const background = await driver.grab();
    driver.pen().down(50, 100, { pressure: 0.8 }).lineTo(150, 100).up();
    const image = await driver.grab();
    kit.assertInk(image, { x: 100, y: 100, radius: 2 }, { background });
    kit.assertNoInk(image, { x: 100, y: 160, radius: 10 }, { background });
  } finally {
    await driver.close();
  }
}

const OPTIONS = { pace: "fast", timeout: 120_000 };

/** Attaches a pen to a page of the runner's; or to a page of a browser that `openPage` starts. */
export async function pen(page) {
  const opened = page ? undefined : await kit.openPage("careful.html", OPTIONS);
  try {
    await draw(await kit.attachPen(page ?? opened.page, OPTIONS));
  } finally {
    await opened?.close();
  }
}

export async function app() {
  await draw(await kit.launchApp([process.env.APP, process.env.TMPDIR], OPTIONS));
}
