import process from "node:process";

const BUNDLE = "esbuild app.js --bundle --splitting --format=esm --conditions=production --loader:.woff2=file";

export default {
  timeout: 120_000,
  webServer: {
    command: `${BUNDLE} --outdir=out && esbuild --log-level=error --servedir=. --serve=127.0.0.1:8123`,
    port: 8123,
  },
  use: {
    baseURL: "http://127.0.0.1:8123",
    viewport: { width: 1000, height: 700 },
    trace: "retain-on-failure",
    launchOptions: {
      executablePath: process.env.NIBHOST_CHROMIUM ?? "/usr/bin/chromium",
      args: ["--disable-frame-rate-limit"],
    },
  },
};
