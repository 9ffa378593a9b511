import { assert, assertEquals } from "@std/assert";
import { TextEdit } from "../../src/live/chrome/text_edit.ts";
import { createRandom } from "../../src/plugins/random.ts";
import { keys } from "./controls.ts";

/** The text after some keys, with `|` for the caret and brackets around the selection. */
function edit(text, ...names) {
  const field = new TextEdit();
  field.text = text;
  for (const input of keys(...names)) if (input.phase === "down") field.press(input);
  const [start, end] = field.selection;
  return field.text.slice(0, start) + (start < end ? `[${field.selectedText}]` : "|") + field.text.slice(end);
}

Deno.test("keys move the caret, select and delete", () => {
  const [left, right] = ["ArrowLeft", "ArrowRight"];
  const cases = [
    ["ab", [left, "X"], "aX|b"],
    ["ab", ["Home", left, "Delete"], "|b"],
    ["ab", ["Home", "End", right, "Delete", "Backspace"], "a|"],
    ["pics/my cat.png", [[left, "ctrl"], [left, "alt"]], "pics/my |cat.png"],
    ["pics/my cat.png", ["Home", [right, "ctrl"], [right, "ctrl", "shift"]], "pics[/my] cat.png"],
    ["моя кошка", [["Backspace", "ctrl"]], "моя |"],
    ["one two", ["Home", ["Delete", "ctrl"]], "| two"],
    ["abc", [left, ["Home", "shift"], right], "ab|c"],
    ["abc", [["a", "meta"], "ř"], "ř|"],
    ["abc", ["Dead", "F1", "Shift", ["s", "ctrl"]], "abc|"],
    ["שלום", [right, "Backspace"], "של|ם"],
  ];
  assertEquals(cases.map(([text, names]) => edit(text, ...names)), cases.map((row) => row[2]));
});

Deno.test("a grapheme of several code points is passed and deleted whole", () => {
  for (const grapheme of ["e\u0301", "👩‍👩‍👧", "🇨🇿", "कि", "\u1112\u1161\u11ab", "𠮷"]) {
    assertEquals(edit(`a${grapheme}`, "Backspace"), "a|");
    assertEquals(edit(`a${grapheme}`, ["ArrowLeft", "shift"]), `a[${grapheme}]`);
    assertEquals(edit("", ...grapheme, "Home", "Delete"), "|");
  }
});

Deno.test("no keys leave the caret inside a grapheme", () => {
  const random = createRandom(1);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const names = ["ArrowLeft", "ArrowRight", "Home", "End", "Backspace", "Delete", ..."a /\u0301\u200d👩🇨🇿ש"];
  const field = new TextEdit();
  for (let count = 0; count < 2000; count++) {
    field.press({ key: pick(names), modifiers: pick([[], [], [], ["shift"], ["ctrl"]]) });
    assert(field.text.isWellFormed() && field.selection.every((end) => field.stops.includes(end)), field.text);
  }
});
