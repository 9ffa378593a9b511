// The CPU raster, in AssemblyScript. `deno task build:kernel` builds the files in ../built/ from it.
export { addEntry, bin } from "./bin";
export {
  allFinite, blockDiffers, copyPatched, fillWords, planeDiffers, readBlock, readPlane, writeBlock, writePlane,
} from "./block";
export { compress, copyWords, decompress, fillUniform, isUniform } from "./compress";
export { countVisible, packDabs } from "./dabs";
export { packEllipse, setBounds } from "./ellipse";
export { failJob, serve, takeJobs } from "./jobs";
export { clear, copy, merge, paint } from "./paint";
export { paintTile, pick, toMean } from "./pick";
export { flatten } from "./read";
export { light } from "./relief";
export { start } from "./state";
