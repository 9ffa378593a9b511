// Working a desktop program: its windows, keys and controls, and what it is started with.
import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { homedir } from "node:os";
import { InputError, readImage } from "nibhost";
import * as kit from "nibhost/testing";
import { fixture, nibhost, run, tempFolder, testWith } from "../support/mod.ts";
import { PROBE, reported } from "./gtk_probe.ts";
import { exists, QTTABLET, withShortTimeout } from "./support.ts";

const GTK = ["x11", "gtk"];
const QT = ["x11", "apps"];

testWith([...GTK, "accessibility"], "a dialog is opened by name, typed into and closed", async () => {
  await using app = await kit.launchApp(PROBE);
  await app.getByRole("button", { name: "Rename" }).tap();
  await app.useWindow(/layer$/);
  assertEquals((await app.windows()).map(({ title }) => title), ["Probe", "Rename layer"]);
  const field = await app.getByRole("textbox").bounds();
  assert(field.x >= 0 && field.x + field.width <= app.width && app.width < 400, "it counts from the dialog");

  await app.type("Sky & Sea 2!?");
  await app.press("Backspace");
  await app.getByRole("button", { name: "apply" }).tap();
  await app.press("Control+Z");
  await app.grab();
  assertEquals(reported(app, "renamed", "key"), [
    { what: "renamed", text: "Sky & Sea 2!" },
    { what: "key", name: "<Primary>z" },
  ]);
  assertEquals([app.width, app.height], [400, 300]);

  await assertRejects(async () => await app.press("Control+Entr"), InputError, "Enter");
  await assertRejects(async () => await app.press("Hyper+A"), InputError, "is not Shift");
  await assertRejects(() => app.getByRole("buton").tap(), InputError, "button");
});

testWith([...QT, "accessibility"], "a control that never shows is an error that lists those that do", async () => {
  await withShortTimeout(async (timeout) => {
    await using app = await kit.launchApp([QTTABLET], { timeout });
    const missing = app.getByRole("menuitem", { name: "Layers" });
    const { message } = await assertRejects(() => missing.tap(), kit.ProgramError, 'no menuitem named "Layers"');
    assertStringIncludes(message, '"Tablet"');
  });
});

Deno.test("a requirement that the display cannot meet names one that can", async () => {
  const launch = (options) => kit.launchApp("never-started", options);
  await assertRejects(() => launch({ require: ["tiltX"] }), InputError, 'cannot carry tiltX; use display: "wacom"');
  await assertRejects(() => launch({ require: ["tiltx"] }), InputError, "tiltX");
  await assertRejects(() => launch({ display: "mir" }), InputError, "x11, wacom, wayland");
  await assertRejects(() => launch({ video: "no/such/folder.gif" }), InputError, "create it first");
});

testWith(GTK, "the main window is taken, and not the splash screen before it", async () => {
  await using app = await kit.launchApp([...PROBE, "--splash"]);
  assertEquals([app.width, app.height], [400, 300]);
});

testWith(GTK, "a pen hovers away from a release, and to a far place before it presses there", async () => {
  await using app = await kit.launchApp(PROBE);
  app.pen().down(20, 20).up();
  app.pen().down(300, 200, { pressure: 1 }).up();
  await app.grab();
  const events = reported(app, "move", "down", "up");
  const departure = events[events.findIndex(({ what }) => what === "up") + 1];
  assert(departure.what === "move" && departure.x < 22, JSON.stringify(departure));
  const arrival = events.find(({ x }) => x > 200);
  assertEquals([arrival.what, arrival.pressure], ["move", 0]);
});

testWith(QT, "a program with GTK 2 loaded is told to use the Wacom display", async () => {
  // The driver goes by the name of the library, so any library under that name will do.
  await using folder = await tempFolder();
  const library = folder.path("libgdk-x11-2.0.so.0");
  await Deno.copyFile(`/usr/lib/${Deno.build.arch}-linux-gnu/libz.so.1`, library);
  const notices = [];
  await using _app = await kit.launchApp([QTTABLET], {
    env: { LD_PRELOAD: library },
    onNotice: (text) => notices.push(text),
  });
  assertStringIncludes(notices.join(), 'gets no pressure on the display "x11"; use the display "wacom"');
});

testWith(QT, "a program's home, data and cache are private, and go with it", async () => {
  const names = ["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_STATE_HOME", "TMPDIR"];
  const script = `for folder in ${names.map((name) => `$${name}`).join(" ")}; do echo "=$folder"; done; exec $0`;
  await using app = await kit.launchApp(["sh", "-c", script, QTTABLET]);
  const folders = app.output.match(/(?<=^=).*/gm);
  assertEquals(new Set(folders).size, names.length);
  for (const folder of folders) assert(!`${homedir()}/`.startsWith(`${folder}/`) && await exists(folder), folder);
  await app.close();
  for (const folder of folders) assertEquals(await exists(folder), false, folder);
});

testWith([...QT, "ffmpeg"], "drive takes --env, --setup, --video and a small --size", async () => {
  await using folder = await tempFolder({
    "setup.ts": `export default async (app) => {
      console.log(app.output.match(/greeting=.*/)[0]);
      app.pen().down(20, 280, { pressure: 1 }).lineTo(60, 280).up().wait(1000);
    };`,
  });
  const { code, stdout, stderr } = await nibhost([
    ...["drive", fixture("spiral.dat"), "--app", `sh -c 'echo greeting=$GREETING; exec ${QTTABLET}'`, "--fast"],
    ...["--env=GREETING=a=b c", "--setup=setup.ts", "--size=400x300", "--video=run.mp4", "--screenshot=end.png"],
  ], { cwd: folder.root });
  assertEquals([code, stdout, stderr], [0, "greeting=a=b c\n", ""]);
  const end = await readImage(folder.path("end.png"));
  kit.assertStrokeWidth(end, { x: 40, y: 280 }, 11);

  const film = folder.path("run.mp4");
  const [stream] = JSON.parse((await run("ffprobe", ["-of", "json", "-show_streams", film])).stdout).streams;
  assertEquals([stream.width, stream.height, stream.avg_frame_rate], [400, 300, "20/1"]);
  assert(stream.duration > 1, `${stream.duration} s`);
  await run("ffmpeg", ["-i", film, "-update", "1", folder.path("last.png")]);
  const shared = kit.overlap(await readImage(folder.path("last.png")), end);
  assert(shared > 0.7, `overlap ${shared}`);
});
