import { assert, assertEquals, assertMatch, assertNotEquals, assertStringIncludes } from "@std/assert";
import { Ui } from "../../src/live/chrome/ui.ts";
import { LAYERED_FILES } from "../print/layer_samples.ts";
import { largestDifference, tempFolder, testWith } from "../support/mod.ts";
import { FINGER, keys, LIMIT, MOUSE, painter, pen, tap } from "./controls.ts";
import { desktop, eventually, stroke } from "./helpers.ts";

const line = stroke([100, 100], [500, 100]);

/** Opens the Save dialog in a folder. */
async function saving(folder, options) {
  const app = await painter(options);
  app.window.document.path = folder.path("my old cat.png");
  await app.act(keys(["S", "ctrl", "shift"]));
  const dialog = await app.part("dialog");
  const saved = () => eventually(() => app.said.at(-1)?.replace(`Saved ${folder.root}/`, "") ?? false, LIMIT);
  return { ...app, dialog, saved };
}

/** The text that is painted while something is done. */
async function textOf(app, act) {
  const { text } = Ui.prototype;
  const painted = [];
  Ui.prototype.text = function (line, ...rest) {
    painted.push(line);
    return text.call(this, line, ...rest);
  };
  try {
    await act();
    await app.window.nextFrame();
  } finally {
    Ui.prototype.text = text;
  }
  return painted;
}

testWith("fonts", "a name is edited with the caret keys and the clipboard, even when typed ahead", async () => {
  await using folder = await tempFolder();
  await using app = await saving(folder);
  let clipboard = "кошка\n";
  const pastes = [clipboard];
  app.window.platform.readClipboard = () =>
    new Promise((resolve) => setTimeout(resolve, 30, pastes.pop() ?? clipboard));
  app.window.platform.writeClipboard = (text) => clipboard = text;
  const russianPaste = keys(["м", "ctrl"]).map((input) => ({ ...input, latinKey: "v" }));
  await app.act([
    ...keys("Home", ["ArrowRight", "ctrl", "shift"], ["x", "ctrl"]),
    ...russianPaste,
    ...keys("End", ["ArrowLeft", "ctrl"], "ArrowLeft", ["v", "ctrl"], "Enter"),
  ]);
  assertEquals(await app.saved(), "кошка old catmy.png");
});

testWith(["x11", "desktop", "fonts"], "a name is pasted from another program's clipboard", async () => {
  await using place = await desktop({ "name.txt": "кошка žluť" });
  const app = await place.start(["live", "--size", "600x560"]);
  const clipboard = await place.server.spawn("xclip", [
    "-quiet",
    "-selection",
    "clipboard",
    place.folder.path("name.txt"),
  ]);
  await clipboard.wrote(/Waiting/);
  await app.send(keys(["s", "ctrl"], ["v", "ctrl"], "Home", "Delete", "Enter"));
  await app.says(/Saved .*\/ошка žluť\.png/);
});

testWith("fonts", "the pointer places the caret, and selects by a drag or a double click", async () => {
  const cases = [
    [(x, y) => [tap(x + 1, y, MOUSE)], "Xmy old cat.png"],
    [(x, y) => [tap(x + 31, y), 80, tap(x + 31, y)], "my X cat.png"],
    [(x, y) => [stroke([x + 300, y], [x - 20, y + 40], FINGER)], "X.png"],
  ];
  for (const [steps, name] of cases) {
    await using folder = await tempFolder();
    await using app = await saving(folder);
    await app.act(...steps(app.dialog.x + 30, app.dialog.y + 327), keys("X", "Enter"));
    assertEquals(await app.saved(), name);
  }
});

testWith("fonts", "Ctrl+Z and Ctrl+S work while Find has the focus, and letters are still typed", async () => {
  await using folder = await tempFolder();
  await using app = await painter({ output: folder.path("out.png") });
  await app.act(line, keys("/", "i", ["z", "ctrl"], ["s", "ctrl"]));
  await eventually(() => app.said.length === 1, LIMIT);
  assertEquals([await app.hasInk(), folder.names()], [false, ["out.png"]]);
  await app.act(keys("n", "k", "Enter"));
  await eventually(() => app.host.brush.key === "ink", LIMIT);
});

for (const [name, pointer] of Object.entries({ "the mouse": MOUSE, "a pen": {}, "a finger": FINGER })) {
  const doubleClick = (x, y) => [tap(x, y, pointer), 120, tap(x + 2, y + 1, pointer), 1000];

  testWith("fonts", `a double click of ${name} goes one folder down, and leaves no dab behind a dialog`, async () => {
    await using folder = await tempFolder({ "a/b/c/keep.txt": "" });
    await using app = await saving(folder);
    const { x, y, width, height } = app.dialog;
    await app.act(...doubleClick(x + 100, y + 119), ...doubleClick(x + width - 140, y + height - 36));
    assertEquals([await app.isShowing("dialog"), await app.hasInk()], [false, false]);
    await app.act(keys(["S", "ctrl", "shift"]), ...doubleClick(x + 100, y + 119), keys("Enter"));
    assertEquals(await app.saved(), "a/my old cat.png");
  });

  testWith(
    "fonts",
    `a double click of ${name} in a menu or on an error leaves no dab, and a later click does`,
    async () => {
      await using app = await painter();
      await app.act(tap(126, 15, pointer), ...doubleClick(160, 183)); // Fit the window.
      app.window.status.fail("It failed");
      await app.part("error");
      await app.act(tap(300, 80, pointer), 60);
      assertEquals(await app.isShowing("error"), false);
      await app.act(tap(300, 80, pointer));
      assertEquals(await app.hasInk(), false);
      await app.act(1000, tap(300, 80, pointer));
      assert(await app.hasInk());
    },
  );
}

