import { expect, test } from 'vitest';
import { ownerSignInUrl } from '../../src/course/access/links.js';
import { describeInBrowser } from '../support/browser.js';
import { generateCohort } from '../support/cohorts.js';
import { signIn } from '../support/web-client.js';
import { startSite } from './site.js';
import { hurried, phone, useBrowser } from './visit.js';

describeInBrowser('check-ins and peer reviews on the pages', () => {
  const visit = useBrowser();

  /** Two teams of six are published. `team` is the first, each with their link and an API client. */
  async function start() {
    const site = await startSite({ isLive: true });
    const course = await site.addClass({ students: generateCohort({ size: 12, seed: 3 }), until: 'published' });
    const { round } = await course.statusWhen((status) => status.round.state === 'published');
    const links = await course.links((await course.get('/board')).teams[0].members);
    const team = await Promise.all(links.map(async (link) => ({ ...link, api: (await signIn(link.url)).course() })));
    const staff = await visit(await ownerSignInUrl(site.context), hurried);
    await staff.page.locator('.course-card').click();
    await staff.tab('Ratings');
    return { course, at: `/sets/${round.id}`, team, staff };
  }

  test('a tap on a phone puts a team first, and its comment in the inbox', async () => {
    const { team, staff } = await start();
    await staff.button('Start a check-in').waitFor();
    await staff.click('Start a check-in');
    await staff.page.getByLabel('Repeat').selectOption('Every week');
    await staff.isAccessible();
    await staff.click('Ask the students now');
    await staff.sees('It repeats every week');

    const student = await visit(team[0].url, phone);
    await student.click('We need help');
    await student.sees("I've told the teaching staff");
    await student.page.getByLabel('Anything to add?').fill('Two of us do <all> of it');
    await student.isAccessible();
    await student.click('Send to the staff');
    await student.sees("I've passed that");
    const [{ id }] = (await team[1].api.get('/me')).surveys;
    for (const [i, answer] of ['well', 'fine', 'struggling'].entries())
      await team[i + 1].api.post(`/me/surveys/${id}/check-in`, { answer });

    await staff.sees('4 of 12 have answered');
    const first = staff.page.getByLabel('Teams over time').locator('tbody tr').first();
    expect(await first.innerText()).toMatch(/Team 1\s+1 student asked for help/);
    expect(await first.getByRole('img').getAttribute('aria-label')).toBe(
      '1 We need help, 1 Struggling, 1 Mostly fine, 1 Going well, 2 no answer',
    );
    await staff.isAccessible();
    await staff.click('Team 1');
    await staff.page.getByRole('link', { name: 'Comment' }).click();
    await staff.sees('Two of us do <all> of it');
    await staff.sees('Check-in 1: We need help');
  });

  test('ratings survive a lost connection and a reload, and come back as feedback', async () => {
    const { course, at, team, staff } = await start();
    const [first, second, ...others] = team;
    await staff.click('Start a peer review');
    await staff.click('Remove criterion 3');
    await staff.page.getByLabel('Criterion 2', { exact: true }).fill('<b>Lab</b> work');
    await staff.isAccessible();
    await staff.click('Ask the students now');
    await staff.sees('0 of 12 have answered');

    const student = await visit(first.url, phone);
    const rows = student.page.getByRole('radiogroup');
    await rows.first().getByRole('radio').nth(3).tap();
    await expect.poll(async () => (await first.api.get('/me')).surveys[0].progress, { timeout: 30_000 }).toBe('begun');
    await student.page.context().setOffline(true);
    await rows.nth(1).getByRole('radio').nth(1).tap();
    await student.sees('Not saved yet.');
    await student.page.context().setOffline(false);
    await student.sees('10 ratings to go');
    await student.page.reload();
    await student.sees('10 ratings to go');
    await student.isAccessible();
    for (let i = 2; i < 12; i++) await rows.nth(i).getByRole('radio').nth(2).tap();
    await student.sees('Saved. Your ratings count.');
    await student.page.getByText('Add comments').tap();
    await student.page.getByLabel(`Comment on ${second.name}`).fill('A <rude> remark');
    await student.page.getByLabel(`Comment on ${second.name}`).blur();
    await student.sees('Saved. Your ratings count.');

    for (const { api } of others) {
      const [{ id, ratees }] = (await api.get('/me')).surveys;
      const ratings = ratees.map(({ key, name }) =>
        name === second.name ? { key, scores: [1, 2], comment: 'Please come to meetings' } : { key, scores: [4, 4] },
      );
      await api.post(`/me/surveys/${id}/ratings`, { ratings });
    }
    await staff.sees('5 of 12 have answered');
    await staff.click('Close now');
    await staff.click('Close it now');
    await staff.button('Release feedback').waitFor();
    await staff.isAccessible();
    await staff.click('Team 1');
    await staff.click(`Hide the comment of ${first.name} on ${second.name}`);
    await staff.sees('Hidden');
    await staff.isAccessible();
    await staff.click('Close');

    const late = await visit(second.url, { ...phone, ...hurried });
    await late.sees('without your ratings');
    await staff.click('Release feedback');
    await staff.sees('6 students will get nothing');
    await staff.click('Release it');
    await late.click('See my feedback');
    await late.sees('Please come to meetings');
    expect(await late.text()).toMatch(/<b>Lab<\/b> work\s+About 2 of 5/);
    expect(await late.text()).not.toContain('rude');
    await late.isAccessible();

    await staff.page.setViewportSize(phone.viewport);
    await staff.page.getByText('Who has answered').click();
    await staff.click(`Give longer to ${second.name}`);
    await staff.click('Save');
    await late.sees('12 ratings to go');
    await staff.isAccessible();
    expect((await course.get(`${at}/reviews`)).usual.criteria).toHaveLength(2);
  });
});
