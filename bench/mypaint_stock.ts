// Every stock MyPaint brush beside libmypaint. It takes some minutes.
export { stock as default } from "./mypaint.ts";
