// A grid of cells of 200 by 150, each with a canvas that CSS lays out in another way. It posts their sizes.
import { createHost } from "nibhost";
import { attachCanvas } from "nibhost/web";

const SIZED = "width: 180px; height: 110px";
const LAYOUTS = [
  `<canvas>`,
  `<canvas width=180 height=130>`,
  `<canvas width=400 height=300 style="max-width: 90%; height: auto">`,
  `<canvas style="width: 150px; height: 90px; border: solid white; border-width: 3px 5px 7px 11px; padding: 9px 0 2px 14px">`,
  `<canvas style="${SIZED}; box-sizing: border-box; border: 8px solid white; padding: 4% 0 0 10%">`,
  `<canvas style="width: 190px; height: 100px; object-fit: contain">`,
  `<canvas style="${SIZED}; object-fit: cover; object-position: right 10px bottom 4px">`,
  `<canvas style="${SIZED}; object-fit: none; object-position: 20% 70%">`,
  `<canvas style="${SIZED}; transform: rotate(20deg) scale(0.9, -1.1)">`,
  `<div style="rotate: -25deg; scale: -1 1.1"><canvas style="${SIZED}; transform: skewX(15deg)"></canvas></div>`,
  `<canvas style="width: 120px; height: 90px; zoom: 1.5; padding-left: 6px">`,
  `<div style="height: 140px; overflow: hidden"><canvas style="width: 300px; height: 300px"></canvas></div>`,
];

document.body.style.cssText += "display: grid; grid: repeat(3, 150px) / repeat(4, 200px)";
const sizeOf = (canvas) => [canvas.offsetWidth, canvas.offsetHeight];
const sizes = [];
for (const html of LAYOUTS) {
  const cell = Object.assign(document.createElement("div"), { innerHTML: html });
  cell.style.cssText = "overflow: hidden";
  document.body.append(cell);
  const canvas = cell.querySelector("canvas");
  const before = sizeOf(canvas);
  attachCanvas(await createHost({ width: 160, height: 120, scale: 2 }), canvas);
  if (html === LAYOUTS.at(-1)) canvas.parentElement.scrollTo(40, 70);
  sizes.push({ html, before, after: sizeOf(canvas) });
}
await fetch("/", { method: "POST", body: JSON.stringify(sizes) });
