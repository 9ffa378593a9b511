// What `nibhost new ci` writes: a script that holds every command, and a GitHub workflow that only calls it.

const denoCommands = (name: string) => `nibhost test ${name}/ --junit-path "$results/junit.xml"`;

const playwrightCommands = (name: string) =>
  `export PLAYWRIGHT_JUNIT_OUTPUT_FILE="$results/junit.xml"
export PLAYWRIGHT_HTML_OUTPUT_DIR="$results/report" PLAYWRIGHT_HTML_OPEN=never
playwright test ${name}/ --reporter=list,junit,html --output "$results/output"`;

/** The files that run the tests in the folder `name`, by their paths from the project's root. */
export function ciFiles(name: string, usesPlaywright: boolean): Record<string, string> {
  return {
    [`${name}/ci.sh`]: script(name, (usesPlaywright ? playwrightCommands : denoCommands)(name)),
    [`.github/workflows/${name}.yml`]: workflow(name),
  };
}

function script(name: string, commands: string): string {
  return `#!/bin/sh
# Runs the tests in ${name}/. With --install, it first prepares a Debian machine, as root.
set -eu
cd "$(dirname "$0")/.."

if [ "\${1:-}" = --install ]; then
  # For a desktop program, add xserver-xorg-core and xserver-xorg-video-dummy.
  set -- chromium
  if ! dpkg -s "$@" >/dev/null 2>&1; then
    apt-get update
    apt-get install -y --no-install-recommends "$@"
  fi
  export NIBHOST_CHROMIUM=/usr/bin/chromium
  npm ci
fi

results="$PWD/${name}/nibhost-results"
rm -rf "$results"
mkdir "$results"
echo "*" >"$results/.gitignore"
export PATH="$PWD/node_modules/.bin:$PATH" NIBHOST_FAILURES="$results/failures"

${commands}
`;
}

function workflow(name: string): string {
  return `name: ${name} tests
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - run: sh ${name}/ci.sh --install
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: ${name}-results
          path: ${name}/nibhost-results
`;
}
