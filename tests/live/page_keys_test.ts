// Keys, the clipboard and full screen in the window that opens in a browser.
import { assertEquals } from "@std/assert";
import { chromium } from "playwright-core";
import { findProgram } from "../../src/environment/system/programs.ts";
import { Actions } from "../../src/live/actions.ts";
import { BrowserWindow } from "../../src/platform/browser/window.ts";
import { testWith } from "../support/mod.ts";
import { eventually } from "./helpers.ts";

const [ALT, CTRL, META, SHIFT] = [1, 2, 4, 8];

testWith("browser", "the page's keys", async (t) => {
  const window = new BrowserWindow({ width: 200, height: 200, exact: false });
  await using _window = { [Symbol.asyncDispose]: () => window.close() };
  let [inputs, pasted, focusLosses] = [[], undefined, 0];
  window.listen({
    input(batch) {
      inputs.push(...batch);
      for (const { key, latinKey = key } of batch.filter(({ phase }) => phase === "down")) {
        if (latinKey === "v") pasted = window.readClipboard();
        if (key === "F11") window.setFullScreen(!window.state.fullScreen);
      }
    },
    exposed() {},
    closing() {},
    focusLost: () => focusLosses++,
  });
  await using browser = await chromium.launch({ executablePath: findProgram("chromium") });
  const page = await browser.newPage();
  await page.goto(window.url);
  await eventually(() => window.state.visible);
  const session = await page.context().newCDPSession(page);
  const press = async (key, code, modifiers = 0, more = {}) => {
    for (const type of ["keyDown", "keyUp"]) {
      await session.send("Input.dispatchKeyEvent", { type, key, code, modifiers, ...more });
    }
  };
  /** The presses that something causes. */
  async function pressesOf(act) {
    inputs = [];
    await act();
    await press("F9", "F9");
    await eventually(() => inputs.some(({ key, phase }) => key === "F9" && phase === "up"));
    return inputs.filter(({ kind, key, phase }) => kind === "key" && phase === "down" && key !== "F9");
  }

  await t.step("shortcuts work under a Russian layout, and with Option on a German Mac", async () => {
    const actions = new Actions(() => {}, () => {});
    for (const shortcut of ["Ctrl+Z", "Ctrl+Shift+Z", "[", "R", "Alt+Z", "Alt+N", "0"]) {
      actions.add({ id: shortcut, label: shortcut, shortcut, run() {} });
    }
    const cases = [
      ["Ctrl+Z", "я", "KeyZ", CTRL],
      ["Ctrl+Shift+Z", "Я", "KeyZ", META | SHIFT],
      ["[", "х", "BracketLeft"],
      ["R", "к", "KeyR"],
      ["0", "é", "Digit0"],
      ["[", "[", "Digit5", ALT],
      ["Alt+Z", "Ω", "KeyY", ALT, { windowsVirtualKeyCode: 90 }],
      ["Alt+N", "Dead", "KeyN", ALT],
      // The German Y, the French à of the Bépo layout, and Option+R are no shortcuts.
      [undefined, "y", "KeyZ", CTRL],
      [undefined, "à", "KeyZ", CTRL],
      [undefined, "®", "KeyR", ALT],
    ];
    const presses = await pressesOf(async () => {
      for (const [, ...key] of cases) await press(...key);
    });
    assertEquals(presses.map((input) => actions.forKey(input)?.id), cases.map(([id]) => id));
  });

  await t.step("dead keys and input methods type their text once, also after a click", async () => {
    await page.mouse.click(50, 50);
    const presses = await pressesOf(async () => {
      await press("ř", "Digit5", 0, { text: "ř" });
      await press("Dead", "Equal");
      for (const [draft, text] of [["´", "é"], ["にほ", "日本"]]) {
        await session.send("Input.imeSetComposition", { text: draft, selectionStart: 1, selectionEnd: 1 });
        await press("e", "KeyE", 0, { windowsVirtualKeyCode: 229 });
        await session.send("Input.insertText", { text });
      }
    });
    assertEquals(presses.map(({ key }) => key), ["ř", "Dead", "é", "日", "本"]);
  });

  await t.step("the AltGr of Windows types, and is not Ctrl", async () => {
    const init = { key: "@", code: "KeyQ", ctrlKey: true, altKey: true, modifierAltGraph: true };
    const [input] = await pressesOf(() =>
      page.evaluate((init) => dispatchEvent(new KeyboardEvent("keydown", init)), init)
    );
    assertEquals([input.key, input.latinKey, input.modifiers], ["@", undefined, []]);
  });

  await t.step("a paste is known before its shortcut comes, and a copy reaches the system", async () => {
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.evaluate(() => navigator.clipboard.writeText("žluťoučký"));
    assertEquals((await pressesOf(() => page.keyboard.press("Control+v"))).map(({ key }) => key), ["Control", "v"]);
    assertEquals(await pasted, "žluťoučký");
    window.writeClipboard("<b>кот</b>");
    await eventually(async () => assertEquals(await page.evaluate(() => navigator.clipboard.readText()), "<b>кот</b>"));
  });

  await t.step("the browser keeps Ctrl+R, in any layout, and not R", async () => {
    const isLeftToBrowser = (init) =>
      page.evaluate((init) => dispatchEvent(new KeyboardEvent("keydown", { cancelable: true, ...init })), init);
    const cases = [{ key: "r", ctrlKey: true }, { key: "к", metaKey: true }, { key: "r" }];
    assertEquals(await Promise.all(cases.map((init) => isLeftToBrowser({ code: "KeyR", ...init }))), [
      true,
      true,
      false,
    ]);
  });

  await t.step("it fills the screen and comes back", async () => {
    for (const fullScreen of [true, false]) {
      await page.keyboard.press("F11");
      await eventually(() => window.state.fullScreen === fullScreen);
    }
  });

  await t.step("held keys are released when the focus goes", async () => {
    await pressesOf(() => page.keyboard.down("Shift"));
    const before = focusLosses;
    await page.evaluate(() => dispatchEvent(new Event("blur")));
    await eventually(() => focusLosses > before);
    assertEquals(inputs.filter(({ key }) => key === "Shift").map(({ phase }) => phase), ["down", "up"]);
  });

  await t.step("a pen that touches with its barrel button held makes a stroke", async () => {
    inputs = [];
    for (const [type, x, buttons] of [["mousePressed", 20, 2], ["mouseMoved", 60, 2], ["mouseReleased", 60, 0]]) {
      const pen = { pointerType: "pen", button: "right", buttons, force: buttons && 0.6 };
      await session.send("Input.dispatchMouseEvent", { type, x, y: 30, ...pen });
    }
    const contacts = () => inputs.filter(({ phase }) => phase === "down" || phase === "up");
    await eventually(() =>
      assertEquals(contacts().map(({ kind, phase }) => `${kind} ${phase}`), ["pen down", "pen up"])
    );
  });
});
