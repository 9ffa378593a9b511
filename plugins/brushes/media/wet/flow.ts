// Moves water and pigment between the wet cells, and evaporates the water.
//
// Water runs from cells that hold more to cells that hold less, and carries pigment along. That one rule makes the dark
// edge, because the edge dries first and draws water after it. It also makes backruns: water that meets damp paper is
// held up in some places and gets through in others, and leaves the pigment that it pushed in a frilled line.
import { CELL, CELL_FIELDS, type WetCells } from "./grid.ts";
import * as numbers from "./numbers.ts";
import { paperTexels, TEXEL, texelAt } from "./paper.ts";

const { TOOTH, RIGHT, DOWN } = TEXEL;
const { atLeast, atMost, withRoom } = numbers;
const { COLUMN, ROW, COVERAGE, DRYING, EDGE, WATER, CELL_SIZE } = CELL_FIELDS;

/** The milliseconds of one step. */
export const STEP = 50;

/** With this much water or more, paint flows freely. */
const FLUID = 0.7;
/** With less than this the paper is only damp. Nothing flows out of the cell, though water can run back into it. */
const DAMP = 0.33;
/** With less than this, the pigment settles. */
export const TACKY = 0.09;

/** The share of a difference in water that a step can level. A cell has four links, so each must stay under 1/4. */
const LEVELLING = 0.24;
/** The share of its pigment that a cell gives to a neighbour in a step, in still water. */
const DIFFUSION = 0.022;
/** The largest share that flowing water carries across one link in a step. */
const MAX_CARRIED = 0.15;
/** The strength of the slow eddies in a wet wash. */
const SWIRL = 0.15;
/** How fast damp paper soaks up water, beside how fast water runs. */
const SOAKING = 0.06;

/** Where each number of a cell lies in the state, after its water and its three densities. */
const GROUND = 4, EVAPORATION = 5, RESISTANCE = 6;
const STATE_SIZE = 7;

/** Where each number of a link lies: how easily water and pigment cross it, and the eddies' speed across it. */
const FOR_WATER = 0, FOR_PIGMENT = 1, DRIFT = 2;
const LINK_SIZE = 3;

/**
 * Where each number of a cell lies in {@linkcode Flow.results}, after its new water and its three new densities. `KEPT`
 * is the share of detail finer than a cell that has not been stirred away. `AFLOAT` is the share of the pigment that has
 * not settled.
 */
export const RESULT_FIELDS = { KEPT: 4, AFLOAT: 5, RESULT_SIZE: 6 } as const;
const { KEPT, AFLOAT, RESULT_SIZE } = RESULT_FIELDS;

/** Runs the flow. It keeps its arrays, so that a step allocates nothing. */
export class Flow {
  /** What the last run made of each cell. */
  results: Float32Array = new Float32Array(0);
  #state: Float32Array = new Float32Array(0);
  /** The water and densities that each cell gains in a step. */
  #gains: Float32Array = new Float32Array(0);
  /** How many wet neighbours each cell has, each counted by how much of it is wet. */
  #neighbours: Float32Array = new Float32Array(0);
  /** The two cells of each link. */
  #ends: Int32Array = new Int32Array(0);
  #links: Float32Array = new Float32Array(0);
  #linkCount = 0;
  readonly #paper = paperTexels();

  /** Works out `results` for some steps from now. */
  run(cells: WetCells, steps: number): void {
    this.#link(cells);
    this.#load(cells);
    for (let step = 0, flowing = true; step < steps; step++) {
      if (flowing) this.#exchange();
      flowing = this.#evaporate(cells.count);
    }
    for (let cell = 0; cell < cells.count; cell++) {
      for (let part = 0; part < 4; part++) {
        this.results[cell * RESULT_SIZE + part] = this.#state[cell * STATE_SIZE + part];
      }
    }
  }

