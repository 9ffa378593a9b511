// What the buttons of the tablet's pad choose, in the order of their numbers.

type Preset = [brush: string, color: string, params: Record<string, number>];

const [BRUSH, FILL] = ["wet-watercolor", "wet-watercolor-fill"];

export const PRESETS = {
  sky: [FILL, "#4673a8", { strength: 0.5, fade: 1, water: 0.85, drying: 7, granulation: 0.4 }],
  lake: [FILL, "#4a6ca4", { strength: 0.5, fade: -1, water: 0.85, drying: 7, granulation: 0.4 }],
  gold: [BRUSH, "#f7b23c", { size: 230, strength: 0.42, water: 0.6, drying: 7, granulation: 0.2, load: 200 }],
  amber: [BRUSH, "#fa9c50", { size: 150, strength: 0.4, water: 0.9, drying: 7, granulation: 0.2, load: 200 }],
  coral: [BRUSH, "#ea7650", { size: 100, strength: 0.5, water: 0.6, drying: 7, granulation: 0.2, load: 200 }],
  cloud: [BRUSH, "#4a5280", { size: 80, strength: 0.72, water: 0.5, drying: 7, granulation: 0.6, load: 200 }],
  water: ["water", "white", { size: 44, water: 1, drying: 6 }],
  sun: ["eraser", "white", { size: 22 }],
  farHills: [FILL, "#7478b4", { strength: 0.6, fade: 1, drying: 5, granulation: 0.4, edge: 0.7 }],
  nearHills: [FILL, "#3c5c8c", { strength: 0.85, fade: 0.95, drying: 7, granulation: 0.6 }],
  hillShade: [FILL, "#5660a8", { strength: 0.4, fade: 1, water: 0.42, drying: 3, granulation: 0.6 }],
  farShore: [FILL, "#4c6c8c", { strength: 0.5, water: 0.7, drying: 6, edge: 0.3 }],
  farFirs: ["fir", "#3c5c7c", { strength: 0.6, water: 0.6, drying: 5 }],
  firs: ["fir", "#16383f", { strength: 0.88, water: 0.7, drying: 7 }],
  land: [FILL, "#2c4644", { strength: 0.8, drying: 7, granulation: 0.7 }],
  ochre: [BRUSH, "#d97a1c", { size: 18, strength: 1, water: 0.8, drying: 6 }],
  dark: [BRUSH, "#141f33", { size: 12, strength: 1.1, water: 0.5, drying: 5 }],
  reflection: [FILL, "#3a5c6c", { strength: 0.42, fade: 1, drying: 6, edge: 0.4, granulation: 0.3 }],
  reflectedFirs: [BRUSH, "#1c3c48", { size: 40, strength: 0.95, water: 0.4, drying: 5, granulation: 0.3 }],
  dryBrush: [BRUSH, "#5a709c", { size: 26, strength: 0.3, water: 0.17, drying: 3 }],
  ripple: [BRUSH, "#48608c", { size: 7, strength: 0.32, water: 0.45, drying: 3 }],
  glint: ["eraser", "white", { size: 2.2 }],
  boat: [FILL, "#2a1c2c", { strength: 0.9, drying: 3 }],
  coat: [FILL, "#c8321c", { strength: 0.9, drying: 3 }],
  ink: ["ink", "#221c30e0", { size: 2.6, taper: 4 }],
  paleReeds: [BRUSH, "#9a6c2c", { size: 5, strength: 0.6, water: 0.5, drying: 3 }],
  reeds: [BRUSH, "#2c3830", { size: 5, strength: 0.85, water: 0.5, drying: 3 }],
  spatter: [BRUSH, "#6a4c2c", { size: 6, strength: 0.7, drying: 2 }],
} satisfies Record<string, Preset>;
