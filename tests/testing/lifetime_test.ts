import { assertArrayIncludes, assertEquals, assertNotEquals } from "@std/assert";
import { dirname } from "@std/path";
import { assertAlike, assertInk, launchApp, spiral } from "nibhost/testing";
import { ProcessScope } from "../../src/environment/system/process_scope.ts";
import { activityOf } from "../../src/environment/system/processes.ts";
import { CONFIG, MAIN, tempFolder, testWith } from "../support/mod.ts";
import { eventually, exists, page, processesNaming, QTTABLET } from "./support.ts";

const APPS = ["x11", "apps"];
const DISPLAYS = { x11: [...APPS, "accessibility"], wacom: [...APPS, "accessibility", "wacom"] };
const RUNS = Deno.env.get("NIBHOST_LONG") ? 20 : 2;

/** The names of the living processes that have some text among their arguments or variables. */
function processesUsing(text) {
  return [...Deno.readDirSync("/proc")].filter(({ name }) => /^\d+$/.test(name)).flatMap(({ name }) => {
    const read = (file) => Deno.readTextFileSync(`/proc/${name}/${file}`);
    try {
      return read("cmdline").includes(text) || read("environ").includes(text) ? [read("comm").trim()] : [];
    } catch {
      return [];
    }
  });
}

/** One run, after which nothing of it may be left. */
async function drawInQt(name) {
  const command = ["sh", "-c", `echo $DISPLAY $XAUTHORITY; exec ${QTTABLET} $XAUTHORITY`];
  await using app = await launchApp(command, { display: name, pace: "fast", timeout: 120_000 });
  await app.play(spiral({ x: 250, y: 250 }, 200, { pressure: [0.1, 1], speed: 4 }));
  await app.getByRole("menubar").bounds();
  const image = await app.grab();
  const [display, authority] = app.output.split(/\s/);
  const folder = dirname(authority);
  // Another run may take the display's number as soon as it is free, so the socket is known by more than its name.
  const socket = () => Deno.stat(socketOf(display)).then(({ ino, mtime }) => `${ino} ${+mtime}`, () => "none");
  const own = await socket();
  const files = async () => [await exists(folder), own !== "none" && own === await socket()];
  assertArrayIncludes(processesUsing(folder), ["qttablet", "Xorg", "dbus-daemon", "at-spi2-registr"]);
  assertEquals(await files(), [true, true]);
  await app.close();
  assertEquals([processesUsing(folder), await files()], [[], [false, false]]);
  return image;
}

function socketOf(display) {
  return `/tmp/.X11-unix/X${display.slice(1)}`;
}

for (const [display, needs] of Object.entries(DISPLAYS)) {
  testWith(needs, `on ${display}, runs in a row and two at once give the same picture and leave nothing`, async () => {
    const draw = () => drawInQt(display);
    const first = await draw();
    assertInk(first, { x: 450, y: 250 });
    for (let run = 1; run < RUNS; run++) assertAlike(await draw(), first, { tolerance: 0 });
    for (const image of await Promise.all([draw(), draw()])) assertAlike(image, first, { tolerance: 0 });
  });
}

Deno.test("when a scope has closed, the programs that its programs started have ended too", async () => {
  const scope = new ProcessScope();
  // This dd ignores the first signal, and after the second it has much memory to give back.
  const holder =
    "dd if=/dev/zero bs=600M count=1 2>/dev/null | { head -c1 >/dev/null; echo up; exec sleep 600 >/dev/null; }";
  const child = await scope.spawn("sh", ["-c", `(trap "" TERM; ${holder}) & wait`]);
  await child.wrote(/up/);
  assertNotEquals(activityOf(child.pid), "gone");
  await scope.close();
  assertEquals(activityOf(child.pid), "gone");
});

const ENDLESS = [
  { nibhost: "trace", version: 1, width: 500, height: 500 },
  { t: 0, kind: "pen", phase: "down", x: 50, y: 50 },
  { t: 600_000, kind: "pen", phase: "up", x: 50, y: 50 },
].map((line) => `${JSON.stringify(line)}\n`).join("");

/** Starts Deno with a temporary folder of its own, ends it once a process has shown, and waits until all is gone. */
async function assertLeavesNothing({ args, script = "", shows, signal }) {
  await using files = await tempFolder({ "endless.jsonl": ENDLESS, "script.ts": script });
  await using temporary = await tempFolder();
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--config", CONFIG, ...args.map((arg) => arg.replace("MARK", temporary.root))],
    cwd: files.root,
    env: { TMPDIR: temporary.root },
    stdin: "piped",
    stderr: "null",
  }).spawn();
  const running = () => processesNaming(temporary.root);
  await eventually(
    `${shows} runs`,
    () => running().some((words) => words[0] !== Deno.execPath() && words.join(" ").includes(shows)),
  );
  const display = running().flat().find((word) => /^:\d+$/.test(word));
  if (signal) child.kill(signal);
  await child.stdin.close();
  const { code } = await child.status;
  assertNotEquals(code, 0);
  await eventually("its processes have gone", () => !processesUsing(temporary.root).length);
  assertEquals(temporary.names(), []);
  if (display) assertEquals(await exists(socketOf(display)), false);
  return code;
}

for (const [signal, code] of [["SIGINT", 130], ["SIGTERM", 143], ["SIGKILL", 137]]) {
  testWith(APPS, `drive leaves nothing of a program after ${signal}`, async () => {
    const args = [MAIN, "drive", "endless.jsonl", "--app", `${QTTABLET} MARK`];
    assertEquals(await assertLeavesNothing({ args, shows: QTTABLET, signal }), code);
  });
}

testWith(DISPLAYS.wacom, "drive leaves nothing of the Wacom display after SIGKILL", async () => {
  const args = [MAIN, "drive", "endless.jsonl", "--display=wacom", "--app", `${QTTABLET} MARK`];
  await assertLeavesNothing({ args, shows: QTTABLET, signal: "SIGKILL" });
});

for (const [signal, shows] of [["SIGINT", "--type=zygote"], ["SIGKILL", "--type=renderer"]]) {
  testWith("browser", `drive leaves nothing of a browser after ${signal}`, async () => {
    await assertLeavesNothing({ args: [MAIN, "drive", "endless.jsonl", "--url", page("careful")], shows, signal });
  });
}

testWith(APPS, "a script that throws with its driver open leaves nothing", async () => {
  const script = `import { launchApp } from "nibhost/testing";
    await launchApp(["${QTTABLET}", Deno.args[0]]);
    await Deno.stdin.read(new Uint8Array(1));
    throw new Error("forgotten");`;
  await assertLeavesNothing({ args: ["script.ts", "MARK"], script, shows: QTTABLET });
});
