// Runs a command in a child process, which can be ended whatever it is doing, and can be given no permissions.
import { fromFileUrl } from "@std/path";
import { describeEnd } from "../../environment/system/child.ts";
import { temporaryFor } from "../../environment/system/safe_write.ts";
import { ProcessScope } from "../../environment/system/process_scope.ts";
import type { Call } from "../command.ts";
import { CONFIG_FLAGS, MAIN } from "../deno.ts";
import { batchOf } from "../jobs/batch.ts";
import { checkWritable } from "../output.ts";
import { loadProjects, needsProject, usersCode } from "../project/imports.ts";
import { isPageOutput } from "../publish/output.ts";
import { exitOnSignals, printable, writeToStderr } from "../terminal.ts";
import { SANDBOX_LIMITS } from "./flags.ts";
import { codeFolders, grantsFor } from "./grants.ts";
import { MemoryLimit } from "./memory_limit.ts";
import type { SandboxProject } from "./project.ts";
import { serve } from "./serve.ts";
import { servicesFor } from "./services.ts";

const POLL_MS = 25;
/** The environment variables that Deno and the GPU's driver need. The sandboxed code may not read them. */
const INHERITED_VARIABLES =
  /^(HOME|USERPROFILE|LOCALAPPDATA|SYSTEMROOT|DENO_DIR|DENO_WEBGPU_\w+|NO_COLOR|NPM_CONFIG_REGISTRY|XDG_(CACHE_HOME|RUNTIME_DIR)|VK_\w+)$/i;
/** The libraries that a job may come to load. The sandbox can fetch nothing, so they are fetched before it starts. */
const LIBRARIES = ["ag-psd", "fflate", "gifenc", "js-yaml", "lcms-wasm", "papaparse", "saxes"];

const own = (path: string) => fromFileUrl(new URL(path, import.meta.url));
const loadPageServices = (): Promise<typeof import("../publish/services.ts")> =>
  import("../publish/services.ts" as string);
const loadSandboxProject = (): Promise<typeof import("./project.ts")> => import("./project.ts" as string);

/** Runs a command line in a child, within its limits, and returns the exit code. */
export async function supervise(call: Call, args: readonly string[]): Promise<number> {
  if (call.has("watch")) throw call.wrong("--watch cannot go with --sandbox, --timeout or --memory");
  const sandboxed = call.has("sandbox");
  const limits: Partial<typeof SANDBOX_LIMITS> = sandboxed ? SANDBOX_LIMITS : {};
  const timeout = call.positive("timeout") ?? limits.timeout ?? Infinity;
  const memory = call.positive("memory") ?? limits.memory ?? Infinity;
  // Check the output here, because the child may not look at its folder.
  if (sandboxed && call.has("output")) checkWritable(call.required("output"));
  const batch = batchOf(call);

  // A job outside the sandbox writes its own output. The tag names its temporary file, to remove if it is killed.
  const tag = crypto.randomUUID().slice(0, 8);
  await using scope = new ProcessScope(call.has("output") ? [temporaryFor(call.required("output"), tag)] : []);
  const code = usersCode(call);
  const lock = scope.path("deno.lock");
  const project = sandboxed && needsProject(code)
    ? (await loadSandboxProject()).openProject(code, codeFolders(call), lock)
    : undefined;
  const command = sandboxed
    ? await sandboxCommand(call, args, memory, project)
    : await trustedCommand(code, args, tag, lock);
  const pageServices = sandboxed && isPageOutput(call) ? (await loadPageServices()).pageServices(call, project) : [];
  const child = command.spawn();
  await scope.adopt(child.pid);

  let reason: string | undefined;
  let running = true;
  const end = (why: string): void => {
    reason ??= why;
    Promise.try(() => running && child.kill("SIGKILL")).catch(() => {});
  };
  const deadline = performance.now() + timeout * 1000;
  const limit = new MemoryLimit(memory, sandboxed, end);
  const watch = setInterval(async () => {
    if (performance.now() > deadline) end(`ran past the --timeout of ${timeout} s`);
    else await limit.measure(child.pid);
  }, POLL_MS);

  using signals = new DisposableStack();
  signals.defer(exitOnSignals());
  const services = new Map([...servicesFor(call.text("output"), project, batch, limit.reserve), ...pageServices]);
  const serving = sandboxed && Promise.all([
    serve(child, services, limit.reserve).catch(() =>
      end("wrote to standard output, which under --sandbox only console.log may")
    ),
    relayErrors(child.stderr),
  ]);
  const status = await child.status;
  running = false;
  clearInterval(watch);
  await serving;
  if (reason === undefined && !status.signal && status.code <= 2) return status.code;
  throw new Error(`The job ${reason ? `${reason}, and was ended` : describeEnd(status)}`);
}

async function trustedCommand(
  code: string[],
  args: readonly string[],
  tag: string,
  lock: string,
): Promise<Deno.Command> {
  const env = { NIBHOST_SUPERVISED: tag };
  // The child must not start a process of its own, which the limits would miss.
  const unlocked = needsProject(code) ? (await loadProjects()).unlockedArgumentsFor(code, lock) : undefined;
  return new Deno.Command(Deno.execPath(), {
    args: [...unlocked ?? ["run", "-A", ...CONFIG_FLAGS, MAIN], ...args],
    env,
    detached: true,
  });
}

async function sandboxCommand(
  call: Call,
  args: readonly string[],
  memory: number,
  project: SandboxProject | undefined,
): Promise<Deno.Command> {
  const { flags, env } = grantsFor(call, project?.packages ?? []);
  const libraries = LIBRARIES.map((name) => import.meta.resolve(name));
  await new Deno.Command(Deno.execPath(), {
    args: ["cache", "-q", ...CONFIG_FLAGS, own(`../commands/${call.name}.ts`), ...libraries],
  }).output();
  // The supervisor's memory limit must be reached before V8's own, which prints a crash report.
  const heap = `--v8-flags=--max-old-space-size=${Math.ceil(memory * 2)}`;
  const closed = ["--no-prompt", "--no-remote", "--cached-only", "--deny-import", "--frozen"];
  const passed = Object.entries(Deno.env.toObject()).filter(([name]) => INHERITED_VARIABLES.test(name));
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-q", ...CONFIG_FLAGS, ...closed, ...project?.flags ?? [], ...flags, heap, own("child.ts"), ...args],
    clearEnv: true,
    env: {
      XDG_RUNTIME_DIR: `/run/user/${Deno.uid()}`,
      ...Object.fromEntries(passed),
      ...env,
      DENO_NO_UPDATE_CHECK: "1",
    },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
    detached: true,
  });
}

/** Passes the child's standard error on as plain text, so that it cannot send escape codes to the terminal. */
async function relayErrors(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<void> {
  for await (const text of stream.pipeThrough(new TextDecoderStream())) writeToStderr(printable(text));
}
