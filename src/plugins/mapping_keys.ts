// The text that names a mapping: factors joined by `*`, each a key that `@` and a curve may follow.
import { InputError, show } from "../input/errors.ts";

/** Points of x and y from 0 to 1, with x rising. */
export type Curve = readonly (readonly [x: number, y: number])[];

/** One factor of a product, such as `speed@0:1,1:.2`. */
export interface FactorKey {
  key: string;
  curve?: Curve;
}

/** Splits `pressure*speed@0:1,1:.2` into its factors. */
export function parseProduct(text: string): FactorKey[] {
  const parts = text.split("*").map((part) => part.trim());
  if (parts.length > 1 && parts.includes("")) {
    throw new InputError(`${show(text)} is not a product: put a mapping on each side of "*", as in pressure*speed`);
  }
  return parts.map(parseFactor);
}

/** Splits a key from its curve. */
export function parseFactor(text: string): FactorKey {
  const [key, curve] = text.split(/\s*@(.*)/s);
  return curve === undefined ? { key } : { key, curve: parseCurve(curve) };
}

/** The text that {@linkcode parseProduct} reads. With no factor it is `none`. */
export function formatProduct(factors: readonly FactorKey[]): string {
  const format = ({ key, curve }: FactorKey) => curve ? `${key}@${curve.map((point) => point.join(":")).join()}` : key;
  return factors.map(format).join("*") || "none";
}

/** The value of a curve, which is straight between its points and level beyond its ends. */
export function followCurve(curve: Curve, x: number): number {
  const next = curve.findIndex((point) => point[0] > x);
  if (next <= 0) return curve.at(next)![1];
  const [x0, y0] = curve[next - 1];
  const [x1, y1] = curve[next];
  return y0 + (y1 - y0) * (x - x0) / (x1 - x0);
}

function parseCurve(text: string): Curve {
  const points = text.split(",").map((point) => point.split(":").map((part) => part.trim() ? Number(part) : NaN));
  const sound = points.length >= 2 &&
    points.every((point, i) =>
      point.length === 2 && point.every((value) => value >= 0 && value <= 1) &&
      (i === 0 || point[0] >= points[i - 1][0])
    );
  if (sound) return points as [number, number][];
  throw new InputError(
    `${show(text)} is not a curve: give two or more points IN:OUT from 0 to 1, in rising order, such as 0:0,.5:.2,1:1`,
  );
}
