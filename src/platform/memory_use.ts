/** The megabytes of memory that a process holds, or `undefined` if it has gone or the system does not say. */
export async function residentMegabytes(pid: number): Promise<number | undefined> {
  try {
    const kilobytes = Deno.build.os === "linux"
      ? /VmRSS:\s*(\d+)/.exec(await Deno.readTextFile(`/proc/${pid}/status`))?.[1]
      : new TextDecoder().decode(
        (await new Deno.Command("ps", { args: ["-o", "rss=", "-p", `${pid}`] }).output()).stdout,
      );
    return Number(kilobytes) / 1024 || undefined;
  } catch {
    return undefined;
  }
}

/** The processes that a process's main thread has started. Only Linux says; elsewhere there are none. */
export async function childrenOf(pid: number): Promise<number[]> {
  const list = await Deno.readTextFile(`/proc/${pid}/task/${pid}/children`).catch(() => "");
  return list.split(" ").filter(Boolean).map(Number);
}
