// The functions that `run` is given run in the page, where pages/blank.js defines the names that they use.
import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess, assertMatch } from "@std/assert";
import { assertColor, assertInk, assertMarkCount, assertNoInk, assertStrokeWidth, attachPen } from "nibhost/testing";
import { testWith } from "../support/mod.ts";
import { launchBrowser, newPage, scriptPage, serveSite } from "./support.ts";

const FAST = { speed: 2 };
const HARD = { pressure: 1 };

/** Each starts with a fresh host of 300 by 200 on a canvas in the page's corner. */
const CASES = {
  async "a pen's axes, barrel button and modifier keys reach the host"({ driver, run }) {
    const axes = { pressure: 0.75, tiltX: 30, tiltY: -20, rotation: 75, tangential: 0.25 };
    driver.pen({ modifiers: ["shift"] }).hover(10, 10).press().release().down(20.25, 50, axes).lineTo(30, 50).up();
    await driver.flush();
    const inputs = await run(() => seen);
    const { t: _, id: __, ...down } = inputs.find(({ phase }) => phase === "down");
    const rest = { kind: "pen", phase: "down", tool: "airbrush", end: "tip", buttons: 1, button: 0 };
    assertEquals(down, { x: 20.25, y: 50, ...axes, ...rest, modifiers: ["shift"] });
    const phases = inputs.map(({ phase }) => phase).join(" ");
    assertMatch(phases, /^enter move button button down( move)+ up$/);
  },

  async "a tail shows until the lift, and paint settles in real time, again after an undo"({ page, run }) {
    const shows = (x, y, green) =>
      page.waitForFunction(([x, y, green]) => canvas.getContext("2d").getImageData(x, y, 1, 1).data[1] === green, [
        x,
        y,
        green,
      ]);
    await run(async () => {
      const begin = () => ({ move() {}, tail: (out, { x, y }) => out.dab({ x, y, radius: 5 }) });
      const settle = (out) => {
        let y = 100;
        while (out.pick(200, y, 1).a > 0.5) y += 10;
        out.dab({ x: 200, y, radius: 4 });
        return y < 190;
      };
      await host.setBrush({ name: "a", kind: "brush", keys: ["a"], create: () => ({ interval: 10, begin, settle }) });
      for (const x of [20, 25, 30, 35, 40]) fire(x === 20 ? "down" : "move", x, 20, { buttons: 1, pressure: 0.6 });
    });
    await shows(40, 20, 0);
    await run(() => fire("up", 40, 20));
    await shows(40, 20, 255);
    await shows(200, 190, 0);
    await run(async () => {
      host.clear();
      host.pen().down(9, 9).up();
      await host.setBrush("pen");
      host.pen().down(9, 50).up();
      await host.settle();
      host.undo();
    });
    await page.waitForFunction(() => host.nextTimer === Infinity && isCurrent());
    await shows(200, 190, 0);
  },

  async "every coalesced event is painted, and no predicted one"({ driver, run }) {
    await run(() => {
      const at = (clientX, clientY) => new PointerEvent("pointermove", { clientX, clientY, pressure: 1 });
      const pressed = { buttons: 1, pressure: 1 };
      fire("down", 20, 20, pressed);
      fire("move", 100, 20, { ...pressed, coalescedEvents: [at(60, 90), at(100, 20)], predictedEvents: [at(200, 20)] });
      fire("up", 100, 20);
    });
    const image = await driver.grab();
    assertInk(image, { x: 60, y: 90 });
    for (const x of [60, 150]) assertNoInk(image, { x, y: 20 });
  },

  async "the moves that the browser merges within a frame all arrive"({ page, run }) {
    const session = await page.context().newCDPSession(page);
    const send = (type, x) =>
      session.send("Input.dispatchMouseEvent", { type, x, y: 50, pointerType: "pen", button: "left", force: 1 });
    await run(() => {
      globalThis.events = 0;
      canvas.onpointermove = () => events++;
    });
    const xs = Array.from({ length: 100 }, (_, i) => 21 + i);
    await Promise.all([send("mousePressed", 20), ...xs.map((x) => send("mouseMoved", x)), send("mouseReleased", 120)]);
    assertEquals(await run(() => seen.filter(({ phase }) => phase === "move").map(({ x }) => x)), xs);
    assertLess(await run(() => events), 100);
  },

  async "the eraser erases only while it touches, and a pen with its barrel held still draws"({ driver, run }) {
    await run(() => {
      const line = (y, fields) => ["down", "move"].forEach((type, i) => fire(type, 20 + i * 200, y, fields));
      line(50, { buttons: 2, pressure: 1 });
      fire("up", 220, 50);
      fire("down", 60, 30, { buttons: 32 });
      fire("move", 60, 70, { buttons: 32 });
      fire("move", 120, 70, { buttons: 32, pressure: 1 });
      fire("move", 120, 30, { buttons: 32, pressure: 1 });
      fire("move", 120, 30, { buttons: 32 });
      fire("up", 120, 30);
    });
    const image = await driver.grab();
    assertInk(image, { x: 60, y: 50 });
    assertNoInk(image, { x: 120, y: 50 });
    assertMarkCount(image, 2);
  },

  async "the mouse and two fingers draw, and the page does not scroll"({ driver, page, run }) {
    await run(() => document.body.append(Object.assign(document.createElement("p"), { style: "height: 3000px" })));
    driver.together(
      () => driver.touch(1, FAST).down(50, 180).lineTo(50, 20).up(),
      () => driver.touch(2, FAST).down(100, 180).lineTo(100, 20).up(),
    );
    await driver.flush();
    for (const [x, button] of [[150, "left"], [200, "right"]]) {
      await page.mouse.move(x, 180);
      await page.mouse.down({ button });
      await page.mouse.move(x, 20, { steps: 8 });
      await page.mouse.up({ button });
    }
    const image = await driver.grab();
    for (const x of [50, 100, 150]) assertInk(image, { x, y: 30 });
    assertMarkCount(image, 3);
    const opensMenu = () => canvas.dispatchEvent(new MouseEvent("contextmenu", { cancelable: true }));
    assertEquals([await run(() => scrollY), await run(opensMenu)], [0, false]);
  },

  async "a stroke can leave the canvas and come back, but cannot start outside it"({ driver, run }) {
    const pen = driver.pen(FAST).down(250, 50, HARD).lineTo(350, 50).lineTo(350, 100).lineTo(250, 100).up();
    pen.hover(350, 150).down(350, 150, HARD).lineTo(250, 150).up();
    const image = await driver.grab();
    for (const y of [50, 100]) assertInk(image, { x: 290, y });
    assertMarkCount(image, 2);
    assertEquals(await run(() => host.strokeCount), 1);
  },

  async "a cancel, a lost capture, a blur, a removal and a detach each end the stroke and keep it"({ driver, run }) {
    const interruptions = [
      () => fire("cancel", 0, 0, { pointerId }),
      () => canvas.releasePointerCapture(pointerId),
      () => dispatchEvent(new Event("blur")),
      () => canvas.remove(),
      () => view.detach(),
    ];
    for (const interrupt of interruptions) {
      await run(() => start().then(() => canvas.onpointerdown = (event) => globalThis.pointerId = event.pointerId));
      const pen = driver.pen(FAST).down(20, 50, HARD).lineTo(60, 50);
      await driver.flush();
      await run(interrupt);
      pen.lineTo(120, 50);
      await driver.flush();
      assertEquals(await run(() => seen.filter(({ phase }) => phase === "up").length), 1, `${interrupt}`);
      pen.up();
      await run(() => document.body.append(canvas));
      const image = await driver.grab();
      assertInk(image, { x: 55, y: 50 });
      assertMarkCount(image, 1);
      assertNoInk(image, { x: 90, y: 50 });
    }
  },

  async "a canceled touch is taken back"({ driver }) {
    const finger = driver.touch(1, FAST).down(20, 50).lineTo(100, 50);
    assertInk(await driver.grab());
    finger.cancel();
    assertNoInk(await driver.grab());
  },

  async "a palm leaves no ink before, during or between strokes, with or without repair"({ driver, run }) {
    for (const raw of [false, true]) {
      await run((raw) => start({ raw }), raw);
      const [palm, pen] = [driver.touch(1, FAST), driver.pen(FAST)];
      palm.down(200, 150).lineTo(240, 150);
      pen.down(20, 50, HARD).lineTo(60, 50);
      palm.lineTo(280, 150).up().down(200, 120).lineTo(240, 120);
      pen.lineTo(100, 50).up();
      palm.lineTo(280, 120).up();
      // The pen now hovers beside the canvas.
      pen.hover(400, 50);
      palm.down(200, 90).lineTo(240, 90).up();
      assertMarkCount(await driver.grab(), 1);

      driver.wait(600);
      palm.down(20, 150).lineTo(60, 150).up();
      assertMarkCount(await driver.grab(), 2);
      assertEquals(await run(() => [host.undo(), host.undo(), host.undo()]), [true, true, false]);
    }
  },

  async "a pen's arrival takes back a resting hand, and ends a long finger stroke"({ driver }) {
    driver.touch(1).down(200, 150).lineTo(205, 150);
    const finger = driver.touch(2, FAST).down(20, 50).lineTo(100, 50).wait(600);
    driver.pen().hover(150, 100);
    finger.lineTo(200, 50).up();
    driver.touch(1).down(205, 150).up();
    const image = await driver.grab();
    assertInk(image, { x: 60, y: 50 });
    for (const y of [50, 150]) assertNoInk(image, { x: 199, y });
  },

  async "what a program does shows with no other call"({ run }) {
    const actions = [
      () => void host.pen().down(20, 50).lineTo(280, 150).up(),
      () => host.undo(),
      () => host.redo(),
      () => host.setBackground("gold"),
      () => (host.setLayer("top"), void host.pen().down(20, 150).lineTo(280, 50).up()),
      () => host.setLayer("top", { opacity: 0.5 }),
      () => host.draw2d((context) => context.fillRect(10, 10, 20, 20)),
      () => host.clear(),
    ];
    const picture = () => twoFrames().then(() => [isCurrent(), canvas.toDataURL()]);
    let [, before] = await run(picture);
    for (const action of actions) {
      await run(action);
      const [matches, after] = await run(picture);
      assert(matches && after !== before, `${action}`);
      before = after;
    }
  },

  async "it repaints only what changed, once a frame, and asks for nothing while idle"({ run }) {
    const { idle, busy, pixels } = await run(async () => {
      await start({ width: 1000, height: 1000 });
      const [context, { requestAnimationFrame: request, setTimeout: later }] = [canvas.getContext("2d"), globalThis];
      const frames = async (count) => {
        while (count--) await new Promise((done) => request(done));
      };
      let [wakes, pixels] = [0, 0];
      context.putImageData = ({ width, height }) => pixels += width * height;
      globalThis.requestAnimationFrame = (callback) => (wakes++, request(callback));
      globalThis.setTimeout = (...args) => (wakes++, later(...args));
      for (let x = 20; x < 40; x++) await host.pen().down(x, 20).up();
      await frames(3);
      const busy = wakes;
      await frames(20);
      Object.assign(globalThis, { requestAnimationFrame: request, setTimeout: later });
      return { busy, idle: wakes - busy, pixels };
    });
    assertEquals([busy, idle], [1, 0]);
    assert(pixels > 0 && pixels <= 128 * 128, `${pixels} pixels`);
  },

  async "a hold fires in real time, and inputs keep their spacing, on a host that is hours ahead"(
    { driver, page, run },
  ) {
    await run(() => {
      host.wait(1e7);
      host.root.grabGesture("tap-and-hold", () => globalThis.heldFor ??= performance.now() - downAt, { duration: 200 });
      addEventListener("pointerdown", () => globalThis.downAt = performance.now(), { capture: true, once: true });
    });
    const pen = driver.pen({ rate: 100, speed: 1 }).down(50, 50);
    await driver.flush();
    assertGreater(await (await page.waitForFunction(() => globalThis.heldFor)).jsonValue(), 195);
    await run(() => host.wait(1e7));
    pen.lineTo(100, 50).up();
    await driver.flush();
    const times = await run(() => seen.filter(({ phase }) => phase === "move").map(({ t }) => t));
    assertGreater(times[0], 2e7);
    assertAlmostEquals(times.at(-1) - times[0], 40, 2);
  },

  async "a transparent background shows the page, also where paint was undone"({ driver, run }) {
    await run(() => start({ background: "transparent" }, `<canvas style="background: blue"></canvas>`));
    await run(() => host.setColor("rgb(255 0 0 / 0.5)"));
    driver.pen().down(50, 50, HARD).up();
    assertColor(await driver.grab(), { x: 50, y: 50 }, "#80007f");
    await run(() => host.undo());
    assertColor(await driver.grab(), { x: 50, y: 50 }, "blue");
  },

  async "it follows a canvas that is resized, scrolled or cleared, and a ratio that changes"({ driver, page, run }) {
    const session = await page.context().newCDPSession(page);
    await run(() => start({ scale: 2 }));
    driver.pen(FAST).down(20, 150, HARD).lineTo(60, 150).up();
    await driver.flush();
    // An app that sizes its canvas by its layout must not make it grow without end.
    await run(() => new ResizeObserver(() => canvas.width = canvas.clientWidth * 3).observe(canvas));
    assertEquals(await run(() => twoFrames().then(twoFrames).then(() => [canvas.clientWidth, isCurrent()])), [
      300,
      true,
    ]);

    const screen = { width: 800, height: 600, mobile: false };
    await session.send("Emulation.setDeviceMetricsOverride", { ...screen, deviceScaleFactor: 3 });
    await run(() => {
      Object.assign(canvas.style, { width: "600px", marginBottom: "1000px" });
      scrollTo(0, 100);
    });
    driver.pen(FAST).down(200, 100, HARD).lineTo(300, 100).up();
    await driver.flush();
    const last = await run(() => [devicePixelRatio, seen.at(-1).x, seen.at(-1).y]);
    await session.send("Emulation.setDeviceMetricsOverride", { ...screen, deviceScaleFactor: 1 });
    assertEquals(last, [3, 150, 100]);
    assertStrokeWidth(await driver.grab(), { x: 80, y: 200 }, 22, { tolerance: 1.5 });
  },

  async "one host can have two canvases, and a canvas can be attached again"({ driver, run }) {
    await run(async () => {
      await start({ scale: 2 }, `<canvas style="touch-action: pan-y"></canvas><canvas></canvas>`);
      globalThis.second = attachCanvas(host, canvas.nextSibling);
    });
    driver.pen(FAST).down(320, 50, HARD).lineTo(360, 50).up();
    assertMarkCount(await driver.grab(), 2);
    assertEquals(await run(() => (view.detach(), view.detach(), canvas.style.touchAction)), "pan-y");
    driver.pen().down(20, 100).up().down(320, 150).up();
    assertMarkCount(await driver.grab(), 3);
    await run(() => globalThis.view = attachCanvas(host, canvas));
    driver.pen().down(20, 100).up();
    assertMarkCount(await driver.grab(), 6);
    assertEquals(await run(() => (second.detach(), [canvas.clientWidth, canvas.clientHeight])), [300, 200]);
  },

  async "a host that is disposed of in mid-stroke leaves its picture and frees its canvas"({ driver, run }) {
    const pen = driver.pen(FAST).down(20, 50, HARD).lineTo(60, 50);
    await driver.flush();
    await run(() => (host.pen().down(9, 150), host.dispose()));
    pen.lineTo(100, 50).up();
    assertMarkCount(await driver.grab(), 1);
    await run(async () => globalThis.view = attachCanvas(globalThis.host = await createHost(), canvas));
    assertNoInk(await driver.grab());
  },

  async "each wrong call is refused with its cause"({ run }) {
    const messages = await run(async () => {
      const make = (prepare) => {
        const canvas = document.createElement("canvas");
        prepare(canvas);
        return canvas;
      };
      const disposed = await createHost();
      disposed.dispose();
      return [
        [host, null],
        [host, document.body],
        [host, "canvas"],
        [host, canvas],
        [host, make((canvas) => canvas.getContext("webgl") ?? canvas.getContext("bitmaprenderer"))],
        [host, make((canvas) => canvas.transferControlToOffscreen())],
        [disposed, make(() => {})],
        [canvas, host],
      ].map((args) => {
        try {
          attachCanvas(...args);
        } catch (error) {
          return `${error.name}: ${error.message}`;
        }
      });
    });
    [
      "is null",
      "not <body>",
      'not "canvas"',
      "already attached",
      "WebGL",
      "OffscreenCanvas",
      "disposed",
      "takes a host",
    ]
      .forEach((cause, i) => assertMatch(messages[i], new RegExp(`^InputError: attachCanvas.*${cause}`)));
  },
};

testWith("browser", "attachCanvas in Chromium", async (t) => {
  await using site = await serveSite(scriptPage("blank"));
  await using browser = await launchBrowser();
  const page = await newPage(browser, site.url, { viewport: { width: 640, height: 400 } });
  const run = (action, argument) => page.evaluate(action, argument);
  for (const [name, check] of Object.entries(CASES)) {
    await t.step(name, async () => {
      await page.reload();
      await run(() => start());
      await using driver = await attachPen(page, { onNotice() {}, quiet: 0 });
      await check({ driver, page, run });
      assertEquals(driver.errors, []);
    });
  }
});
