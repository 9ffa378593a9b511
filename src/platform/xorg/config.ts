/** The input devices. Toolkits tell a pen's ends apart by the words in their names. */
export const DEVICES = {
  stylus: { DeviceType: "PointerAbsoluteProximity", PointerHasPressure: "on", PointerButtonCount: "9" },
  eraser: { DeviceType: "PointerAbsoluteProximity", PointerHasPressure: "on", PointerButtonCount: "9" },
  touchscreen: { DeviceType: "Touch", TouchCount: "20" },
  mouse: { DeviceType: "PointerAbsolute", PointerButtonCount: "9" },
  keyboard: { DeviceType: "Keyboard", xkb_rules: "evdev", xkb_layout: "us" },
} as const;

/** One of the input devices. */
export type DeviceName = keyof typeof DEVICES;

/** An input device in `xorg.conf`. Its text must hold no quote and no line break. */
export interface InputSection {
  name: string;
  driver: string;
  options: Record<string, string | number>;
}

/** The text of an `xorg.conf` with a screen in memory and no real device. */
export function xorgConfig(
  width: number,
  height: number,
  socketOf: (device: DeviceName) => string,
  extra: readonly InputSection[] = [],
): string {
  const own = (Object.keys(DEVICES) as DeviceName[]).map((name): InputSection => ({
    name: `nibhost ${name}`,
    driver: "inputtest",
    options: { SocketPath: socketOf(name), ...DEVICES[name] },
  }));
  const inputs = [...own, ...extra];
  const options = (values: object) => Object.entries(values).map(([name, value]) => `Option "${name}" "${value}"`);
  const section = (name: string, ...lines: string[]) => [`Section "${name}"`, ...lines, "EndSection\n"].join("\n");
  const kilobytes = Math.ceil((width + 64) * height / 256) + 4096;
  return [
    section("ServerFlags", ...options({ AutoAddDevices: "off", AutoAddGPU: "off", BlankTime: 0 })),
    section("Device", `Identifier "card"`, `Driver "dummy"`, `VideoRam ${kilobytes}`),
    section(
      "Monitor",
      `Identifier "monitor"`,
      "HorizSync 1-1000",
      "VertRefresh 1-1000",
      `Modeline "whole" ${modeline(width, height)}`,
      `Option "PreferredMode" "whole"`,
    ),
    section(
      "Screen",
      `Identifier "screen"`,
      `Device "card"`,
      `Monitor "monitor"`,
      "DefaultDepth 24",
      `SubSection "Display"\nDepth 24\nModes "whole"\nVirtual ${width} ${height}\nEndSubSection`,
    ),
    ...inputs.map((input) =>
      section("InputDevice", `Identifier "${input.name}"`, `Driver "${input.driver}"`, ...options(input.options))
    ),
    section(
      "ServerLayout",
      `Identifier "layout"`,
      `Screen "screen"`,
      ...inputs.map(({ name }) => `InputDevice "${name}"`),
    ),
  ].join("");
}

/** A mode as large as the screen, so that toolkits see one monitor that covers it. */
function modeline(width: number, height: number): string {
  // The dummy driver refuses a clock under 11 MHz, so a small screen gets long blanking intervals.
  const timings = (size: number) => [size, size + 8, size + 16, Math.max(size + 24, 600)];
  const [across, down] = [timings(width), timings(height)];
  const megahertz = Math.min(across[3] * down[3] * 60 / 1e6, 290);
  return [megahertz.toFixed(2), ...across, ...down].join(" ");
}
