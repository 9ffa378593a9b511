import { InputError, show } from "../../input/errors.ts";
import { type Command, COMMON_FLAGS, type Flag } from "../command.ts";
import { COMMANDS, loadCommand } from "../commands.ts";
import { print } from "../terminal.ts";

type Flags = Record<string, Record<string, Flag>>;

function bash(flags: Flags): string {
  const cases = Object.entries(flags).map(([command, own]) =>
    `      ${command}) words="${Object.keys(own).map((flag) => `--${flag}`).join(" ")}" ;;`
  );
  return `_nibhost() {
  local word=\${COMP_WORDS[COMP_CWORD]} words=
  if [ "$COMP_CWORD" -eq 1 ]; then
    words="${Object.keys(flags).join(" ")} --help --version"
  elif [ "\${word:0:1}" = - ]; then
    case \${COMP_WORDS[1]} in
${cases.join("\n")}
    esac
  else
    case \${COMP_WORDS[COMP_CWORD-1]} in
      --brush | --filter | --gesture) words=$(nibhost plugins --keys "\${COMP_WORDS[COMP_CWORD-1]#--}" 2>/dev/null) ;;
    esac
  fi
  # Keys come from files' names, so they are matched as text and never expanded.
  COMPREPLY=()
  local each
  while IFS= read -r each; do
    [[ -n $each && $each == "$word"* ]] && COMPREPLY+=("$(printf %q "$each")")
  done <<< "\${words// /$'\\n'}"
  return 0
}
complete -o default -F _nibhost nibhost`;
}

function fish(flags: Flags): string {
  const quoted = (text: string) => `'${text.replace(/['\\]/g, "\\$&")}'`;
  return Object.entries(flags).flatMap(([command, own]) => [
    `complete -c nibhost -f -n __fish_use_subcommand -a ${command} -d ${quoted(COMMANDS[command])}`,
    ...Object.entries(own).map(([flag, { short, value, help }]) =>
      `complete -c nibhost -n '__fish_seen_subcommand_from ${command}' -l ${flag}${short ? ` -s ${short}` : ""}` +
      `${value ? " -r" : ""}${value === "KEY" ? ` -a '(nibhost plugins --keys ${flag})'` : ""} -d ${quoted(help)}`
    ),
  ]).join("\n");
}

const SHELLS = new Map([
  ["bash", bash],
  [
    "zsh",
    (flags: Flags) =>
      `autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n${bash(flags)}`,
  ],
  ["fish", fish],
]);

const completions: Command = {
  usage: "SHELL",
  about: "SHELL is bash, zsh or fish. Have the shell read what it prints, in its start-up file.",
  operands: [1, 1],
  flags: {},
  examples: ["completions bash >> ~/.bashrc", "completions fish > ~/.config/fish/completions/nibhost.fish"],
  async run({ operands: [shell] }) {
    const write = SHELLS.get(shell);
    if (!write) {
      throw new InputError(`There are no completions for ${show(shell)}; use ${[...SHELLS.keys()].join(", ")}`);
    }
    const flags: Flags = {};
    for (const name of Object.keys(COMMANDS)) flags[name] = { ...(await loadCommand(name)).flags, ...COMMON_FLAGS };
    print(write(flags));
  },
};

export default completions;
