import { assertEquals, assertLess } from "@std/assert";
import { assertInk, assertNoInk, attachPen, crop, launchApp } from "nibhost/testing";
import { coverage, tempFolder, testWith } from "../support/mod.ts";
import { eventually } from "../testing/support.ts";
import { launchBrowser, newPage, scriptPage, serveSite } from "./support.ts";

/** Where the pen taps in each cell. It is away from the middle, which most mistakes would leave in place. */
const TAP = { x: 62, y: 43 };

/** Taps each canvas of the page of layouts, and checks that its ink shows under the pen and that its size held. */
async function assertLayouts(driver, layouts) {
  const cells = layouts.map((_, i) => ({ x: i % 4 * 200, y: Math.floor(i / 4) * 150, width: 200, height: 150 }));
  const pen = driver.pen();
  for (const { x, y } of cells) {
    pen.hover(x + TAP.x, y + TAP.y).down(x + TAP.x, y + TAP.y, { pressure: 0.8 }).wait(60).up();
  }
  await driver.flush();
  const inks = await eventually("each canvas has ink", async () => {
    const image = await driver.grab();
    const inks = cells.map((cell) => coverage(crop(image, cell)));
    return inks.every((ink) => ink.some((value) => value > 0.9)) && inks;
  });
  layouts.forEach(({ html, before, after }, i) => {
    // A canvas that was given no size at all takes the host's.
    assertEquals(after, i ? before : [160, 120], html);
    const mean = (of) => inks[i].reduce((sum, ink, at) => sum + ink * of(at), 0) / inks[i].reduce((a, b) => a + b);
    const [x, y] = [mean((at) => at % 200 + 0.5), mean((at) => Math.floor(at / 200) + 0.5)];
    assertLess(Math.hypot(x - TAP.x, y - TAP.y), 1, `${html} has its ink at (${x}, ${y})`);
  });
}

testWith("browser", "in Chromium, ink lands under the pen however CSS lays out the canvas", async () => {
  await using site = await serveSite(scriptPage("layouts"));
  await using browser = await launchBrowser();
  await using driver = await attachPen(await newPage(browser, site.url, { deviceScaleFactor: 1.5 }));
  await assertLayouts(driver, await eventually("the page is ready", () => site.posted[0]));
});

/** Preferences that skip the first-run pages, and send whatever Firefox would fetch by itself to the test's server. */
function firefoxPreferences(url) {
  const { hostname, port } = new URL(url);
  return Object.entries({
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.dns.disabled": true,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "browser.aboutwelcome.enabled": false,
    "browser.preonboarding.enabled": false,
    "browser.startup.homepage_override.mstone": "ignore",
    "datareporting.policy.dataSubmissionEnabled": false,
    "termsofuse.bypassNotification": true,
  }).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`).join("");
}

testWith(
  ["firefox", "x11"],
  "so it does in Firefox, where an X11 pen also presses, erases and rests a palm",
  async () => {
    await using site = await serveSite(scriptPage("layouts"));
    await using profile = await tempFolder({ "user.js": firefoxPreferences(site.url) });
    await using driver = await launchApp(
      ["firefox-esr", "--no-remote", "--profile", profile.root, "--kiosk", site.url],
      {
        env: { MOZ_USE_XINPUT2: "1", HOME: profile.root },
        size: { width: 800, height: 600 },
        timeout: 120_000,
      },
    );
    await assertLayouts(driver, await eventually("the page is ready", () => site.posted[0]));

    const pen = driver.pen().hover(10, 90).down(10, 90, { pressure: 0.1 }).lineTo(80, 90, { pressure: 1 });
    driver.touch(1).down(120, 20).lineTo(150, 20).up();
    pen.lineTo(150, 90).up().leave();
    driver.pen({ end: "eraser" }).hover(110, 70).down(110, 70, { pressure: 1 }).lineTo(110, 110).up();
    await eventually("the eraser has cut the line", async () => {
      const image = await driver.grab();
      return image.pixel(130, 90)[1] === 0 && image.pixel(110, 90)[1] === 255;
    });
    const image = await driver.grab();
    assertNoInk(image, { x: 14, y: 94 });
    assertInk(image, { x: 90, y: 94 });
    assertNoInk(image, { x: 135, y: 20 });
  },
);
