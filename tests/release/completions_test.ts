import { assertEquals } from "@std/assert";
import { assertFailed, CONFIG, MAIN, nibhost, run, tempFolder, testWith } from "../support/mod.ts";

/** For each shell, a program that prints what the last word of its argument completes to. */
const COMPLETERS = {
  bash: `source completions
read -ra COMP_WORDS <<< "$1"; COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _nibhost
eval "printf '%s\\n' \${COMPREPLY[*]}"`,
  // zsh completes only on a terminal, so this types the line and a tab into one.
  zsh: `zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell 'source ./completions; last() { eval "print -r -- \${\${(z)BUFFER}[-1]}" > last; exit }; zle -N last
bindkey "^G" last; zle-line-init() { print REA""DY }; zle -N zle-line-init'
zpty -r shell shown '*READY*'
zpty -w -n shell "$1"$'\\t\\a'
zpty -r shell > /dev/null
cat last`,
  fish: `source completions; complete -C $argv[1] | string split -f1 \\t`,
};

for (const [shell, completer] of Object.entries(COMPLETERS)) {
  testWith(shell === "bash" ? [] : "shells", `${shell} completes commands, kinds, flags and keys`, async () => {
    const odd = "soft pencil $(touch ran) #2";
    await using folder = await tempFolder({
      completer,
      completions: (await nibhost(["completions", shell])).stdout,
      "bin/nibhost": `#!/bin/sh\nexec "$DENO" run -A -q --config "$CONFIG" "$MAIN" "$@"\n`,
      [`brushes/mine/${odd}.myb`]: '{ "version": 3, "settings": {} }',
    });
    await Deno.chmod(folder.path("bin/nibhost"), 0o755);
    const env = {
      DENO: Deno.execPath(),
      CONFIG,
      MAIN,
      PATH: `${folder.path("bin")}:${Deno.env.get("PATH")}`,
      NIBHOST_BRUSH_PATH: folder.path("brushes"),
      ZDOTDIR: folder.root,
      XDG_CONFIG_HOME: folder.path("config"),
      XDG_DATA_HOME: folder.path("data"),
      TERM: "xterm",
    };
    for (
      const [typed, word] of [
        ["ren", "render"],
        ["--v", "--version"],
        ["new ges", "gesture"],
        ["completions z", "zsh"],
        ["render --backg", "--background"],
        ["render --brush hig", "highlighter"],
        ["render --brush mypaint/mine/s", `mypaint/mine/${odd}`],
      ]
    ) {
      const args = ["60", shell, "completer", `nibhost ${typed}`];
      const { stdout, stderr } = await run("timeout", args, { cwd: folder.root, env });
      assertEquals(stdout.trim(), word, stderr);
    }
    assertEquals(folder.names().includes("ran"), false);
  });
}

Deno.test("completions names the shells that it knows", async () => {
  assertFailed(await nibhost(["completions", "csh"]), 2, "bash, zsh, fish");
});
