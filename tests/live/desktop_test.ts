// The X window on a desktop: under Openbox, with other keyboard layouts, and beside other programs.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { Image, readImage } from "nibhost";
import { MAIN, run, testWith } from "../support/mod.ts";
import { denoRun, desktop, eventually, exitOf, RED, stroke, WHITE } from "./helpers.ts";

const DESKTOP = ["x11", "desktop", "fonts"];
const EVENTS = join(import.meta.dirname, "programs/events.ts");

/** X's key codes, by what the key is on a US keyboard. */
const CODES = {
  ...Object.fromEntries(
    [[10, "1234567890-="], [24, "qwertyuiop[]"], [38, "asdfghjkl;'`"], [51, "\\zxcvbnm,./"]]
      .flatMap(([first, row]) => [...row].map((key, index) => [key, first + index])),
  ),
  ...{ Escape: 9, Enter: 36, Ctrl: 37, Shift: 50, Alt: 64, Space: 65, Caps: 66, F1: 67, F2: 68, F11: 95 },
  ...{ AltGr: 108, Menu: 135, Plus: 86, Keypad7: 79 },
};

/** Presses chords such as `Ctrl+s`, which spaces separate, by key code. */
async function pressKeys(server, chords) {
  for (const chord of chords.split(" ")) {
    const codes = chord.split("+").map((name) => CODES[name]);
    for (const code of codes) await server.sendKeyCode(code, true);
    for (const code of codes.toReversed()) await server.sendKeyCode(code, false);
  }
}

/** Runs another X program to its end, and gives what it printed. */
async function xClient({ env }, program, ...args) {
  const { code, stdout, stderr } = await run(program, args, { env: { ...env, LC_ALL: "C.UTF-8" } });
  assertEquals(code, 0, stderr);
  return stdout;
}

/** A key is pressed first, because the server gives the core keyboard the layout of whichever device is used. */
async function setLayout(server, layout, option = "") {
  await pressKeys(server, "Shift");
  await xClient(server, "setxkbmap", "-layout", layout, "-option", "", "-option", option);
}

