import { blankDevice, type Roles, rolesOf } from "../../input/evdev/device.ts";

/** A node, and what it is. */
export interface FoundNode {
  readonly path: string;
  readonly name: string;
  readonly roles: Roles;
}

const LISTING = "/proc/bus/input/devices";

/** The machine's input nodes. Listing them needs no permission, though reading them does. */
export async function findNodes(): Promise<FoundNode[]> {
  return parseListing(await Deno.readTextFile(LISTING).catch(() => ""));
}

/** Reads the kernel's listing of input devices. */
export function parseListing(text: string): FoundNode[] {
  return text.split("\n\n").flatMap((block) => {
    const node = /^H: Handlers=.*\b(event\d+)/m.exec(block)?.[1];
    if (!node) return [];
    const codes = (name: string) => bitsOf(new RegExp(`^B: ${name}=([\\da-f ]+)`, "m").exec(block)?.[1] ?? "0");
    const roles = rolesOf({
      ...blankDevice(),
      properties: new Set(codes("PROP")),
      keys: new Set(codes("KEY")),
      relative: new Set(codes("REL")),
      axes: new Map(codes("ABS").map((code) => [code, { min: 0, max: 1, resolution: 0 }])),
    });
    return [{ path: `/dev/input/${node}`, name: /^N: Name="(.*)"/m.exec(block)?.[1] ?? node, roles }];
  });
}

/** A mask is written as 64-bit words in hex, the highest first. */
function bitsOf(words: string): number[] {
  const digits = BigInt(`0x${words.trim().split(" ").map((word) => word.padStart(16, "0")).join("")}`).toString(2);
  return [...digits].reverse().flatMap((digit, bit) => digit === "1" ? [bit] : []);
}
