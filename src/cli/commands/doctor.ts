import { createHost, createRegistry } from "../../../mod.ts";
import { listBrushes } from "../../../plugins/brushes/mypaint/folders.ts";
import { attempt } from "../../environment/errors.ts";
import { findProgram } from "../../environment/system/programs.ts";
import { findAccessibility } from "../../platform/atspi/bus.ts";
import { findFirefox } from "../../platform/firefox/launch.ts";
import { findWacomDriver } from "../../platform/wacom/mod.ts";
import { userPluginPaths } from "../../plugins/discover.ts";
import { messageOf } from "../../plugins/errors.ts";
import { files } from "../../plugins/files.ts";
import { KINDS } from "../../plugins/plugin.ts";
import { findAdapter } from "../../render/webgpu/device.ts";
import type { Command } from "../command.ts";
import { PLUGIN_FLAGS } from "../settings.ts";
import { counted, print, printJson, table } from "../terminal.ts";

/** A check returns what it found, or throws an error that says what is wrong and what to do. */
type Check = { name: string; needed: boolean; run(): string | Promise<string> };

/** The Wayland server is nibhost's own, but its clients read their keyboard layout from here. */
const KEYBOARD_LAYOUTS = "/usr/share/X11/xkb";

async function paintWith(backend: "cpu" | "webgpu"): Promise<void> {
  await using host = await createHost({ width: 32, height: 32, backend, discover: false });
  host.pen().down(4, 16, { pressure: 1 }).lineTo(28, 16).up();
  const pixel = (await host.grab()).pixel(16, 16).join();
  if (pixel !== "255,0,0,255") throw new Error(`a red line came out as ${pixel}`);
}

/** A check for an optional program or package. */
function optional(name: string, use: string, remedy: string, find: () => string | undefined): Check {
  return {
    name,
    needed: false,
    run() {
      const found = find();
      if (!found) throw new Error(`needed for ${use}: ${remedy}`);
      return `${found}, for ${use}`;
    },
  };
}

function checks(plugins: string[]): Check[] {
  return [
    { name: "deno", needed: true, run: () => `${Deno.version.deno} on ${Deno.build.target}` },
    {
      name: "cpu",
      needed: true,
      run: () =>
        paintWith("cpu").then(() => `paints with WebAssembly SIMD; ${counted(navigator.hardwareConcurrency, "core")}`),
    },
    {
      name: "webgpu",
      needed: false,
      async run() {
        await paintWith("webgpu");
        const { description, isFallbackAdapter } = (await findAdapter())!.info;
        return `paints on ${description}${isFallbackAdapter ? ", a software adapter" : ""}`;
      },
    },
    {
      name: "skia-canvas",
      needed: false,
      async run() {
        await import("../../environment/system/font_config.ts");
        const { Canvas } = await import("skia-canvas");
        const canvas = new Canvas(8, 8, { gpu: false });
        canvas.getContext("2d").fillRect(0, 0, 8, 8);
        await canvas.toBuffer("webp");
        return "reads pictures, and writes JPEG and WebP";
      },
    },
    optional(
      "display",
      "the native window",
      "set DISPLAY, or use live --window browser",
      () => Deno.env.get("DISPLAY"),
    ),
    optional(
      "xorg",
      "testing X11 programs",
      "apt install xserver-xorg-core xserver-xorg-video-dummy",
      () => findProgram("/usr/lib/xorg/Xorg", "/usr/libexec/Xorg", "Xorg"),
    ),
    optional(
      "wacom",
      "--display wacom and Firefox",
      "apt install umockdev xserver-xorg-input-wacom",
      () => attempt(findWacomDriver),
    ),
    optional(
      "wayland",
      "--display wayland",
      "apt install xkb-data, and qtwayland5 for a Qt 5 program",
      () => files.kindOf(KEYBOARD_LAYOUTS) && KEYBOARD_LAYOUTS,
    ),
    optional(
      "at-spi",
      "finding a program's controls by name",
      "apt install at-spi2-core dbus-daemon",
      () => findAccessibility()?.[1],
    ),
    optional(
      "firefox",
      "--browser firefox",
      "apt install firefox-esr",
      () => attempt(findFirefox),
    ),
    optional(
      "chromium",
      "testing web pages",
      "apt install chromium",
      () => findProgram("chromium", "chromium-browser", "google-chrome"),
    ),
    optional("ffmpeg", "MP4 and WebM", "apt install ffmpeg", () => findProgram("ffmpeg")),
    optional("mypaint", "the keys under mypaint/", "apt install mypaint-brushes", () => {
      const { length } = listBrushes();
      return length ? `${length} found` : undefined;
    }),
    {
      name: "plugins",
      needed: true,
      async run() {
        const registry = await createRegistry({ plugins });
        const paths = [...userPluginPaths(), ...plugins];
        const count = KINDS.flatMap((kind) => registry.plugins(kind)).length;
        return paths.length ? `${count} of your own, from ${paths.join(", ")}` : "none of your own";
      },
    },
  ];
}

const doctor: Command = {
  usage: "",
  about: "It tries each feature, and says what to install for those that are missing. It exits with 1 if a required " +
    "one fails.",
  operands: [0, 0],
  flags: { ...PLUGIN_FLAGS, json: { help: "Print the result as JSON" } },
  examples: ["doctor", "doctor --json"],
  async run(call) {
    const results = [];
    for (const { name, needed, run } of checks(call.list("plugin"))) {
      const result = await Promise.try(run).then(
        (detail) => ({ ok: true, detail }),
        (error) => ({ ok: false, detail: messageOf(error) }),
      );
      results.push({ name, needed, ...result });
    }
    if (call.has("json")) printJson(results);
    else {print(
        table(results.map(({ name, ok, needed, detail }) => [ok ? "ok" : needed ? "FAILED" : "missing", name, detail])),
      );}
    return results.some(({ ok, needed }) => needed && !ok) ? 1 : 0;
  },
};

export default doctor;
