// The page's side of the worker that draws. See types.ts for the messages.

/** Unpacks the worker's code, and returns its address. */
export async function unpackWorker(base64) {
  const packed = await fetch(`data:application/gzip;base64,${base64}`);
  const code = await new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).blob();
  return URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
}

/** A worker that draws the script with one seed, one set of params and one scale. */
export class Drawer {
  #worker;
  #ready;
  /** The requests that have no answer yet, oldest first. */
  #waiting = [];
  #failure;

  constructor(url, state, onProgress) {
    this.#worker = new Worker(url);
    this.#ready = this.#nextAnswer().then(() => this.#worker.postMessage({ type: "start", ...state }));
    this.#ready.catch(() => {});
    this.#worker.onerror = ({ message }) => this.#fail(new Error(message || "The script could not start here"));
    this.#worker.onmessage = ({ data: reply }) => {
      if (reply.type === "progress") onProgress(reply.share);
      else if (reply.type === "error") this.#fail(new Error(reply.message));
      else this.#waiting.shift()?.resolve(reply);
    };
  }

  /** The pixels of a frame. */
  async frame(frame) {
    const { data, width, height } = await this.#ask({ type: "frame", frame });
    return new ImageData(new Uint8ClampedArray(data.buffer, data.byteOffset, data.length), width, height);
  }

  /** A frame as a PNG file. */
  async png(frame) {
    return new Blob([(await this.#ask({ type: "png", frame })).data], { type: "image/png" });
  }

  /** Ends the worker, whatever it is doing. What was asked of it rejects with an `AbortError`. */
  stop() {
    this.#fail(new DOMException("The drawing was stopped", "AbortError"));
  }

  async #ask(request) {
    await this.#ready;
    if (this.#failure) throw this.#failure;
    this.#worker.postMessage(request);
    return await this.#nextAnswer();
  }

  #nextAnswer() {
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  #fail(error) {
    this.#failure ??= error;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
  }
}
