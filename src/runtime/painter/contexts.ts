import type { Brush, BrushContext } from "../../plugins/kinds/brush.ts";
import type { Params } from "../../plugins/params.ts";
import { createRandom, type Random, type Seed } from "../../plugins/random.ts";
import { Mapper } from "./mapper.ts";
import { BrushMemory } from "./memory.ts";
import { MistakeWatcher } from "./mistake_watcher.ts";
import type { PreparedBrush } from "./toolbox.ts";

/** What a brush works with during a stroke, or while it hovers. */
export interface BrushState {
  readonly context: BrushContext<Params>;
  readonly mapper: Mapper;
  readonly memory: BrushMemory;
  /** Runs an action during which `context.random` draws from a separate stream, so that the stroke's is not moved on. */
  aside(action: () => void): void;
}

/** What each brush keeps from one stroke of a pointer to the next, until a brush is chosen again. */
interface Memories {
  readonly choice: object;
  readonly byBrush: WeakMap<Brush, { params: Params; memory: BrushMemory }>;
}

/** Makes the contexts that brushes are given, and keeps the parts of them that outlast a stroke. */
export class BrushContexts {
  /** While it is set, it alone decides a stroke's random numbers, and the brush starts each stroke with a new memory. */
  strokeSeed: Seed | undefined;
  /** By pointer. */
  readonly #memories = new WeakMap<object, Memories>();
  /** `context.shared`: by `settle` function, or else by brush; and then by layer. */
  #shared = new WeakMap<object, Record<string, unknown>[]>();
  readonly #watchers = new WeakMap<Brush, MistakeWatcher>();

  constructor(readonly seed: Seed | undefined, readonly notice: (text: string) => void) {}

  /**
   * @param choice Identifies the present choice of brush.
   * @param seeds What its random numbers are made from, with the host's seed.
   */
  create(pointer: object, choice: object, prepared: PreparedBrush, layer: number, seeds: Seed[]): BrushState {
    const { brush, params: chosen, bindings, mapped } = prepared;
    const { strokeSeed, seed: hostSeed, notice } = this;
    const seed = strokeSeed ?? hostSeed;
    const all = strokeSeed === undefined ? [seed ?? 0, ...seeds] : [strokeSeed, "stroke seed"];
    // Any new object stands for a pointer that has no memories, and leaves the real one's as they are.
    if (strokeSeed !== undefined) pointer = {};
    let memories = this.#memories.get(pointer);
    if (memories?.choice !== choice) this.#memories.set(pointer, memories = { choice, byBrush: new WeakMap() });
    let kept = memories.byBrush.get(brush);
    if (!kept || kept.memory.stale) {
      const params = { ...chosen };
      const memory = brush.memory?.({ params, seed, notice, random: lazyRandom([...all, "memory"]) });
      memories.byBrush.set(brush, kept = { params, memory: new BrushMemory(memory) });
    }
    const params = Object.assign(kept.params, chosen);
    const shared = this.#sharedOf(brush, layer);
    let generator: Random | undefined;
    const random = () => (generator ??= createRandom(...all))();
    return {
      context: { params, memory: kept.memory.value, mapped, shared, seed, notice, random },
      aside: (action) => {
        const own = generator;
        generator = lazyRandom([...all, "tail"]);
        try {
          action();
        } finally {
          generator = own;
        }
      },
      mapper: new Mapper(bindings, brush.params, params, chosen, all),
      memory: kept.memory,
    };
  }

  /** What looks for a brush's mistakes. */
  watcherOf({ brush, culprit }: PreparedBrush): MistakeWatcher {
    let watcher = this.#watchers.get(brush);
    if (!watcher) this.#watchers.set(brush, watcher = new MistakeWatcher(brush, culprit, this.notice));
    return watcher;
  }

  /** Forgets what brushes knew about the layers. */
  clearShared(): void {
    this.#shared = new WeakMap();
  }

  #sharedOf(brush: Brush, layer: number): Record<string, unknown> {
    const owner = brush.settle ?? brush;
    let byLayer = this.#shared.get(owner);
    if (!byLayer) this.#shared.set(owner, byLayer = []);
    return byLayer[layer] ??= {};
  }
}

/** Most brushes use no random numbers, so the generator is made only when the first is asked for. */
function lazyRandom(seeds: Seed[]): Random {
  let generator: Random | undefined;
  return () => (generator ??= createRandom(...seeds))();
}
