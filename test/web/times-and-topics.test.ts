import { expect, test } from 'vitest';
import { solveInWorker } from '../../dist/src/app/solver.js';
import { ownerSignInUrl } from '../../src/course/access/links.js';
import { describeInBrowser } from '../support/browser.js';
import { startSite } from './site.js';
import { controlsOf, phone, useBrowser } from './visit.js';

describeInBrowser('times and topics on the page', () => {
  const visit = useBrowser();

  test('the staff turn both on, a student answers by thumb and by keyboard, and the board shows the result', async () => {
    const site = await startSite({ isLive: true });
    const course = await site.addClass();
    await course.patch('/round', { settings: { method: 'best' } });
    const { page: staffPage } = await visit(await ownerSignInUrl(site.context));
    const staff = controlsOf(staffPage);
    await staffPage.getByRole('link', { name: 'Polymer Physics' }).first().click();
    await staff.tab('Settings');
    await staffPage.getByLabel('Time to meet').selectOption('2');
    await staffPage.getByLabel('Give each team a topic').check();
    const list = 'topic,teams,min,max\nRover,2,3,6\nCafé robot,1,3,6\nGreenhouse,1,3,4\n';
    await staff.choose({ name: 'topics.csv', bytes: Buffer.from(list, 'latin1') });
    await staff.sees(/topics\.csv.*1252/i);
    await staff.sees('22 places for a class of 18');
    await staff.isAccessible();
    await staff.click('Save changes');
    await staff.sees('Saved.');
    await course.post('/round/open');

    const { id } = course.students[0];
    const { page } = await visit(await site.launchUrl('class', id), { ...phone, timezoneId: 'Asia/Tokyo' });
    const student = controlsOf(page);
    await student.button('Mon 18:00').tap();
    await student.button('Mon 18:00').focus();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Space');
    await student.button('All of Sat').tap();
    await student.sees('Not saved yet. Mon 18:00-20:00; Sat 08:00-22:00.');
    await student.click('Save my times');
    await student.sees('Saved. Mon 18:00-20:00');
    await page.getByLabel('Choice 1').selectOption('Rover');
    await page.getByLabel('Choice 2').selectOption('Greenhouse');
    await page.getByLabel('Choice 1').selectOption('Greenhouse');
    await Promise.all([page.waitForResponse(/questions\/topics/), student.click('Save my topics')]);
    await student.isAccessible();

    const [, other] = course.students;
    await staffPage.reload();
    await staff.tab('Students');
    await staff.click(other.name);
    await staff.click('Enter their times');
    await staff.click('All of Sat');
    await staff.click('Save their times');
    await staff.click('Enter their topics');
    await staffPage.getByLabel('Choice 1').selectOption('Café robot');
    await staff.click('Save their topics');
    await staff.sees(/1\. Café robot\s+\(entered by the staff\)/);
    await staff.sees('Sat 08:00-22:00 (');
    await staff.isAccessible();
    await staffPage.keyboard.press('Escape');
    await staffPage.getByLabel('Presenting').click();
    await staff.click(other.name);
    await staffPage.getByRole('dialog').getByText('Status').waitFor();
    expect(await staff.text()).not.toMatch(/Café robot|Sat 08:00|Enter their/);
    await staffPage.keyboard.press('Escape');
    await staffPage.getByLabel('Presenting').click();

    site.context.solve = solveInWorker;
    await course.post('/round/form');
    await course.statusWhen((status) => status.board && !status.round.task);
    const { problem, teams } = await course.get('/board');
    expect(problem.students.find((one) => one.id === id)).toMatchObject({
      topics: ['Greenhouse', 'Rover'],
      availability: { timeZone: 'Asia/Tokyo' },
    });
    expect(teams.find(({ members }) => members.includes(id)).topic).toBe('Greenhouse');
    await staffPage.reload();
    await staff.tab('Teams');
    await staff.sees('16 hours in common');

    const { topics } = problem.settings;
    await course.patch('/round', { settings: { topics: topics.with(2, { ...topics[2], name: 'Wind tunnel' }) } });
    await staffPage.reload();
    await staff.click('Give them topics');
    await staff.sees('The repair found nobody to move.');
    const after = (await course.get('/board')).teams;
    expect(after.map(({ members }) => members)).toEqual(teams.map(({ members }) => members));
    expect(after.map(({ topic }) => topic)).not.toContain('Greenhouse');
  });
});
