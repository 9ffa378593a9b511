// How the menus and panels look. Sizes are logical pixels.

/** The colours. */
export const COLORS = {
  panel: "#232429",
  raised: "#2d2f36",
  well: "#17181c",
  line: "#383a43",
  hover: "#ffffff14",
  text: "#e3e5ea",
  dim: "#9497a3",
  faint: "#5f626d",
  accent: "#4d8df6",
  chosen: "#4d8df640",
  selection: "#4d8df680",
  danger: "#ff7a76",
  dangerGround: "#3a2226",
} as const;

/** The first of these that is installed is used. */
export const FONTS = 'Inter, "SF Pro Text", "Segoe UI", Cantarell, "Noto Sans", "DejaVu Sans", sans-serif';

/** The bars' heights, the dock's width, the space around the canvas, and that inside a panel. */
export const SIZES = { menuBar: 32, statusBar: 26, dock: 272, margin: 24, pad: 14 } as const;

/** What the chrome adds to the size of the canvas. */
export const CHROME_SIZE = {
  width: SIZES.dock + 2 * SIZES.margin,
  height: SIZES.menuBar + SIZES.statusBar + 2 * SIZES.margin,
} as const;
