import { lstatSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import process from "node:process";
import { InputError } from "../../input/errors.ts";
import { type Child, describeEnd } from "../../environment/system/child.ts";
import { pause, within } from "../../environment/system/deadline.ts";
import { ProcessScope } from "../../environment/system/process_scope.ts";
import { findProgram } from "../../environment/system/programs.ts";
import { type DeviceName, DEVICES, type InputSection, xorgConfig } from "./config.ts";
import { authority, Connection } from "./connection.ts";
import { Device } from "./device.ts";
import { pair, Socket, words } from "./socket.ts";

/** A server that has started, and the connections to it. */
export interface Booted {
  scope: ProcessScope;
  display: string;
  authorityFile: string;
  logFile: string;
  connection: Connection;
  devices: Record<DeviceName, Device>;
  /** Stops it, and all else in its scope. */
  stop(): Promise<void>;
}

/** A program, with its arguments and the variables to add for it. */
export interface Launch {
  program: string;
  args: readonly string[];
  env?: Record<string, string>;
}

/** Input devices beyond the server's own, and what they need. */
export interface ExtraDevices {
  sections: readonly InputSection[];
  /** Makes their files, and returns the command that starts Xorg with them. */
  prepare(scope: ProcessScope, xorg: Launch): Promise<Launch>;
  /** Is called when the server has stopped, or has failed to start. */
  stopped(): Promise<unknown>;
}

const REMEDY = "run: sudo apt install xserver-xorg-core xserver-xorg-video-dummy (Xorg 21.1 or later)";
const START_LIMIT_MS = 60_000;

/**
 * Xorg frees its buffer after each large request. With these, glibc keeps the pages; without, a program that sends
 * whole frames has the server fault in every page of each, which in a virtual machine takes ten times the rest.
 */
const KEEP_BUFFERS = { MALLOC_MMAP_THRESHOLD_: `${32 * 2 ** 20}`, MALLOC_TRIM_THRESHOLD_: `${64 * 2 ** 20}` };

/** Starts Xorg, and connects to its devices and its display. */
export async function boot(width: number, height: number, extra?: ExtraDevices): Promise<Booted> {
  // The Xorg on PATH is often a wrapper that lets only the console's user in.
  const program = findProgram("/usr/lib/xorg/Xorg", "/usr/libexec/Xorg", "/usr/lib/Xorg", "Xorg");
  if (!program) throw new InputError(`Cannot find Xorg, which gives a program its pen; on Linux, ${REMEDY}`);
  const number = freeDisplay();
  const scope = new ProcessScope([displaySocket(number)]);
  const sockets: Socket[] = [];
  const stop = async () => {
    await scope.close();
    sockets.forEach((socket) => socket.close());
    await extra?.stopped();
  };
  try {
    const cookie = crypto.getRandomValues(new Uint8Array(16));
    const [config, empty, authorityFile, log] = ["xorg.conf", "conf.d", "Xauthority", "xorg.log"].map(
      scope.path,
      scope,
    );
    await writeFile(config, xorgConfig(width, height, (name) => scope.path(name), extra?.sections));
    await writeFile(authorityFile, authority(cookie));
    await mkdir(empty);
    const args = [
      ...[`:${number}`, "-displayfd", "1", "-config", config, "-configdir", empty, "-logfile", log],
      ...["-auth", authorityFile, "-nolisten", "tcp", "-noreset", "-dpi", "96", "-nocursor"],
    ];
    const plain = { program, args, env: KEEP_BUFFERS };
    const launch = await extra?.prepare(scope, plain) ?? plain;
    const xorg = await scope.spawn(launch.program, launch.args, { env: launch.env });

    const connect = async (path: string) => {
      const socket = await connectWhenThere(path, xorg);
      sockets.push(socket);
      return socket;
    };
    const link = async () => {
      // The server stalls at each device until that has a client, and answers none until all have one.
      const devices = {} as Booted["devices"];
      for (const name of Object.keys(DEVICES) as DeviceName[]) {
        devices[name] = new Device(await connect(scope.path(name)));
      }
      await Promise.all(Object.values(devices).map((device) => device.greet()));
      const connection = await Connection.open(await connect(displaySocket(number)), cookie);
      await admitOwnUser(connection);
      return { devices, connection };
    };
    const failure = async (what: string) =>
      new Error(`Xorg ${what}: ${errorsIn(await readFile(log, "utf8").catch(() => xorg.output))}; ${REMEDY}`);
    const connections = await within(START_LIMIT_MS, link(), () => Promise.reject()).catch(async () => {
      const status = await within(1000, xorg.ended, () => undefined);
      throw await failure(status ? describeEnd(status) : "did not start");
    });
    return { scope, display: `:${number}`, authorityFile, logFile: log, stop, ...connections };
  } catch (error) {
    await stop();
    throw error;
  }
}

function displaySocket(number: number): string {
  return `/tmp/.X11-unix/X${number}`;
}

/** A number far from those of real desktops, which Xorg's own search would start among. */
function freeDisplay(): number {
  while (true) {
    const number = 1000 + crypto.getRandomValues(new Uint32Array(1))[0] % 58_000;
    try {
      lstatSync(displaySocket(number));
    } catch {
      return number;
    }
  }
}

async function connectWhenThere(path: string, xorg: Child): Promise<Socket> {
  while (true) {
    try {
      return await Socket.connect(path);
    } catch (error) {
      if (xorg.status) throw error;
      await pause(5);
    }
  }
}

/** Lets this user's programs in without the cookie. Other users' stay out. */
function admitOwnUser(connection: Connection): Promise<void> {
  const serverInterpreted = 5;
  const address = new TextEncoder().encode(`localuser\0#${process.getuid!()}`);
  return connection.send("ChangeHosts", 0, words(pair(serverInterpreted, address.length)), address);
}

/** The error that stopped the server, if one did, and the first others in its log. */
export function errorsIn(log: string): string {
  const errorsOf = (text = "") => [...text.matchAll(/(?:^|\] )\(EE\) (\S.*)/gm)].map(([, error]) => error.trim());
  const [before, after] = log.split("Fatal server error:");
  const fatal = errorsOf(after).slice(0, 1).map((error) => error.replace(/\s*\(EE\)$/, ""));
  return [...fatal, ...errorsOf(before).slice(0, 3)].join("; ") || "it gave no reason";
}
