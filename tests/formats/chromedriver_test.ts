// The real ChromeDriver plays the WebDriver files that nibhost writes, into a page on the loopback address.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { createRandom, readTrace } from "nibhost";
import { CORPUS, testWith } from "../support/mod.ts";
import { brief, read, write } from "./helpers.ts";
import { LOG_SAMPLES } from "./log_samples.ts";
import { SAMPLES } from "./samples.ts";
import "signature_pad";

const AREA = { width: 400, height: 300 };

const PAGE = `<!doctype html><body style="margin: 0; height: 100vh; touch-action: none" oncontextmenu="return false">
<canvas width="400" height="300"></canvas>
<script type="module">
  import SignaturePad from "/signature_pad.js";
  window.pad = new SignaturePad(document.querySelector("canvas"), { penColor: "teal", throttle: 0, minDistance: 0 });
  window.seen = [];
  for (const name of ["pointerdown", "pointermove", "pointerup", "wheel", "keydown"]) {
    addEventListener(name, ({ type, pointerType, clientX, clientY, pressure, tiltX, twist, buttons, deltaY, key }) =>
      seen.push({ type, pointerType, x: clientX, y: clientY, pressure, tiltX, twist, buttons, deltaY, key }), true);
  }
</script>`;

const BROWSER_FLAGS = [
  ..."--headless --no-sandbox --disable-gpu --disable-frame-rate-limit --window-size=1800,1600".split(" "),
  ..."--disable-background-networking --disable-component-update".split(" "),
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Starts ChromeDriver and a browser. `play` sends a trace's file as it is, and gives the events that the page got. */
async function startBrowser() {
  await using stack = new AsyncDisposableStack();
  const library = await Deno.readFile(new URL(import.meta.resolve("signature_pad")));
  const server = stack.use(Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const [body, type] = url.endsWith(".js") ? [library, "text/javascript"] : [PAGE, "text/html"];
    return new Response(body, { headers: { "content-type": type } });
  }));
  const driver = stack.use(
    new Deno.Command("chromedriver", { args: ["--port=0"], stdout: "piped", stderr: "null" }).spawn(),
  );
  const output = driver.stdout.getReader();
  stack.defer(() => output.cancel());
  let said = "", port;
  while (!(port = /successfully on port (\d+)/.exec(said)?.[1])) {
    const { value } = await output.read();
    assert(value, `ChromeDriver stopped: ${said}`);
    said += new TextDecoder().decode(value);
  }

  const call = async (method, path, body) => {
    const text = typeof body === "object" ? JSON.stringify(body) : body;
    const response = await fetch(`http://127.0.0.1:${port}/session${path}`, { method, body: text });
    const { value } = await response.json();
    assert(response.ok, `ChromeDriver refused ${path}: ${value?.message}`);
    return value;
  };
  const capabilities = { alwaysMatch: { "goog:chromeOptions": { args: BROWSER_FLAGS } } };
  const session = `/${(await call("POST", "", { capabilities })).sessionId}`;
  stack.defer(() => call("DELETE", session));
  const evaluate = (expression) =>
    call("POST", `${session}/execute/async`, {
      script: `requestAnimationFrame(() => requestAnimationFrame(() => arguments[0](${expression})))`,
      args: [],
    });
  await call("POST", `${session}/url`, { url: `http://127.0.0.1:${server.addr.port}/` });

  async function play(trace) {
    await call("DELETE", `${session}/actions`);
    await evaluate("(seen.length = 0, pad.clear())");
    const { text, warnings } = await write("webdriver", trace);
    await call("POST", `${session}/actions`, text);
    const events = await evaluate("seen");
    return { warnings, events, of: (type) => ({ inputs: events.filter((event) => event.type === type) }) };
  }
  return Object.assign(stack.move(), { play, evaluate });
}

/** Inputs 8 ms apart, each with the fields in `shared`. */
function traceOf(shared, ...inputs) {
  return {
    ...AREA,
    inputs: inputs.map(([phase, x, y, more], index) => ({ t: 8 * index, phase, x, y, ...shared, ...more })),
  };
}

/** Asserts that the page got a `pointerdown` at the start of each of a trace's strokes. */
async function assertStrokesArrive(browser, trace, name) {
  const downs = trace.inputs.filter(({ kind, phase }) => phase === "down" && (kind === "pen" || kind === "touch"));
  const { events } = await browser.play(trace);
  for (const { kind, x, y } of downs) {
    // A browser reports a contact that comes while a button is held as a move.
    const isAtStart = (event) =>
      event.pointerType === kind && event.buttons & 1 && Math.hypot(event.x - x, event.y - y) < 1.5;
    assert(events.some(isAtStart), `${name}: nothing came down at (${x}, ${y})`);
  }
}

