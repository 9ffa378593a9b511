import { createHost } from "nibhost";

export const SIZE = { width: 120, height: 60 };
export const MYB = JSON.stringify({ version: 3, settings: { radius_logarithmic: { base_value: 1.5, inputs: {} } } });

/** The text of a preset's file. */
export const preset = (fields) => JSON.stringify({ nibhost: "preset", version: 1, ...fields });

/** A zigzag whose pressure and speed both change. */
export function zigzag(host, fields = {}) {
  const start = host.now + 500;
  for (let i = 0; i <= 24; i++) {
    const phase = i === 0 ? "down" : i === 24 ? "up" : "move";
    const at = { x: 10 + i * 2 + i * i / 12, y: 30 + 14 * Math.sin(i / 2), pressure: 0.3 + i / 40 };
    host.send({ t: start + i * 6, kind: "pen", phase, ...at, ...fields });
  }
}

/** The flags that make `render` paint `pen.jsonl` as `picture` paints a zigzag. */
export const ZIGZAG_FLAGS = ["pen.jsonl", "--size", "120x60", "--seed", "1", "--fit", "none"];

/** The text of a recording of a zigzag. */
export function zigzagRecording() {
  const lines = [{ nibhost: "trace", version: 1, ...SIZE }];
  zigzag({ now: 0, send: (input) => lines.push(input) });
  return lines.map((line) => `${JSON.stringify(line)}\n`).join("");
}

/** The picture that a zigzag makes, after `prepare` has had the host. */
export async function picture(prepare, options = {}) {
  await using host = await createHost({ ...SIZE, seed: 1, discover: false, ...options });
  await prepare(host);
  zigzag(host);
  const image = await host.grab();
  if (host.errors.length) throw host.errors[0];
  return image;
}
