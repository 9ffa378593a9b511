/** The long run: `deno task fuzz [RUNS] [SEED]`. Each file that shows a fault is saved in out/fuzz. */
import { fuzz, VICTIMS } from "./fuzz.ts";

const [runs = 5000, seed = Date.now() % 1e6] = Deno.args.map(Number);
console.log(`${runs} runs for each reader, with the seed ${seed}`);
let found = 0;
for (const victim of VICTIMS) {
  const start = performance.now();
  for (const [fault, text] of await fuzz(victim, seed, runs)) {
    const path = `out/fuzz/${found++}-${victim.name}`;
    await Deno.mkdir("out/fuzz", { recursive: true });
    await Deno.writeTextFile(path, text);
    console.log(`  ${path}: ${fault}`);
  }
  console.log(`${victim.name}: done in ${((performance.now() - start) / 1000).toFixed(1)} s`);
}
Deno.exit(found ? 1 : 0);
