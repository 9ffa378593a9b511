import { InputError, show } from "../../input/errors.ts";
import { type Command, COMMON_FLAGS, type Flag } from "../command.ts";
import { COMMANDS, loadCommand } from "../commands.ts";
import { print } from "../terminal.ts";

type Commands = Record<string, Command>;

function flagsOf(command: Command): [string, Flag][] {
  return Object.entries({ ...command.flags, ...COMMON_FLAGS });
}

/** zsh runs this script too, so it uses only syntax that both shells share. */
function bash(commands: Commands): string {
  const cases = (words: (command: Command) => readonly string[] | undefined) =>
    Object.entries(commands).filter(([, command]) => words(command))
      .map(([name, command]) => `      ${name}) printf '%s\\n' ${words(command)!.join(" ")} ;;`).join("\n");
  return `_nibhost_words() {
  local before=\${COMP_WORDS[COMP_CWORD-1]}
  if [ "$COMP_CWORD" -eq 1 ]; then
    printf '%s\\n' ${Object.keys(commands).join(" ")} --help --version
  elif [[ $1 == -* ]]; then
    case \${COMP_WORDS[1]} in
${cases((command) => flagsOf(command).map(([flag]) => `--${flag}`))}
    esac
  elif [ "$COMP_CWORD" -eq 2 ]; then
    case $before in
${cases(({ choices }) => choices)}
    esac
  else
    case $before in
      --brush | --filter | --gesture) nibhost plugins --keys "\${before#--}" 2>/dev/null ;;
    esac
  fi
}
_nibhost() {
  local word=\${COMP_WORDS[COMP_CWORD]} each
  # Keys come from files' names, so they are matched as text and never expanded.
  COMPREPLY=()
  while IFS= read -r each; do
    [[ -n $each && $each == "$word"* ]] && COMPREPLY+=("$(printf %q "$each")")
  done <<< "$(_nibhost_words "$word")"
  return 0
}
complete -o default -F _nibhost nibhost`;
}

function fish(commands: Commands): string {
  const quoted = (text: string) => `'${text.replace(/['\\]/g, "\\$&")}'`;
  const first = "complete -c nibhost -f -n __fish_use_subcommand";
  const lines = Object.entries(commands).flatMap(([name, command]) => {
    const after = `complete -c nibhost -n '__fish_seen_subcommand_from ${name}'`;
    return [
      `${first} -a ${name} -d ${quoted(COMMANDS[name])}`,
      ...command.choices ? [`${after} -f -a ${quoted(command.choices.join(" "))}`] : [],
      ...flagsOf(command).map(([flag, { short, value, help }]) =>
        `${after} -l ${flag}${short ? ` -s ${short}` : ""}${value ? " -r" : ""}` +
        `${value === "KEY" ? ` -a '(nibhost plugins --keys ${flag})'` : ""} -d ${quoted(help)}`
      ),
    ];
  });
  return [`${first} -l help`, `${first} -l version`, ...lines].join("\n");
}

const SHELLS = new Map([
  ["bash", bash],
  [
    "zsh",
    (commands: Commands) =>
      `autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n${bash(commands)}`,
  ],
  ["fish", fish],
]);

const completions: Command = {
  usage: "SHELL",
  about: "SHELL is bash, zsh or fish. Add the output to the shell's start-up file.",
  operands: [1, 1],
  choices: [...SHELLS.keys()],
  flags: {},
  examples: ["completions bash >> ~/.bashrc", "completions fish > ~/.config/fish/completions/nibhost.fish"],
  async run({ operands: [shell] }) {
    const write = SHELLS.get(shell);
    if (!write) {
      throw new InputError(`There are no completions for ${show(shell)}; use ${[...SHELLS.keys()].join(", ")}`);
    }
    const commands: Commands = {};
    for (const name of Object.keys(COMMANDS)) commands[name] = await loadCommand(name);
    print(write(commands));
  },
};

export default completions;
