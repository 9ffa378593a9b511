// libmypaint's random numbers: a lagged Fibonacci sequence, of which 10 terms in each 19 are used. The terms are
// fractions that add up exactly, since each is a multiple of 2^-52.
import { RANDOM_TERMS, state } from "./memory";

const LAG = 10;

/** From 0 up to 1. */
@inline export function uniform(): f64 {
  if (state().nextTerm == LAG) advance();
  return term(state().nextTerm++);
}

/** An approximately normal number, with mean 0 and variance 1. */
export function gaussian(): f64 {
  return (-2 + uniform() + uniform() + uniform() + uniform()) * 1.7320508075688772;
}

/** Advances the sequence by 19 terms, each the sum of the tenth and the seventh before it. */
function advance(): void {
  const a = wrap(term(0) + term(3)), b = wrap(term(1) + term(4)), c = wrap(term(2) + term(5));
  const d = wrap(term(3) + term(6)), e = wrap(term(4) + term(7)), f = wrap(term(5) + term(8));
  const g = wrap(term(6) + term(9)), h = wrap(term(7) + a), i = wrap(term(8) + b);
  setTerm(0, term(9) + c);
  setTerm(1, a + d);
  setTerm(2, b + e);
  setTerm(3, c + f);
  setTerm(4, d + g);
  setTerm(5, e + h);
  setTerm(6, f + i);
  setTerm(7, g + term(0));
  setTerm(8, h + term(1));
  setTerm(9, i + term(2));
  state().nextTerm = 0;
}

@inline function term(index: i32): f64 { return load<f64>(RANDOM_TERMS + usize(index) * 8); }
@inline function setTerm(index: i32, sum: f64): void { store<f64>(RANDOM_TERMS + usize(index) * 8, wrap(sum)); }
@inline function wrap(sum: f64): f64 { return sum - floor(sum); }
