/** The params of each bundled filter. */
export type FilterParams = Record<never, never>;
