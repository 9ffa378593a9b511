// Playwright sends each new context a command that Firefox ESR does not know, and has no option to leave it out. This
// reaches into playwright-core, whose version is pinned, to replace that command on our own connections only.
import type { BrowserType } from "playwright-core";

interface Transport {
  send(message: { method: string; params: object }): void;
}

interface Launcher {
  connectToTransport(transport: Transport, options: { artifactsDir: string }, ...rest: unknown[]): unknown;
}

interface Internals {
  _connection: { toImpl(client: unknown): { _bidiFirefox: Launcher } };
}

/** It only sets `prefers-color-scheme`. */
const UNKNOWN_COMMAND = "emulation.setMediaFeaturesOverride";

/** The artifacts folders of the launches that are ours and have not connected yet. */
const pending = new Set<string>();
let isInstalled = false;

/** Makes the launch that has this artifacts folder work with Firefox ESR. */
export function allowOlderProtocol(firefox: BrowserType, artifactsDir: string): void {
  pending.add(artifactsDir);
  if (isInstalled) return;
  const launcher = (firefox as unknown as Internals)._connection.toImpl(firefox)._bidiFirefox;
  const connect = launcher.connectToTransport.bind(launcher);
  launcher.connectToTransport = (transport, options, ...rest) => {
    if (pending.delete(options.artifactsDir)) {
      const send = transport.send.bind(transport);
      transport.send = (message) =>
        send(message.method === UNKNOWN_COMMAND ? { ...message, method: "session.status", params: {} } : message);
    }
    return connect(transport, options, ...rest);
  };
  isInstalled = true;
}
