// A private session bus and an accessibility bus, on which programs describe their widgets (AT-SPI).
import { join } from "@std/path";
import { writeFile } from "node:fs/promises";
import { type Child, describeEnd } from "../../environment/system/child.ts";
import { pause } from "../../environment/system/deadline.ts";
import type { SpawnOptions } from "../../environment/system/process_scope.ts";
import { findProgram } from "../../environment/system/programs.ts";
import { BusConnection } from "./connection.ts";

/** What to do if the buses' programs are missing. */
export const ACCESSIBILITY_REMEDY = "run: sudo apt install at-spi2-core dbus-daemon";

const LAUNCHER_FOLDERS = ["/usr/libexec", "/usr/lib/at-spi2-core", "/usr/lib"];
const START_LIMIT_MS = 30_000;
/**
 * Qt 5 is only sure to register if the address is on X's root window, and the launcher does not put it there while
 * WAYLAND_DISPLAY is set, even to nothing.
 */
const LAUNCH = '[ -n "$WAYLAND_DISPLAY" ] || unset WAYLAND_DISPLAY; exec "$0" --launch-immediately';
/** It lists no services, so nothing of the user's desktop is started on demand. */
const CONFIG = `<busconfig>
  <type>session</type>
  <listen>unix:tmpdir=/tmp</listen>
  <auth>EXTERNAL</auth>
  <policy context="default">
    <allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/><allow own="*"/>
  </policy>
</busconfig>
`;

/** Running buses. They stop with the display that started them. */
export interface AccessibilityBus {
  /** The variables that make a program use them. */
  readonly env: Record<string, string>;
  /** The connection to the accessibility bus, which is opened at the first call. */
  connection(): Promise<BusConnection>;
  /** Closes that connection. */
  close(): void;
}

/** What the buses are started on. */
interface Display {
  readonly folder: string;
  spawn(program: string, args: readonly string[], options: SpawnOptions): Promise<Child>;
}

/** The paths of the two programs that the buses need, if both are installed. */
export function findAccessibility(): [daemon: string, launcher: string] | undefined {
  const daemon = findProgram("dbus-daemon");
  const launcher = findProgram(...LAUNCHER_FOLDERS.map((folder) => `${folder}/at-spi-bus-launcher`));
  return daemon && launcher ? [daemon, launcher] : undefined;
}

/** Starts the buses with the variables that the program will have. Returns nothing if they are not installed. */
export async function startAccessibility(
  display: Display,
  variables: Record<string, string>,
): Promise<AccessibilityBus | undefined> {
  const [daemon, launcher] = findAccessibility() ?? [];
  if (!daemon || !launcher) return undefined;
  const config = join(display.folder, "session.conf");
  const address = `unix:path=${escapeAddress(join(display.folder, "bus"))}`;
  await writeFile(config, CONFIG);
  const env = { DBUS_SESSION_BUS_ADDRESS: address, NO_AT_BRIDGE: "0", QT_LINUX_ACCESSIBILITY_ALWAYS_ON: "1" };
  const options = { env: { ...variables, ...env } };

  const server = await display.spawn(daemon, ["--nofork", `--config-file=${config}`, `--address=${address}`], options);
  const session = await retry(server, () => BusConnection.open(address));
  try {
    const accessible = await retry(
      await display.spawn("/bin/sh", ["-c", LAUNCH, launcher], options),
      () =>
        session.call<string>({ destination: "org.a11y.Bus", path: "/org/a11y/bus", name: "org.a11y.Bus.GetAddress" }),
    );
    let opened: Promise<BusConnection> | undefined;
    return {
      env: { ...env, AT_SPI_BUS_ADDRESS: accessible },
      connection: () => opened ??= BusConnection.open(accessible),
      close: () => void opened?.then((connection) => connection.close(), () => {}),
    };
  } finally {
    session.close();
  }
}

/** Tries something until the program that it needs is ready. */
async function retry<T>(child: Child, attempt: () => Promise<T>): Promise<T> {
  const deadline = performance.now() + START_LIMIT_MS;
  while (true) {
    try {
      return await attempt();
    } catch (cause) {
      if (child.status || performance.now() > deadline) {
        const what = `${child.status ? describeEnd(child.status) : "did not start"} (${child.output.trim()})`;
        throw new Error(`The accessibility bus ${what}; to do without it, set "accessibility" to false`, { cause });
      }
      await pause(3);
    }
  }
}

function escapeAddress(path: string): string {
  const escape = (byte: number) => `%${byte.toString(16).padStart(2, "0")}`;
  return path.replace(/[^\w/.-]+/g, (text) => Array.from(new TextEncoder().encode(text), escape).join(""));
}
