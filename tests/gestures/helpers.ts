import { assertAlmostEquals } from "@std/assert";
import { grab, quietHost } from "../dispatch/helpers.ts";

/** The events of one gesture on the root of a new host, while `act(host)` runs. */
export async function recognize(gesture, act, params = {}) {
  await using host = await quietHost();
  const events = grab(host.root, gesture, params);
  await act(host);
  await host.flush();
  return events;
}

/** Asserts that each named number is within `tolerance` of what is expected. */
export function assertNear(actual, expected, tolerance = 1e-6) {
  for (const [name, value] of Object.entries(expected)) assertAlmostEquals(actual[name], value, tolerance, name);
}
