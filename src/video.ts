// Where the runtime's films meet ffmpeg, since neither of their folders may import the other.
import { onDemand } from "./render/on_demand.ts";
import type { VideoEncoder } from "./export/films.ts";

type Ffmpeg = typeof import("./environment/system/ffmpeg.ts");

/** Encodes through ffmpeg, whose module is loaded for the first video. */
export const encodeVideo: VideoEncoder = async (frames, options) =>
  await (await onDemand<Ffmpeg>(import.meta, "platform/ffmpeg.ts")).encodeVideo(frames, options);