testWith("chromedriver", "ChromeDriver plays what nibhost writes", async (t) => {
  await using browser = await startBrowser();
  const stroke = [["down", 10, 20], ["move", 60, 40], ["move", 110, 20], ["up", 110, 20, { pressure: 0 }]];

  await t.step("a pen's stroke arrives with its axes, and signature_pad's data of it is read again", async () => {
    const { of, warnings } = await browser.play(
      traceOf({ kind: "pen", pressure: 0.25, tiltX: 30.4, rotation: 450 }, ...stroke),
    );
    assertEquals([...brief(of("pointerdown"), "pointerType", "x", "y", "pressure", "tiltX", "twist"), warnings], [
      "pen 10 20 0.25 30 90",
      "",
    ]);
    const copy = await read("a.json", await browser.evaluate("JSON.stringify(pad.toData())"));
    assertEquals(
      brief(copy, "phase", "x", "y", "pressure").join(),
      "down 10 20 0.25,move 60 40 0.25,move 110 20 0.25,up 110 20 0",
    );
    assertEquals([copy.format, copy.inputs[0].style.color], ["signature-pad", "teal"]);
  });

  await t.step("an eraser's stroke arrives as the tip's, with a warning", async () => {
    const { of, warnings } = await browser.play(traceOf({ kind: "pen", end: "eraser", pressure: 0.5 }, ...stroke));
    assertEquals([brief(of("pointerdown"), "x", "buttons"), brief(of("pointerup"), "x")], [["10 1"], ["110"]]);
    assertStringIncludes(warnings, "an eraser becomes a tip");
  });

  await t.step("what a driver refuses is changed or dropped, with a warning", async () => {
    const outside = await browser.play(
      traceOf({ kind: "mouse" }, ["down", -5, 30], ["down", 9, 9, { button: 7 }], ["up", 9, 9]),
    );
    assertEquals(brief(outside.of("pointerdown"), "x", "y"), ["0 30"]);
    for (const part of ["moved to its edge", "buttons 0 to 4"]) assertStringIncludes(outside.warnings, part);

    const fingers = (phase) => Array.from({ length: 18 }, (_, id) => [phase, 10 + 20 * id, 50, { id, t: 0 }]);
    const crowd = await browser.play(traceOf({ kind: "touch" }, ...fingers("down"), ...fingers("up")));
    assertEquals([crowd.of("pointerdown").inputs.length, crowd.of("pointerup").inputs.length], [16, 16]);
    assertStringIncludes(crowd.warnings, "16 fingers");
  });

  await t.step("keys and a wheel arrive", async () => {
    const keys = ["a", "Escape", "\ud800"].map((key) => ["down", 0, 0, { kind: "key", key }]);
    const { of } = await browser.play(traceOf({}, ...keys, ["move", 5.5, 5.5, { kind: "wheel", dx: 0, dy: 40.4 }]));
    assertEquals([brief(of("keydown"), "key"), brief(of("wheel"), "deltaY")], [["a", "Escape", "Unidentified"], [
      "40",
    ]]);
  });

  await t.step("the strokes of every format's sample arrive", async () => {
    for (const [name, text] of Object.entries({ ...SAMPLES, ...LOG_SAMPLES })) {
      await assertStrokesArrive(browser, withoutWaits(await read(name, text)), name);
    }
  });

  await t.step("inputs in any order, with any values, are played to the end", async () => {
    const phases = {
      pen: ["enter", "down", "move", "button", "up", "leave"],
      touch: ["down", "move", "up", "cancel"],
      mouse: ["down", "move", "up"],
    };
    const random = createRandom(11);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const inputs = Array.from({ length: 120 }, (_, index) => {
      const kind = pick(Object.keys(phases));
      const [x, y, pressure, tiltX, rotation, tangential] = [400, 300, 2, 200, 900, 3].map((range) =>
        (random() - 0.2) * range
      );
      const button = pick([0, 1, 2, 5, -1, 0.5]);
      const more = { id: pick([1, 2, 3]), end: pick(["tip", "eraser"]), button, buttons: pick([0, 2, 6, 32]) };
      return {
        t: index + pick([0, -3]),
        kind,
        phase: pick(phases[kind]),
        x,
        y,
        pressure,
        tiltX,
        rotation,
        tangential,
        ...more,
      };
    });
    const { of } = await browser.play({
      ...AREA,
      inputs: [...inputs, { t: 130, kind: "key", phase: "down", key: "z" }],
    });
    assertEquals(brief(of("keydown"), "key"), ["z"]);
  });
});

testWith(["chromedriver", "corpus"], "ChromeDriver plays real recordings of a pen, an eraser and fingers", async () => {
  await using browser = await startBrowser();
  for (const path of ["evemu/cintiq-12wx-pen-eraser.evemu", "evemu/dell-canvas-touch.evemu", "xopp/strokes.xopp"]) {
    const trace = await readTrace(join(CORPUS, path), { warn() {} });
    // The driver takes a frame for each action, so most moves are left out. Pages below the first are too.
    const inputs = trace.inputs.filter(({ phase, y = 0 }, index) => (phase !== "move" || index % 40 === 0) && y < 1400);
    await assertStrokesArrive(browser, withoutWaits({ ...trace, inputs }), path);
  }
});

function withoutWaits(trace) {
  return { ...trace, inputs: trace.inputs.map((input, t) => ({ ...input, t })) };
}
