import { createRandom, type PenInput } from "nibhost";

/** Half a minute of loose strokes over a square, at 100 reports a second, with hovering between them. */
export function scribble(side: number, reports = 3000): PenInput[] {
  const random = createRandom("scribble");
  let [x, y, heading, bend] = [side / 2, side / 2, 0, 0];
  return Array.from({ length: reports }, (_, index) => {
    const step = index % 100;
    bend = 0.95 * bend + 0.08 * (random() - 0.5);
    heading += bend;
    if (Math.hypot(x - side / 2, y - side / 2) > side * 0.42) heading = Math.atan2(side / 2 - y, side / 2 - x);
    x += Math.cos(heading) * side / 140;
    y += Math.sin(heading) * side / 140;
    const pressure = step >= 20 && step < 99 ? 0.05 + 0.5 * Math.sin((step - 20) / 79 * Math.PI) : 0;
    return { t: index * 10, kind: "pen", phase: step === 20 ? "down" : step === 99 ? "up" : "move", x, y, pressure };
  });
}
