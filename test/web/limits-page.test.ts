import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.js';
import { until } from '../support/server.js';
import { startSite } from './site.js';
import { hurried, phone, useBrowser } from './visit.js';

const refusal = (seconds) => ({
  status: 429,
  headers: { 'Retry-After': String(seconds) },
  json: { error: { code: 'refused', message: 'That was too much in a short time.' } },
});

describeInBrowser('a page that is asked to wait', () => {
  const visit = useBrowser();

  test('gets in by itself, stops polling without a word, and keeps what was typed', async () => {
    const course = await (await startSite({ isLive: true })).addClass();
    await course.post('/round/open');
    const [{ url }] = await course.links();
    const { page, click, sees, isAccessible } = await visit('about:blank', { ...phone, ...hurried });
    await page.route('**/api/session', (route) => route.fulfill(refusal(1)));
    await page.goto(url);
    await sees('Wait a moment');
    await page.unroute('**/api/session');
    const log = page.getByRole('log');
    await log.locator('.message.bot').first().waitFor();
    const shown = await log.innerText();

    let polls = 0;
    await page.route('**/messages', (route) => {
      if (route.request().method() === 'GET') polls++;
      return route.fulfill(refusal(600));
    });
    await until(() => polls > 0);
    const box = page.getByLabel('Your message', { exact: true });
    await box.fill('my choices');
    expect(await page.getByRole('alert').count()).toBe(0);
    await click('Send');
    await sees('Not sent. That was too much in a short time.');
    await isAccessible();
    const pollsAtPause = polls;
    await page.waitForResponse('**/me');
    await page.waitForResponse('**/me');
    expect([polls, await box.inputValue(), await log.innerText()]).toEqual([pollsAtPause, 'my choices', shown]);

    await page.unroute('**/messages');
    await click('Send again');
    await log.locator('.message.you').getByText('my choices').waitFor();
    await until(async () => (await box.inputValue()) === '');
  });
});