  /** Links each cell to its wet neighbours on the right and below. */
  #link(cells: WetCells): void {
    const { count, values } = cells;
    const ends = this.#ends = withRoom(this.#ends, 4 * count);
    const links = this.#links = withRoom(this.#links, 2 * LINK_SIZE * count);
    const neighbours = this.#neighbours = withRoom(this.#neighbours, count).fill(0, 0, count);
    let link = 0;
    for (let cell = 0, at = 0; cell < count; cell++, at += CELL_SIZE) {
      const column = values[at + COLUMN] | 0, row = values[at + ROW] | 0;
      // The speeds are the differences of one field between the cells' corners, so the eddies pile nothing up.
      const corner = this.#eddiesAt(column + 1, row + 1);
      const texel = texelAt(CELL * column + 200, CELL * row);
      const fibre = atMost(
        atLeast(0.6 + 0.8 * this.#paper[texel + RIGHT] + 0.3 * this.#paper[texel + TOOTH], 0.2),
        1.6,
      );
      for (let down = 0; down < 2; down++) {
        const other = cells.indexOf(column + 1 - down, row + down);
        if (other < 0) continue;
        const shared = atMost(values[at + COVERAGE], values[other * CELL_SIZE + COVERAGE]), contact = shared * shared;
        neighbours[cell] += shared;
        neighbours[other] += shared;
        ends[2 * link] = cell;
        ends[2 * link + 1] = other;
        links[link * LINK_SIZE + FOR_WATER] = LEVELLING * contact * atMost(0.5 + fibre, 1);
        links[link * LINK_SIZE + FOR_PIGMENT] = DIFFUSION * contact * fibre;
        links[link * LINK_SIZE + DRIFT] = SWIRL * contact * (1 - 2 * down) *
          (corner - this.#eddiesAt(column + 1 - down, row + down));
        link++;
      }
    }
    this.#linkCount = link;
  }

  #eddiesAt(column: number, row: number): number {
    return this.#paper[texelAt(column + 400, row + 40) + RIGHT];
  }

  #load({ count, values }: WetCells): void {
    const state = this.#state = withRoom(this.#state, count * STATE_SIZE);
    this.results = withRoom(this.results, count * RESULT_SIZE).fill(1, 0, count * RESULT_SIZE);
    this.#gains = withRoom(this.#gains, 4 * count);
    const paper = this.#paper;
    for (let cell = 0, from = 0, at = 0; cell < count; cell++, from += CELL_SIZE, at += STATE_SIZE) {
      const column = values[from + COLUMN] | 0, row = values[from + ROW] | 0;
      for (let part = 0; part < 4; part++) state[at + part] = values[from + WATER + part];
      // Wet paper buckles, so water gathers in some places, and some dry sooner than others.
      const broad = texelAt((column >> 1) + 77, (row >> 1) + 300);
      state[at + GROUND] = 0.05 * paper[broad + RIGHT];
      const exposure = atMost(4 - this.#neighbours[cell], 1.5) * values[from + EDGE] *
        atLeast(0.8 + 1 * paper[broad + RIGHT], 0);
      const rate = atLeast(1 + 0.2 * paper[broad + DOWN], 0.5) + exposure;
      state[at + EVAPORATION] = rate * STEP / 1000 / atLeast(values[from + DRYING], 0.2);
      state[at + RESISTANCE] = atLeast(0.1 + 0.26 * paper[texelAt(column + 31, row + 150) + DOWN], 0.015);
    }
  }

