/** Lists what programs may depend on. As a program, it adds what is new to the stored list; it never takes away. */
import { fromFileUrl } from "@std/path";
import { manifest } from "../plugins/manifest.ts";
import { COMMON_FLAGS } from "../src/cli/command.ts";
import { COMMANDS, loadCommand } from "../src/cli/commands.ts";

const ENTRIES = {
  "nibhost": "mod.ts",
  "nibhost/plugin": "src/plugins/mod.ts",
  "nibhost/testing": "src/testing/mod.ts",
  "nibhost/playwright": "src/testing/playwright/mod.ts",
  "nibhost/web": "src/web/mod.ts",
};
const inProject = (path: string) => fromFileUrl(new URL(`../${path}`, import.meta.url));
const STORED = inProject("tests/fixtures/promises.txt");

/** The lines of the stored list. */
export function promised(): string[] {
  return Deno.readTextFileSync(STORED).split("\n").filter(Boolean);
}

/** A line for each export, member of an exported class or interface, command, flag and bundled key. */
export async function offered(): Promise<string[]> {
  const lines = manifest.flatMap(({ kind, keys }) => keys.map((key) => `${kind} ${key}`));
  for (const command of Object.keys(COMMANDS)) {
    const flags = Object.entries({ ...(await loadCommand(command)).flags, ...COMMON_FLAGS });
    const forms = flags.flatMap(([flag, { short }]) => short ? [` --${flag}`, ` -${short}`] : [` --${flag}`]);
    lines.push(...["", ...forms].map((form) => `command ${command}${form}`));
  }
  for (const [entry, path] of Object.entries(ENTRIES)) {
    const args = ["doc", "--json", "--config", inProject("deno.json"), inProject(path)];
    const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
    const [{ symbols }] = Object.values(JSON.parse(new TextDecoder().decode(stdout)).nodes) as { symbols: Symbol[] }[];
    // An interface also has the members of those that it extends.
    const membersOf = ({ def }: Symbol["declarations"][number]): { name: string }[] => [
      ...def?.properties ?? [],
      ...def?.methods ?? [],
      ...def?.elements ?? [],
      ...(Array.isArray(def?.extends) ? def.extends : [])
        .flatMap(({ repr }) => symbols.find(({ name }) => name === repr)?.declarations.flatMap(membersOf) ?? []),
    ];
    for (const { name, declarations } of symbols) {
      const exported = declarations.filter(({ declarationKind }) => declarationKind === "export");
      const members = exported.flatMap(membersOf);
      if (exported.length) {
        lines.push(
          `export ${entry} ${name}`,
          ...members.map((member) => `member ${name}.${member.name}`),
        );
      }
    }
  }
  return [...new Set(lines)].sort();
}

/** The part of `deno doc --json` that is read. */
interface Symbol {
  name: string;
  declarations: {
    declarationKind: string;
    def?: Partial<Record<"properties" | "methods" | "elements", { name: string }[]>> & {
      extends?: string | { repr: string }[];
    };
  }[];
}

if (import.meta.main) {
  await Deno.writeTextFile(STORED, `${[...new Set([...promised(), ...await offered()])].sort().join("\n")}\n`);
}
