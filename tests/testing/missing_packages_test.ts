import { assertStringIncludes } from "@std/assert";
import { assertFailed, fixture, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { page, QTTABLET } from "./support.ts";

/** Runs drive with a PATH that has no programs. */
async function driveWithNothing(...args) {
  await using folder = await tempFolder({
    "tap.ts": `export default (app) => app.getByRole("menuitem", { name: "Tablet" }).tap();`,
  });
  return await nibhost(["drive", fixture("spiral.dat"), ...args], { cwd: folder.root, env: { PATH: folder.root } });
}

Deno.test("a missing umockdev, Firefox or ffmpeg is named with its apt line", async () => {
  assertFailed(await driveWithNothing("--app", "/bin/true", "--display=wacom"), 2, "sudo apt install umockdev");
  assertFailed(await driveWithNothing("--url", page("log"), "--browser=firefox"), 2, "sudo apt install firefox-esr");
  assertFailed(await driveWithNothing("--app", "/bin/true", "--video=run.mp4"), 2, "sudo apt install ffmpeg");
});

testWith(
  ["x11", "apps"],
  "without a bus a program still starts, and asking for a control gives the apt line",
  async () => {
    const { stderr } = await driveWithNothing("--app", QTTABLET, "--setup=tap.ts");
    assertStringIncludes(stderr, "sudo apt install at-spi2-core dbus-daemon");
  },
);
