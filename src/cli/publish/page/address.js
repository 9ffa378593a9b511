// Keeps a page's seed, params and scale in its address, so that a link shows the same picture.

const RESERVED = ["seed", "scale", "frame"];

const keyOf = (name) => RESERVED.includes(name) ? `param.${name}` : name;

/** A seed is a number if it reads as one, as with `--seed`. */
export function toSeed(text) {
  return String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The state that the address asks for. A value that a param cannot take is left for the script to refuse. */
export function readAddress(settings) {
  const query = new URLSearchParams(location.search);
  const params = Object.entries(settings.params).map(([name, start]) => {
    const text = query.get(keyOf(name));
    if (text === null || typeof start === "string") return [name, text ?? start];
    if (typeof start === "number") return [name, text.trim() && !Number.isNaN(Number(text)) ? Number(text) : text];
    return [name, /^(true|on|1)$/i.test(text) || (/^(false|off|0)$/i.test(text) ? false : text)];
  });
  const scale = Number(query.get("scale"));
  return {
    seed: query.get("seed") ? toSeed(query.get("seed")) : settings.seed,
    params: Object.fromEntries(params),
    scale: scale > 0 && scale < Infinity ? scale : settings.scale,
  };
}

/** The frame that the address asks to stay on, if any. */
export function frameInAddress({ frames }) {
  const text = new URLSearchParams(location.search).get("frame") ?? "";
  return /^\d+$/.test(text) ? Math.min(Number(text), frames - 1) : undefined;
}

/** Puts the seed in the address, and whatever else is not as the page was published. */
export function writeAddress(settings, { seed, params, scale }) {
  const changed = Object.entries(params).filter(([name, value]) => value !== settings.params[name]);
  const query = new URLSearchParams([["seed", seed], ...changed.map(([name, value]) => [keyOf(name), value])]);
  if (scale !== settings.scale) query.set("scale", scale);
  try {
    history.replaceState(null, "", `?${query}`);
  } catch {
    // A page in a sandboxed frame may not change its address, and Safari limits how often any page may.
  }
}