testWith("fonts", "a double click on a picture opens it", async () => {
  await using folder = await tempFolder();
  await using app = await painter();
  await app.window.document.save(folder.path("a.png"));
  await app.act(keys(["o", "ctrl"]));
  const { x, y } = await app.part("dialog");
  await app.act(tap(x + 100, y + 119), 100, tap(x + 100, y + 119));
  await eventually(() => app.window.status.notice.startsWith("Opened"), LIMIT);
});

testWith(
  "fonts",
  "Open brings in a PSD's layers, strokes show over them, and saving asks before it replaces",
  async () => {
    await using folder = await tempFolder({ "a.psd": LAYERED_FILES["layers.psd"] });
    await using app = await painter();
    const { host, document } = app.window;
    document.path = folder.path("b.png");
    await app.act(keys(["o", "ctrl"]));
    const { x, y } = await app.part("dialog");
    await app.act(tap(x + 100, y + 119), 100, tap(x + 100, y + 119));
    await eventually(() => document.path === folder.path("a.psd"), LIMIT);
    assertEquals(host.layers.map(({ name }) => name), ["base", "paint", "group", "paint 2", "sketch"]);
    await eventually(() => app.window.status.notice.includes("not kept"), LIMIT);

    host.setColor("lime");
    const before = await host.grab();
    await app.act(1000, line);
    assertEquals(largestDifference(await host.grab(), before), 255);
    const asked = await textOf(app, async () => {
      await app.act(keys(["s", "ctrl"]));
      await app.part("dialog");
    });
    assertStringIncludes(asked.join("\n"), "Replace the file?");
    assertEquals(Deno.readFileSync(folder.path("a.psd")), LAYERED_FILES["layers.psd"]);
  },
);

testWith("fonts", "saving into a missing folder names the folder", async () => {
  await using folder = await tempFolder({ "notes": "a file" });
  await using app = await saving(folder);
  for (const [name, missing] of [["nope/deeper/a", "nope"], ["notes/a", "notes"]]) {
    const painted = await textOf(app, () => app.act(keys(["a", "ctrl"], ...name, "Enter")));
    assertStringIncludes(painted.join("\n"), `There is no folder "${missing}"`);
  }
});

testWith("fonts", "saving names the document's own folder if that has gone", async () => {
  await using folder = await tempFolder({ "pics/keep.txt": "" });
  await using app = await painter();
  await app.window.document.save(folder.path("pics/a.png"));
  await Deno.remove(folder.path("pics"), { recursive: true });
  await app.act(line, keys(["s", "ctrl"]));
  assertMatch(await eventually(() => app.window.status.error ?? false, LIMIT), /folder/);
});

testWith("fonts", "a key that is released over a dialog or a menu is released for the canvas too", async () => {
  await using app = await painter();
  const heard = [];
  app.host.canvas.on("key", ({ phase, input }) => input.key === " " && heard.push(phase));
  const [down, up] = keys(" ");
  for (const opener of ["F1", "F10", "/"]) await app.act(down, keys(opener), up, keys("Escape"));
  await app.act(line);
  assertEquals([await app.hasInk(), app.window.view.fitted, heard.join()], [true, true, "down,up,down,up,down,up"]);
});

testWith("fonts", "dialogs and menus fit a small window, and all of the shortcuts can be scrolled to", async () => {
  for (const [width, height] of [[600, 600], [360, 280]]) {
    await using app = await painter({ width, height });
    const openers = [["dialog", ["F1"]], ["dialog", [["o", "ctrl"]]], ["menu", ["F10", "ArrowLeft", "ArrowLeft"]]];
    for (const [name, opener] of openers) {
      await app.act(keys(...opener));
      const part = await app.part(name);
      assert(part.x >= 0 && part.y >= 0 && part.x + part.width <= width && part.y + part.height <= height, `${opener}`);
      await app.act(keys("Escape"));
    }
    const painted = await textOf(app, () => app.act(keys("F1", ...Array(5).fill("PageDown"))));
    assert(painted.includes("Two-finger tap"));
  }
});

testWith("fonts", "all of a long error can be read, and Escape closes it", async () => {
  await using app = await painter({ width: 500, height: 400 });
  const error = `${"Some tiles could not be read. ".repeat(30)}${"x".repeat(150)} The end.`;
  const top = await textOf(app, () => app.window.status.fail(error));
  const { x, y, height } = await app.part("error");
  const bottom = await textOf(app, () => app.act(stroke([x + 50, y + height - 20], [x + 50, -900], FINGER)));
  assertNotEquals(top.at(-1), bottom.at(-1));
  assertStringIncludes(bottom.join(""), `${"x".repeat(150)} The end.`);
  await app.act(pen("move"), keys("Escape"));
  assertEquals(await app.isShowing("error"), false);
});

testWith("fonts", "nothing changes the drawing or the tools during a recovery", async () => {
  await using app = await painter();
  await app.act(line);
  const { tools } = app.host;
  app.window.busy = true;
  const shortcuts = keys(["z", "ctrl"], ["s", "ctrl"], "]", "/", ..."ink", "Enter");
  await app.act(shortcuts, tap(800, 187), tap(800, 400));
  assertEquals([app.host.tools, await app.hasInk(), await app.isShowing("dialog")], [tools, true, false]);
});