/** The command's window under Openbox, once it has the focus. */
async function underOpenbox(place, given) {
  const { server, folder } = place;
  const home = { HOME: folder.root, XDG_CONFIG_HOME: folder.path("config"), XDG_CACHE_HOME: folder.path("cache") };
  const openbox = await server.spawn("openbox", ["--sm-disable", "--startup", "echo managing"], { env: home });
  await Promise.race([openbox.wrote(/managing/), openbox.ended]);
  const { args, ...options } = denoRun(folder, MAIN, given);
  const child = await server.spawn(Deno.execPath(), args, options);
  await Promise.race([child.wrote(/window is ready/), child.ended]);
  const id = await eventually(async () =>
    Number(/# (\w+)/.exec(await xClient(server, "xprop", "-root", "_NET_ACTIVE_WINDOW"))[1]) || false
  );
  /** Where the window is inside its frame. */
  const area = async () => {
    const text = await xClient(server, "xwininfo", "-id", `${id}`);
    const [x, y, width, height] = ["left X", "left Y", "Width", "Height"].map((name) =>
      Number(new RegExp(`${name}: +(-?\\d+)`).exec(text)[1])
    );
    return { x, y, width, height };
  };
  const look = async () => {
    const { width, height, data } = await server.screenshot(await area());
    return new Image(width, height, data);
  };
  return {
    child,
    id,
    area,
    look,
    shows: (x, y, color) => eventually(async () => assertEquals((await look()).pixel(x, y), color, child.output)),
    async send(inputs) {
      const { x, y } = await area();
      await server.send(inputs.map((input) => ({ ...input, x: input.x + x, y: input.y + y })));
    },
  };
}

const LAYOUTS = [
  // The layout, its key for Z, the keys of a name, and that name.
  ["ru", "z", "Shift+r j n", "Кот"],
  ["de", "y", "Shift+g r [ - e Space = e", "Grüße é"],
  ["cz", "y", "Shift+= Shift+r 9 4 k a Space 6 l u Shift+= t", "Říčka žluť"],
];

testWith(DESKTOP, "under Openbox, shortcuts work and a file is saved in Russian, German and Czech", async () => {
  await using place = await desktop();
  const { server, folder } = place;
  const app = await underOpenbox(place, ["live", "--size", "600x500"]);
  for (const [layout, z, keys, name] of LAYOUTS) {
    await setLayout(server, layout);
    await app.send(stroke([100, 300], [500, 300]));
    await app.shows(300, 300, RED);
    await pressKeys(server, `Ctrl+${z}`);
    await app.shows(300, 300, WHITE);
    await pressKeys(server, `Ctrl+Shift+${z}`);
    await app.shows(300, 300, RED);
    await pressKeys(server, `Ctrl+Shift+s ${keys} Enter`);
    await eventually(() => assert(folder.names().includes(`${name}.png`), `${folder.names()}\n${app.child.output}`));
    await eventually(() => assertStringIncludes(app.child.output, `${name}.png`));
    assertEquals((await readImage(folder.path(`${name}.png`))).width, 600);
    await pressKeys(server, `Ctrl+${z}`);
    await app.shows(300, 300, WHITE);
  }
});

testWith(
  DESKTOP,
  "Openbox is told about the window, fills the screen with it, and leaves it a way to turn",
  async () => {
    await using place = await desktop();
    const { server } = place;
    const app = await underOpenbox(place, ["live", "--size", "600x500", "-o", "saved.png"]);
    const properties = () => xClient(server, "xprop", "-id", `${app.id}`);
    const text = await properties();
    assertStringIncludes(text, `_NET_WM_PID(CARDINAL) = ${app.child.pid}`);
    for (
      const part of [
        "accepts input or input focus: True",
        "minimum size: 640 by 480",
        "Icon (48 x 48)",
        "WM_CLIENT_MACHINE",
      ]
    ) {
      assertStringIncludes(text, part);
    }

    await app.send(stroke([100, 300], [500, 300]));
    await app.shows(200, 300, RED);
    // Eighteen notches are a quarter turn.
    const notch = { t: 0, kind: "wheel", phase: "move", x: 300, y: 300, dx: 0, dy: 120, modifiers: ["ctrl", "shift"] };
    await app.send([...Array(18).fill(notch), { ...notch, dy: 0, modifiers: [] }]);
    await app.shows(300, 200, RED);
    await app.shows(200, 300, WHITE);

    const before = await app.area();
    await pressKeys(server, "F11");
    await eventually(async () => assertEquals(await app.area(), { x: 0, y: 0, width: 1280, height: 800 }));
    assertMatch(await properties(), /_NET_WM_STATE\(ATOM\) = _NET_WM_STATE_FULLSCREEN/);
    await pressKeys(server, "F11");
    await eventually(async () => assertEquals(await app.area(), before));
    await pressKeys(server, "Ctrl+q");
    assertEquals(await exitOf(app.child), 0, app.child.output);
  },
);

testWith(DESKTOP, "keys follow the layout as it changes, with dead keys and Compose", async () => {
  await using place = await desktop();
  const app = await place.start([], EVENTS);
  const cases = [
    // The layout, its options, the keys, and each key's text with its Latin one after a colon.
    ["tr", "", "i ' [ ; Shift+'", 'ı i ğ:[ ş:; İ:"'],
    ["gr", "", "a ; a q Shift+w", "α:a Dead ά ;:q Σ:W"],
    ["us,ru", "grp:caps_toggle", "z Caps z Shift+z [ Caps z", "z я:z Я:Z х:[ z"],
    ["de,ru", "grp:caps_toggle", "Caps z Caps z", "я:y y"],
    ["de", "", "AltGr+q AltGr+e AltGr+r ` Space = Escape e = Ctrl+s", "@ € ¶ Dead ^ Dead Escape e Dead Control s"],
    ["cz", "", "0 Shift+0 ; = = Shift+= q", "é:0 0 ů:; Dead ´ Dead q"],
    ["us", "compose:menu", "Menu o c Menu = e Plus Keypad7", "Dead Dead © Dead Dead € + Home"],
  ];
  // X and Xlib both read the layout at the first key, which must not happen while it is being changed.
  await pressKeys(place.server, "F11");
  await app.says(/"phase":"up".*"F11".*\n/);
  const results = [];
  for (const [layout, option, keys] of cases) {
    await setLayout(place.server, layout, option);
    const from = app.child.output.length;
    await pressKeys(place.server, `${keys} F11`);
    await eventually(() => /"phase":"up".*"F11".*\n/.test(app.child.output.slice(from)));
    const presses = app.child.output.slice(from).trim().split("\n").map((line) => JSON.parse(line))
      .filter(({ phase, key }) => phase === "down" && key !== "Shift" && key !== "F11");
    results.push(presses.map(({ key, latinKey }) => latinKey ? `${key}:${latinKey}` : key).join(" "));
  }
  assertEquals(results, cases.map((row) => row[3]));

  await place.server.sendKeyCode(CODES.Ctrl, true);
  await place.server.focus(null);
  await app.says(/"phase":"up"[^\n]*"Control"[^\n]*\n{"focusLost":true}/);
});

testWith(DESKTOP, "text goes to another program's clipboard and comes from it, however long", async () => {
  const long = `${"ř".repeat(1_500_000)}the end`;
  await using place = await desktop({ "short.txt": "Привет", "long.txt": long });
  const { server, folder } = place;
  const app = await place.start(["žluť €"], EVENTS);
  const pastes = (expected) =>
    eventually(async () => {
      await pressKeys(server, "F2");
      await app.send();
      assertStringIncludes(app.child.output, JSON.stringify({ pasted: expected.slice(-40), length: expected.length }));
    });
  await pastes("");
  await pressKeys(server, "F1");
  const paste = (...args) => xClient(server, "xclip", "-selection", "clipboard", "-o", ...args);
  await eventually(async () => assertEquals(await paste(), "žluť €"));
  assertStringIncludes(await paste("-t", "TARGETS"), "UTF8_STRING");
  for (const [name, text] of [["short.txt", "Привет"], ["long.txt", long]]) {
    await server.spawn("xclip", ["-quiet", "-selection", "clipboard", folder.path(name)]);
    await pastes(text);
  }
});
