/** Runs the fuzzer at length: `deno task fuzz [RUNS] [SEED]`. Each file that causes a failure is saved in out/fuzz. */
import { fuzz, FUZZ_TARGETS, writeSample } from "./fuzz.ts";

const [runs = 5000, seed = Date.now() % 1e6] = Deno.args.map(Number);
console.log(`${runs} runs for each reader, with the seed ${seed}`);
let found = 0;
for (const target of FUZZ_TARGETS) {
  const start = performance.now();
  for (const [failure, text] of await fuzz(target, seed, runs)) {
    const path = `out/fuzz/${found++}-${target.name}`;
    await Deno.mkdir("out/fuzz", { recursive: true });
    await writeSample(path, text);
    console.log(`  ${path}: ${failure}`);
  }
  console.log(`${target.name}: done in ${((performance.now() - start) / 1000).toFixed(1)} s`);
}
Deno.exit(found ? 1 : 0);
