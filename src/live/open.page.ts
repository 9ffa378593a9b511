// The build for pages uses this in place of open.ts, and so leaves the window out. `openWindow` refuses before it gets here.
export {};
