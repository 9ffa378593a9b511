/** The decoder of Linux input events, which serves recordings and live nodes alike. */
export type { Area } from "./axes.ts";
export { PAD_KEYS as EVDEV_PAD_KEYS } from "./buttons.ts";
/** Linux's event types and codes, by group: `EVDEV.ABS.PRESSURE`. */
export * as EVDEV from "./codes.ts";
export { EvdevDecoder, type EvdevOptions } from "./decoder.ts";
export { blankDevice, type EvdevAxis, type EvdevDevice } from "./device.ts";
export { EvdevLog } from "./log.ts";
export type { TouchKeys } from "./pen.ts";
export { decodeEvdev, type EvdevRecording } from "./recording.ts";
