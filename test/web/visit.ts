import { createRequire } from 'node:module';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { launchBrowser } from '../support/browser.js';

const axe = createRequire(import.meta.url)('axe-core');

/** A busy machine can take many times the usual few seconds. */
const patienceMs = 180_000;

export const phone = { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true };

/** The page looks for news when its tab comes into view, so this spares a test its wait between looks. */
export const hurried = { initScript: "setInterval(() => document.dispatchEvent(new Event('visibilitychange')), 400)" };

/** Shorthands for a page or a frame. */
export function controlsOf(page) {
  const button = (name) => page.getByRole('button', { name, exact: true }).last();
  return {
    button,
    click: (name) => button(name).click(),
    tab: (name) => page.getByRole('navigation').getByRole('link', { name }).click(),
    sees: (text) => page.getByText(text).first().waitFor(),
    text: () => page.locator('body').innerText(),
    choose: (file, nth = 0) =>
      page
        .locator('input[type=file]')
        .nth(nth)
        .setInputFiles({ name: file.name, mimeType: 'text/csv', buffer: file.bytes }),
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      return { name: file.suggestedFilename(), bytes: Buffer.concat(await (await file.createReadStream()).toArray()) };
    },
    /** No serious finding by axe, and nothing wider than the window. */
    async isAccessible() {
      await page.locator('.skeleton').first().waitFor({ state: 'detached' });
      if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(axe.source);
      const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
      const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
      expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBeLessThanOrEqual(0);
    },
  };
}

/** One browser for a suite. Each visit has a profile of its own, and fails its test on a script error or a breach of the page's policy. */
export function useBrowser() {
  vi.setConfig({ testTimeout: patienceMs });
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  return async function visit(url, { initScript, ...options } = {}) {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 900 },
      reducedMotion: 'reduce',
      ...options,
    });
    const faults = [];
    context.on('weberror', (fault) => faults.push(fault.error().stack));
    context.on('console', (message) => {
      if (message.type() === 'error' && !message.text().startsWith('Failed to load')) faults.push(message.text());
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    // Short of the test's own limit, so that a failure names what was awaited.
    context.setDefaultTimeout(patienceMs / 2);
    if (initScript) await context.addInitScript(initScript);
    const page = await context.newPage();
    await page.goto(url);
    return { page, ...controlsOf(page) };
  };
}
