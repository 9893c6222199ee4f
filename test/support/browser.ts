import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, test } from 'vitest';

const programs = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

function findChromium() {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  const onPath = PATH.split(delimiter).flatMap((folder) => programs.map((program) => join(folder, program)));
  return (CHROMIUM_PATH ? [CHROMIUM_PATH] : onPath).find((path) => existsSync(path));
}

const executablePath = findChromium();
const missing = 'No Chromium was found. Install it, or set CHROMIUM_PATH.';

/** As `describe`, for tests that need a browser. Without one they are skipped, or fail when REQUIRE_BROWSER=1. */
export function describeInBrowser(name, define) {
  if (executablePath) describe(name, define);
  else if (process.env.REQUIRE_BROWSER === '1') {
    test(name, () => {
      throw new Error(`${missing} REQUIRE_BROWSER=1 forbids skipping these tests.`);
    });
  } else {
    process.stderr.write(`Skipping the browser tests "${name}". ${missing}\n`);
    describe.skip(name, define);
  }
}

/** A headless Chromium that calls nobody of its own accord. Close it when done. */
export async function launchBrowser(args = []) {
  const { chromium } = await import('playwright-core');
  const quiet = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath, args: [...quiet, ...args] });
}
