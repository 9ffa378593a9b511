// Gives each running script a `Math.random` of its own, even when several are waiting at once.
import { environment } from "../../environment/mod.ts";
import type { AsyncLocal } from "../../environment/types.ts";
import { InputError } from "../../input/errors.ts";
import type { Random } from "../../plugins/random.ts";

/** One call of `withMathRandom` that has not finished. */
interface Scope {
  random: Random;
  /** Whether a number was drawn that may have been another scope's. */
  mixed: boolean;
}

const active: Scope[] = [];
let original = Math.random;
/** Tells which scope the running code belongs to, where the runtime can. */
let owner: AsyncLocal<Scope> | undefined;
/** Where it cannot, the scope whose action has not yet reached its first `await`. */
let starting: Scope | undefined;

/**
 * Runs an action with `Math.random` drawing from a seeded generator. The real one is back once no action is running.
 * In a page, actions that wait at the same time cannot be told apart, so they are refused if they then draw a number.
 */
export async function withMathRandom<T>(random: Random, action: () => T): Promise<Awaited<T>> {
  const scope = { random, mixed: false };
  owner ??= environment.createAsyncLocal?.();
  if (active.push(scope) === 1) takeOver();
  try {
    const result = await (owner ? owner.run(scope, action) : start(scope, action));
    if (!scope.mixed) return result;
    throw new InputError(
      "Math.random was called while several scripts were being drawn, which a page cannot tell apart; " +
        "await each drawFrame before the next, or use the script's own random",
    );
  } finally {
    active.splice(active.indexOf(scope), 1);
    if (!active.length) Object.defineProperty(Math, "random", { value: original, writable: true });
  }
}

function start<T>(scope: Scope, action: () => T): T {
  const outer = starting;
  starting = scope;
  try {
    return action();
  } finally {
    starting = outer;
  }
}

/** Makes `Math.random` an accessor, so that a script which keeps the function, or sets its own, affects no other. */
function takeOver(): void {
  original = Math.random;
  Object.defineProperty(Math, "random", {
    get: () => currentScope()?.random ?? original,
    set(random: Random) {
      const scope = currentScope();
      if (scope) scope.random = random;
      else original = random;
    },
  });
}

function currentScope(): Scope | undefined {
  if (owner) {
    const scope = owner.getStore();
    return scope && active.includes(scope) ? scope : undefined;
  }
  if (!starting && active.length > 1) { for (const scope of active) scope.mixed = true; }
  return starting ?? active.at(-1);
}
