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
/** How fast pigment moves, beside the water that carries it. */
const CARRIAGE = 0.85;
/** The strength of the slow eddies in a wet wash. */
const SWIRL = 0.15;
/** How fast damp paper soaks up water, beside how fast water runs. */
const SOAKING = 0.12;

/** Where each number of a cell lies in the state, after its water and its three densities. */
const MOBILITY = 4, GROUND = 5, EVAPORATION = 6, RESISTANCE = 7;
const STATE_SIZE = 8;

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
      state[at + MOBILITY] = mobilityOf(state[at]);
      // Wet paper buckles, so water gathers in some places, and some dry sooner than others.
      const broad = texelAt((column >> 1) + 77, (row >> 1) + 300);
      state[at + GROUND] = 0.05 * paper[broad + RIGHT];
      const exposure = atMost(4 - this.#neighbours[cell], 1.5) * values[from + EDGE] *
        atLeast(1.3 + 1.4 * paper[broad + RIGHT], 0);
      const rate = atLeast(1 + 0.2 * paper[broad + DOWN], 0.5) + exposure;
      state[at + EVAPORATION] = rate * STEP / 1000 / atLeast(values[from + DRYING], 0.2);
      state[at + RESISTANCE] = atLeast(0.08 + 0.13 * paper[texelAt(column + 31, row + 150) + DOWN], 0.015);
    }
  }

  #exchange(): void {
    const state = this.#state, gains = this.#gains, ends = this.#ends, links = this.#links;
    for (let link = 0, at = 0, count = this.#linkCount; link < count; link++, at += LINK_SIZE) {
      const first = ends[2 * link], second = ends[2 * link + 1];
      const a = first * STATE_SIZE, b = second * STATE_SIZE;
      const mobilityA = state[a + MOBILITY], mobilityB = state[b + MOBILITY];
      const both = atMost(mobilityA, mobilityB);
      if (both === 0) {
        // Damp paper soaks up water, without its pigment.
        const soaked = SOAKING * links[at + FOR_WATER] * (atMost(state[a], DAMP) - atMost(state[b], DAMP));
        gains[4 * first] -= soaked;
        gains[4 * second] += soaked;
        if (mobilityA + mobilityB === 0) continue;
      }
      const drop = state[a] - state[b] + both * (state[a + GROUND] - state[b + GROUND]);
      const high = drop > 0 ? first : second, low = first + second - high;
      const source = high * STATE_SIZE, sink = low * STATE_SIZE;
      const push = atLeast(Math.abs(drop) - (both > 0 ? 0 : state[sink + RESISTANCE]), 0);
      const flow = links[at + FOR_WATER] * push * atMost(4 * state[source + MOBILITY], 1);
      gains[4 * high] -= flow;
      gains[4 * low] += flow;

      const carried = atMost(CARRIAGE * flow / (0.4 + 0.4 * state[source]), 0.2);
      // Pigment that is heaped up shows less than it would if it were spread out, so a heap grows only so far.
      const heap = (state[sink + 1] + state[sink + 2] + state[sink + 3]) /
        (state[source + 1] + state[source + 2] + state[source + 3] + 0.02);
      const delivered = carried * atMost(atLeast(2.4 - 1 * heap, 0), 1);
      const spread = both > 0 ? (0.35 + 0.65 * both) * links[at + FOR_PIGMENT] : 0;
      const drift = (drop > 0 ? both : -both) * links[at + DRIFT];
      const intoSource = spread + atMost(atLeast(-drift, 0), 0.12), intoSink = spread + atMost(atLeast(drift, 0), 0.12);
      for (let part = 1; part < 4; part++) {
        const density = state[source + part], difference = density - state[sink + part];
        gains[4 * high + part] -= carried * density + intoSource * difference;
        gains[4 * low + part] += delivered * density + intoSink * difference;
      }
    }
  }

  /** Ends a step. Returns whether any cell is wet enough to flow. */
  #evaporate(count: number): boolean {
    const state = this.#state, gains = this.#gains, results = this.results;
    let mobilities = 0;
    for (let cell = 0, at = 0, from = 0, to = 0; cell < count; cell++, at += STATE_SIZE, from += 4, to += RESULT_SIZE) {
      const before = state[at] + gains[from];
      const water = state[at] = atLeast(before - state[at + EVAPORATION] * (before < DAMP ? 0.55 : 1.1), 0);
      const mobility = state[at + MOBILITY] = mobilityOf(water);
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

function mobilityOf(water: number): number {
  return atMost(atLeast((water - DAMP) / (FLUID - DAMP), 0), 1);
}
