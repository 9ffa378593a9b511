// Opens pages in a stock browser, and prints their reports: node browse.js BROWSER URL...
import process from "node:process";
import puppeteer from "puppeteer-core";

// Neither may look up a name, so nothing leaves this machine.
const CHROMIUM = ["--no-sandbox", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
const BROWSERS = {
  "chromium": { executablePath: "/usr/bin/chromium", args: [...CHROMIUM, "--disable-gpu"] },
  "chromium-webgpu": {
    executablePath: "/usr/bin/chromium",
    args: [...CHROMIUM, "--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"],
  },
  "firefox": {
    browser: "firefox",
    executablePath: "/usr/bin/firefox-esr",
    extraPrefsFirefox: { "network.dns.disabled": true },
  },
};

const [name, ...urls] = process.argv.slice(2);
const browser = await puppeteer.launch({ ...BROWSERS[name], timeout: 120_000 });
try {
  const reports = [];
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  let errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  for (const url of urls) {
    await page.goto(url);
    const text = await page.evaluate(
      "window.report?.then(JSON.stringify, (error) => JSON.stringify({ failure: `${error}\\n${error.stack}` }))",
    );
    reports.push({ ...JSON.parse(text ?? '{ "failure": "The script did not run" }'), errors });
    errors = [];
  }
  console.log(JSON.stringify(reports));
} finally {
  await browser.close();
}
