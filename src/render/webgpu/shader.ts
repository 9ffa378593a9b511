import * as layout from "../layout.ts";
import { FROM_SPECTRUM, TO_SPECTRUM } from "../pigment.ts";

/** The shader's source: `paint.wgsl`, after the constants that it shares with the CPU. */
export async function shaderSource(): Promise<string> {
  const constants = Object.entries(layout).map(([name, value]) => `const ${name} = ${value}u;`);
  const table = (name: string, rows: typeof TO_SPECTRUM) =>
    `var<private> ${name} = array(${rows.map((row) => `vec3f(${row.join(", ")})`).join(", ")});`;
  const parts = ["cover", "blend", "paint"].map((name) => Deno.readTextFile(new URL(`${name}.wgsl`, import.meta.url)));
  const tables = [table("TO_SPECTRUM", TO_SPECTRUM), table("FROM_SPECTRUM", FROM_SPECTRUM)];
  return [...constants, ...tables, ...await Promise.all(parts)].join("\n");
}
