/** Each natural medium's module, from `plugins/`, with the keys that it lists. */
export const MEDIA: Record<string, string> = {
  "brushes/media/pencil.ts": "pencil",
  "brushes/media/colored_pencil.ts": "colored-pencil coloured-pencil",
  "brushes/media/charcoal.ts": "charcoal",
  "brushes/media/pastel.ts": "pastel",
  "brushes/media/ink.ts": "ink",
  "brushes/media/technical_pen.ts": "technical-pen",
  "brushes/media/calligraphy.ts": "calligraphy",
  "brushes/media/felt_marker.ts": "felt-marker",
  "brushes/media/highlighter.ts": "highlighter",
  "brushes/media/spray.ts": "spray",
  "brushes/media/bristle.ts": "bristle",
  "brushes/media/watercolor.ts": "watercolor watercolour",
  "brushes/media/watercolor_fill.ts": "watercolor-fill watercolour-fill",
  "brushes/media/smudge.ts": "smudge",
  "brushes/media/blur.ts": "blur",
};