  /** Works out what each cell gains in a step. */
  #exchange(): void {
    const state = this.#state, gains = this.#gains, ends = this.#ends, links = this.#links;
    for (let link = 0, at = 0, count = this.#linkCount; link < count; link++, at += LINK_SIZE) {
      const first = ends[2 * link], second = ends[2 * link + 1];
      const a = first * STATE_SIZE, b = second * STATE_SIZE, toA = 4 * first, toB = 4 * second;
      const waterA = state[a], waterB = state[b], shallower = lesser(waterA, waterB);
      if (shallower <= DAMP) {
        this.#meetDamp(first, second, at);
        continue;
      }
      const mobility = atMost((shallower - DAMP) * (1 / (FLUID - DAMP)), 1);
      const flow = links[at + FOR_WATER] * (waterA - waterB + mobility * (state[a + GROUND] - state[b + GROUND]));
      gains[toA] -= flow;
      gains[toB] += flow;

      const speed = atMost(atLeast(carriageAt(0.5 * (waterA + waterB)) * flow, -MAX_CARRIED), MAX_CARRIED);
      const fromA = positivePart(speed), fromB = fromA - speed;
      // The deeper the water, the further and the more smoothly colours spread.
      const flood = atMost(positivePart(shallower - FLUID), 0.9);
      const spread = (0.35 + 0.65 * mobility + 3.5 * flood) * links[at + FOR_PIGMENT];
      // An eddy replaces a cell's paint with that from upstream, so it heaps nothing up at an edge.
      const drift = mobility * links[at + DRIFT], intoB = spread + positivePart(drift), intoA = intoB - drift;
      const aFromA = fromA + intoA, aFromB = fromB + intoA, bFromA = fromA + intoB, bFromB = fromB + intoB;
      const redA = state[a + 1], greenA = state[a + 2], blueA = state[a + 3];
      const redB = state[b + 1], greenB = state[b + 2], blueB = state[b + 3];
      gains[toA + 1] += aFromB * redB - aFromA * redA;
      gains[toA + 2] += aFromB * greenB - aFromA * greenA;
      gains[toA + 3] += aFromB * blueB - aFromA * blueA;
      gains[toB + 1] += bFromA * redA - bFromB * redB;
      gains[toB + 2] += bFromA * greenA - bFromB * greenB;
      gains[toB + 3] += bFromA * blueA - bFromB * blueB;
    }
  }

  /** The same for one link, where either cell is only damp. */
  #meetDamp(first: number, second: number, link: number): void {
    const state = this.#state, gains = this.#gains, conductance = this.#links[link + FOR_WATER];
    const waterA = state[first * STATE_SIZE], waterB = state[second * STATE_SIZE];
    // Damp paper soaks up water, without its pigment.
    const soaked = SOAKING * conductance * (atMost(waterA, DAMP) - atMost(waterB, DAMP));
    gains[4 * first] -= soaked;
    gains[4 * second] += soaked;
    if (waterA <= DAMP && waterB <= DAMP) return;

    const wet = waterA > DAMP ? first : second, damp = first + second - wet;
    const source = wet * STATE_SIZE, sink = damp * STATE_SIZE;
    const push = state[source] - state[sink] - state[sink + RESISTANCE];
    if (push <= 0) return;
    const flow = conductance * push * atMost(4 * mobilityOf(state[source]), 1);
    gains[4 * wet] -= flow;
    gains[4 * damp] += flow;
    const carried = atMost(carriageAt(state[source]) * flow, MAX_CARRIED);
    // Pigment that is heaped up shows less than it would if it were spread out, so a heap grows only so far.
    const heap = (state[sink + 1] + state[sink + 2] + state[sink + 3]) /
      (state[source + 1] + state[source + 2] + state[source + 3] + 0.02);
    const delivered = carried * atMost(atLeast(2 - heap, 0), 1);
    for (let part = 1; part < 4; part++) {
      gains[4 * wet + part] -= carried * state[source + part];
      gains[4 * damp + part] += delivered * state[source + part];
    }
  }

  /** Ends a step. Returns whether any cell is wet enough to flow. */
  #evaporate(count: number): boolean {
    const state = this.#state, gains = this.#gains, results = this.results;
    let mobilities = 0;
    for (let cell = 0, at = 0, from = 0, to = 0; cell < count; cell++, at += STATE_SIZE, from += 4, to += RESULT_SIZE) {
      const before = state[at] + gains[from];
      const water = state[at] = atLeast(before - state[at + EVAPORATION] * (before < DAMP ? 0.55 : 1.1), 0);
      const mobility = mobilityOf(water);
      mobilities += mobility;
      state[at + 1] += gains[from + 1];
      state[at + 2] += gains[from + 2];
      state[at + 3] += gains[from + 3];
      gains[from] =
        gains[from + 1] =
        gains[from + 2] =
        gains[from + 3] =
          0;
      results[to + KEPT] *= 1 - 0.08 * mobility;
      if (water < TACKY) results[to + AFLOAT] *= water / (atMost(before, TACKY) + 1e-9);
    }
    return mobilities > 0;
  }
}

/** The share of a cell's pigment that leaves it with each unit of its water. Deep water passes over most of it. */
function carriageAt(water: number): number {
  return 1.15 / (water * (0.45 + 1.4 * water));
}

/** These two have no branch, so they are quick where the answer changes from cell to cell. */
const positivePart = (value: number) => 0.5 * (value + Math.abs(value));
const lesser = (a: number, b: number) => a - positivePart(a - b);

/** How freely paint flows, from 0 to 1. */
function mobilityOf(water: number): number {
  return atMost(atLeast((water - DAMP) / (FLUID - DAMP), 0), 1);
}
