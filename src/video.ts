// Where the runtime's films meet ffmpeg, since neither of their folders may import the other.
import { onDemand } from "./render/on_demand.ts";
import type { VideoEncoder } from "./runtime/films.ts";

type Ffmpeg = typeof import("./platform/ffmpeg.ts");

/** Encodes through ffmpeg, whose module is loaded for the first video. */
export const encodeVideo: VideoEncoder = async (frames, options) =>
  await (await onDemand<Ffmpeg>(import.meta, "platform/ffmpeg.ts")).encodeVideo(frames, options);
