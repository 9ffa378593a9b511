const addresses = new Map<string, string>();

/** Starts a thread as `Threads.start` says, with the `Worker` that Deno and browsers have. */
export function startWebWorker(source: string, argument: unknown, onError: () => void): void {
  // A blob's address has the page's own origin, which a worker needs in order to share memory with it.
  if (!addresses.has(source)) {
    const code = `addEventListener("message", ({ data }) => { (${source})(data); close(); });`;
    addresses.set(source, URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
  }
  try {
    const worker = new Worker(addresses.get(source)!, { type: "module" });
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      onError();
    });
    worker.postMessage(argument);
  } catch {
    // A page's content security policy may forbid workers.
    onError();
  }
}
