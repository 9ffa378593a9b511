import { InputError } from "../../input/errors.ts";
import type { KeyWithParams, Preset } from "../../plugins/kinds/preset.ts";
import { fullParam, type Params, type ParamSpecs } from "../../plugins/params.ts";
import { locateBrush } from "../../plugins/presets/chain.ts";
import type { Host, MappingChoice } from "../../runtime/mod.ts";

/**
 * A preset that paints as a host does now. If the chosen brush is a preset, the new one has its settings and does not
 * build on it. Faults and `repair` are left out, since they belong to the pen and not to the brush.
 */
export function capturePreset(host: Host): Preset {
  const { registry, color, brush: { key, specs, params, channels, preset } } = host;
  const chosen = Object.entries(host.tools.mappings).filter(([channel]) => channels.includes(channel))
    .map(([channel, choice]) => [channel, toKeyWithParams(channel, choice)]);
  const own = host.filters.filter(([filter]) => filter !== "repair" && !filter.startsWith("fault/"))
    .map(([filter, values = {}]) => [filter, changed(registry.find("filter", filter)?.params, values)] as const);
  return {
    brush: preset?.brush ?? locateBrush(key, registry),
    params: { ...preset?.params, ...changed(specs, params) },
    mappings: { ...preset?.mappings, ...Object.fromEntries(chosen) },
    filters: [...own, ...preset?.filters.filter(([filter]) => !own.some(([other]) => other === filter)) ?? []],
    color,
  };
}

function toKeyWithParams(channel: string, { mapping, params = {} }: MappingChoice): KeyWithParams {
  if (typeof mapping !== "function") return [typeof mapping === "string" ? mapping : mapping.keys[0], params as Params];
  throw new InputError(
    `Cannot save a preset: "${channel}" is mapped by a function, which a file cannot hold; use a mapping plugin`,
  );
}

/** The params that are not at their defaults. */
function changed(specs: ParamSpecs = {}, params: Readonly<Params>): Params {
  return Object.fromEntries(Object.entries(params).filter(([name, value]) => value !== fullParam(specs[name]).default));
}
