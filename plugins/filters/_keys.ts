/** Each filter's module, from `plugins/`, with the keys that it lists. */
export const FILTERS: Record<string, string> = {
  "filters/repair.ts": "repair",
  "filters/smooth.ts": "smooth",
  "filters/stabilize.ts": "stabilize",
  "filters/dejitter.ts": "dejitter",
  "filters/orient.ts": "rotate invertx inverty",
  "filters/symmetry.ts": "symmetry",
  "filters/faults/contact.ts": "fault/lost-up fault/double-down fault/dropout fault/eraser-flip",
  "filters/faults/axes.ts":
    "fault/stale-pressure fault/late-pressure fault/zero-pressure fault/rotation-wrap fault/jitter",
  "filters/faults/delivery.ts": "fault/duplicate-time fault/backward-time fault/coalesce",
  "filters/faults/bystanders.ts": "fault/mouse-echo fault/palm",
};
