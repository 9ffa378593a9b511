/** The file in which a MyPaint pack lists its brushes. */
export const ORDER_FILE = "order.conf";

/** Sorts the names of a pack's brushes as its list does. Those that it leaves out come last, by name. */
export function inPackOrder(names: readonly string[], list: string): string[] {
  const places = new Map(list.split(/\r\n?|\n/).map((line, index) => [line.trim(), index] as const).reverse());
  // A pack that was zipped by hand has one more folder around it.
  const place = (name: string) => places.get(name) ?? places.get(name.slice(name.indexOf("/") + 1)) ?? list.length;
  return [...names].sort().sort((a, b) => place(a) - place(b));
}
