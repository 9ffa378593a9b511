import { parseArgs } from "@std/cli/parse-args";
import { InputError, show } from "../input/errors.ts";
import { suggest } from "../plugins/suggest.ts";

/** One flag of a command. */
export interface Flag {
  /** What its value is called in the help. A flag without one is a switch. */
  value?: string;
  /** Its one-letter form. */
  short?: string;
  /** Whether it may be given more than once. */
  repeat?: boolean;
  help: string;
}

/** What a file in `commands/` exports by default. */
export interface Command {
  /** The operands and needed flags, such as `REC -o OUT`. */
  usage: string;
  /** A longer description, for its own help. */
  about?: string;
  /** The minimum and maximum number of operands. */
  operands: [min: number, max: number];
  /** The words that a shell offers for the first operand, if it is not a file. */
  choices?: readonly string[];
  flags: Record<string, Flag>;
  /** Whether arguments that it does not know are kept, in `Call.rest`, and not refused. */
  keepsUnknownArguments?: boolean;
  /** Example command lines, without the word `nibhost`. */
  examples: string[];
  /** Returns the exit code, or nothing for 0. */
  run(call: Call): Promise<number | void>;
}

/** The flags that every command takes. */
export const COMMON_FLAGS: Record<string, Flag> = {
  help: { short: "h", help: "Show this help" },
  debug: { help: "Show a stack trace with each error" },
};

/** The values that a flag is given; or for a switch, whether it is given. */
export type FlagValues = readonly string[] | boolean;

/** Some flags as the words of a command line. */
export function toArguments(flags: Readonly<Record<string, FlagValues>>): string[] {
  return Object.entries(flags).flatMap(([name, values]) =>
    typeof values === "boolean" ? (values ? [`--${name}`] : []) : values.map((value) => `--${name}=${value}`)
  );
}

/** A command line, checked against its command. */
export class Call {
  readonly operands: string[];
  /** For a command that passes arguments on: those that are not its own flags, in order. */
  readonly rest: string[] = [];
  readonly #values: Record<string, FlagValues>;
  readonly #flags: Record<string, Flag>;

  constructor(readonly name: string, readonly command: Command, args: readonly string[]) {
    const flags = this.#flags = { ...command.flags, ...COMMON_FLAGS };
    const names = Object.keys(flags);
    const valued = names.filter((name) => flags[name].value);
    const { _: operands, ...values } = parseArgs(this.#normalize(args), {
      string: ["_", ...valued],
      boolean: names.filter((name) => !flags[name].value),
      collect: valued,
    });
    this.operands = operands;
    this.#values = values as Record<string, FlagValues>;
    if (this.has("help")) return;

    for (const name of valued) {
      if (!flags[name].repeat && this.list(name).length > 1) throw this.wrong(`--${name} is given more than once`);
    }
    const [min, max] = command.operands;
    if (operands.length < min) throw this.wrong(`${command.usage.split(" ")[operands.length]} is missing`);
    if (operands.length > max) throw this.wrong(`${show(operands[max])} is one operand too many`);
  }

  /** Whether a flag was given. */
  has(flag: string): boolean {
    return this.#values[flag] === true || this.list(flag).length > 0;
  }

  /** Every value of a flag. */
  list(flag: string): string[] {
    const values = this.#values[flag];
    return Array.isArray(values) ? values : [];
  }

  /** A flag's value, if it was given. */
  text(flag: string): string | undefined {
    return this.list(flag)[0];
  }

  /** The value of a flag that the command cannot do without. */
  required(flag: string): string {
    const { short, value } = this.#flags[flag];
    const text = this.text(flag);
    if (text === undefined) throw this.wrong(`${short ? `-${short}` : `--${flag}`} ${value} is missing`);
    return text;
  }

  /** A flag's value, which must be a number above 0. */
  positive(flag: string): number | undefined {
    const text = this.text(flag);
    if (text === undefined) return undefined;
    if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
    throw new InputError(`--${flag} takes a number above 0, not ${show(text)}`);
  }

  /** The values of a flag that takes `NAME=VALUE`. */
  pairs(flag: string): [name: string, value: string][] {
    return this.list(flag).map((pair) => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (!name) throw new InputError(`--${flag} takes ${this.#flags[flag].value}, not ${show(pair)}`);
      return [name, value];
    });
  }

  /** The same command line with other values for some flags. `false` or an empty list leaves a flag out. */
  with(changes: Readonly<Record<string, FlagValues>>): Call {
    return new Call(this.name, this.command, [...toArguments({ ...this.#values, ...changes }), "--", ...this.operands]);
  }

  /** Makes the error for a wrong command line, with the usage. */
  wrong(cause: string): InputError {
    return new InputError(`${cause}\nUsage: nibhost ${this.name} ${this.command.usage} (see --help)`);
  }

  /** Spells each flag as `--name=value`, so that a value may start with a dash, and refuses those that are unknown. */
  #normalize(args: readonly string[]): string[] {
    const own = [];
    for (let i = 0; i < args.length; i++) {
      if (args[i] === "--") {
        (this.command.keepsUnknownArguments ? this.rest : own).push(...args.slice(i));
        break;
      }
      const [, dashes, word, given] = /^(--?)([a-zA-Z][^=]*)(?:=(.*))?$/s.exec(args[i]) ?? [];
      const name = Object.keys(this.#flags).find((name) => word === (dashes === "-" ? this.#flags[name].short : name));
      if (!word || !name) {
        if (word && !this.command.keepsUnknownArguments) {
          const known = Object.keys(this.#flags).map((name) => `--${name}`);
          throw this.wrong(`Unknown flag ${dashes}${word}: ${suggest(`--${word}`, known)}`);
        }
        (this.command.keepsUnknownArguments ? this.rest : own).push(args[i]);
      } else if (!this.#flags[name].value) {
        if (given !== undefined) throw this.wrong(`--${name} takes no value`);
        own.push(`--${name}`);
      } else {
        const value = given ?? args[++i];
        if (!value || (given === undefined && /^--[a-z]/.test(value))) {
          throw this.wrong(`--${name} needs a value: ${this.#flags[name].value}`);
        }
        own.push(`--${name}=${value}`);
      }
    }
    return own;
  }
}
