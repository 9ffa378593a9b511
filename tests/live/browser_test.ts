import { assert, assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { readImage, readTrace } from "nibhost";
import { chromium } from "playwright-core";
import { BrowserWindow } from "../../src/platform/browser/window.ts";
import { Child } from "../../src/environment/system/child.ts";
import { findProgram } from "../../src/environment/system/programs.ts";
import { MAIN, tempFolder, testWith } from "../support/mod.ts";
import { denoRun, eventually, exitOf, RED, stroke, WHITE } from "./helpers.ts";

const UPGRADE = {
  Connection: "Upgrade",
  Upgrade: "websocket",
  "Sec-WebSocket-Version": "13",
  "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
};

/** The status of a request with exactly these headers, which `fetch` would not allow. */
async function statusOf(url, path, headers = {}) {
  using connection = await Deno.connect({ hostname: url.hostname, port: Number(url.port) });
  const lines = Object.entries({ Host: url.host, ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
  await connection.write(new TextEncoder().encode(`GET ${path} HTTP/1.1\r\n${lines.join("")}\r\n`));
  const reply = new Uint8Array(4096);
  await connection.read(reply);
  return Number(new TextDecoder().decode(reply).split(" ")[1]);
}

Deno.test("the page's server is on loopback, and refuses a wrong token, Origin or Host", async () => {
  const window = new BrowserWindow({ width: 10, height: 10, exact: true });
  try {
    const url = new URL(window.url);
    const { search, origin } = url;
    assertMatch(window.url, /^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{32}$/);
    const cases = [
      [200, `/${search}`],
      [200, `/page.js${search}`, { Origin: origin }],
      [101, `/socket${search}`, { ...UPGRADE, Origin: origin }],
      [404, `/server.ts${search}`],
      [403, "/"],
      [403, `/?token=${"0".repeat(32)}`],
      [403, `/${search}`, { Origin: "http://example.test" }],
      [403, `/${search}`, { Host: `example.test:${url.port}` }],
      [403, "/socket?token=1", { ...UPGRADE, Origin: origin }],
      [403, `/socket${search}`, { ...UPGRADE, Origin: "null" }],
      [403, `/socket${search}`, UPGRADE],
    ];
    for (const [status, path, headers] of cases) assertEquals(await statusOf(url, path, headers), status, path);
  } finally {
    await window.close();
  }
});

Deno.test("nonsense from a page is passed over, and a page that goes lifts its pen", async () => {
  const window = new BrowserWindow({ width: 10, height: 10, exact: true });
  const phases = [];
  window.listen({ input: (inputs) => phases.push(...inputs.map(({ phase }) => phase)), exposed() {}, closing() {} });
  const { host, search, origin } = new URL(window.url);
  const socket = new WebSocket(`ws://${host}/socket${search}`, { headers: { Origin: origin } });
  await new Promise((resolve) => socket.onmessage = resolve);
  const state = { width: 1e9, height: 1, scale: 1, visible: true };
  for (const text of ["{", "null", JSON.stringify({ state, inputs: [7, { kind: "pen" }] })]) socket.send(text);
  socket.send(JSON.stringify({ inputs: stroke([0, 0], [5, 5]).slice(0, 3) }));
  socket.close();
  await eventually(() => assertEquals(phases, ["down", "move", "move", "up"]));
  assertEquals(window.state.width, 10);
  await window.close();
});

testWith(["browser", "fonts"], "Chromium draws with pressure and tilt, and shows the whole painter", async () => {
  await using folder = await tempFolder();
  const flags = ["--size", "600x560", "--map", "saturation=tilt-x", "--record", "pen.jsonl", "-o", "out.png"];
  const { args, env, cwd } = denoRun(folder, MAIN, ["live", ...flags]);
  const options = { args, cwd, env: { ...env, DISPLAY: "" }, stdout: "piped", stderr: "piped" };
  await using process = new Deno.Command(Deno.execPath(), options).spawn();
  const child = new Child(process);
  await Promise.race([child.wrote(/token=\w+\n/), child.ended]);

  await using browser = await chromium.launch({ executablePath: findProgram("chromium") });
  const page = await browser.newPage({ viewport: { width: 920, height: 666 }, deviceScaleFactor: 2 });
  await page.goto(/http:\S+/.exec(child.output)[0]);
  const pixel = (x, y) =>
    page.evaluate(
      ([x, y]) => [...document.querySelector("canvas").getContext("2d").getImageData(x * 2, y * 2, 1, 1).data],
      [x, y],
    );
  const shows = (x, y, color) => eventually(async () => assertEquals(await pixel(x, y), color));
  await shows(300, 300, WHITE);
  await shows(500, 15, [35, 36, 41, 255]);

  const session = await page.context().newCDPSession(page);
  const draw = (y, force, tiltX) =>
    Promise.all(
      stroke([100.25, y], [500.25, y], {}, 40).map(({ phase, x }) => {
        const type = { down: "mousePressed", move: "mouseMoved", up: "mouseReleased" }[phase];
        const pen = { pointerType: "pen", button: "left", buttons: Number(phase !== "up"), force, tiltX, tiltY: -20 };
        return session.send("Input.dispatchMouseEvent", { type, x, y, ...pen });
      }),
    );
  await draw(200, 1, 60);
  await draw(300, 0.3, 0);
  await draw(400, 1, 60);
  await shows(300, 400, RED);
  await page.keyboard.press("Control+z");
  await shows(300, 400, WHITE);
  assertMatch(await page.evaluate(() => document.querySelector("canvas").style.cursor), /image-set/);

  await page.mouse.move(100, 450);
  await page.mouse.down();
  await page.mouse.move(500, 450);
  await page.mouse.up();
  await eventually(async () => (await pixel(300, 450))[1] < 200);
  // A touch is ignored for a moment after the pen has lifted.
  await page.waitForTimeout(400);
  for (
    const [type, ...touchPoints] of [["touchStart", { x: 100, y: 500 }], ["touchMove", { x: 500, y: 500 }], [
      "touchEnd",
    ]]
  ) {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  for (const axes of [{ twist: 75 }, { tangentialPressure: -0.5 }]) {
    await session.send("Input.dispatchMouseEvent", { type: "mouseMoved", x: 50, y: 550, pointerType: "pen", ...axes });
  }
  // A page that comes back is sent all of the picture.
  await page.reload();
  await shows(300, 203, RED);

  process.kill("SIGTERM");
  assertEquals(await exitOf(child), 0, child.output);
  await page.getByText("has closed, or").waitFor();
  const image = await readImage(folder.path("out.png"));
  assertEquals([147, 244, 247].map((y) => image.pixel(276, y)), [RED, [255, 128, 128, 255], WHITE]);
  const { inputs } = await readTrace(folder.path("pen.jsonl"));
  assertEquals(inputs.filter(({ kind }) => kind === "touch").map(({ phase }) => phase), ["down", "move", "up"]);
  assertEquals(inputs.find(({ tool }) => tool === "art-pen").rotation, 75);
  assertEquals(inputs.find(({ tool }) => tool === "airbrush").tangential, -0.5);
  const moves = inputs.filter(({ phase, y }) => phase === "move" && y === 244);
  // The browser merges moves that come within one frame, and each must still arrive.
  assert(moves.length >= 40, `${moves.length} moves`);
  assertAlmostEquals(moves.at(-1).pressure, 0.3, 1e-3);
  assertEquals([moves.at(-1).x, moves.at(-1).tiltY], [476.25, -20]);
});

testWith("browser", "after a crash, the page says how to recover the drawing", async () => {
  await using folder = await tempFolder();
  const { args, ...options } = denoRun(folder, MAIN, ["live", "--window", "browser", "--bare", "--size", "60x40"]);
  await using process = new Deno.Command(Deno.execPath(), { ...options, args, stdout: "piped", stderr: "piped" })
    .spawn();
  const child = new Child(process);
  await Promise.race([child.wrote(/token=\w+\n/), child.ended]);
  await using browser = await chromium.launch({ executablePath: findProgram("chromium") });
  const page = await browser.newPage();
  await page.goto(/http:\S+/.exec(child.output)[0]);
  await eventually(() => page.evaluate(() => document.querySelector("canvas").width === 60));
  process.kill("SIGKILL");
  await child.ended;
  await page.getByText("nibhost live --recover").waitFor();
});
