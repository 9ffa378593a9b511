// Ruled paper to practise on, and a menu of its own:  nibhost live examples/live/guides.ts
import { defineScript, type LiveWindow } from "nibhost";

export default defineScript({
  size: [720, 480],
  params: { spacing: { default: 60, min: 10, max: 240, help: "Pixels from one line to the next" } },
  async draw({ host, params, width, height }) {
    await host.setBrush("pen", { size: 2 });
    host.setColor("lightblue");
    for (let y = params.spacing; y < height; y += params.spacing) {
      host.pen().down(0, y, { pressure: 1 }).lineTo(width, y).up();
    }
    await host.setBrush("marker", { size: 8 });
    host.setColor("navy");
  },
});

/** Is called after each load. What it gives is called before the next. */
export function live(window: LiveWindow): () => void {
  return window.actions.add({
    id: "guides.margin",
    label: "Rule a margin",
    menu: "Guides",
    shortcut: "Ctrl+M",
    run() {
      const { host } = window;
      host.pen().down(80, 0, { pressure: 1, rotation: 90 }).lineTo(80, host.height).up();
    },
  });
}
