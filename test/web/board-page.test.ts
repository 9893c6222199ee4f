import { expect, test } from 'vitest';
import { ownerSignInUrl } from '../../src/course/access/links.js';
import { describeInBrowser } from '../support/browser.js';
import { generateCohort } from '../support/cohorts.js';
import { until } from '../support/server.js';
import { startSite } from './site.js';
import { hurried, phone, useBrowser } from './visit.js';

describeInBrowser('the team board', () => {
  const visit = useBrowser();

  async function openBoard({ students, title, ...options } = {}) {
    const site = await startSite({ isLive: true });
    const course = await site.addClass({ students, title, until: 'drafted' });
    const visitor = await visit(await ownerSignInUrl(site.context), options);
    await visitor.page.locator('.course-card').click();
    await visitor.tab('Teams');
    const teams = async () => (await course.get('/board')).teams.map(({ members }) => members);
    const seat = (id) => visitor.page.locator(`[data-student="${id}"]`);
    const shownIn = (team, id) => visitor.page.locator(`[data-team="${team}"] [data-student="${id}"]`).waitFor();
    const nameOf = (id) => course.students.find((student) => student.id === id).name;
    return { ...visitor, site, course, teams, seat, shownIn, nameOf, dock: visitor.page.locator('.dock') };
  }

  test("shows a swap's true effect before the drop, and undoes it", async () => {
    const { page, course, teams, seat, shownIn, nameOf, dock, click, isAccessible } = await openBoard();
    const before = await teams();
    const { assessment } = await course.get('/board');
    const [one, other] = [assessment.teamStats[0].satisfied[0], before[1][0]];
    await seat(one).click();
    await dock.getByText(`${nameOf(one)} is in Team 1 with`).waitFor();
    await isAccessible();

    await seat(one).hover();
    await page.mouse.down();
    await seat(other).hover();
    await dock.getByText(`Swap ${nameOf(one)} with ${nameOf(other)} of Team 2`).waitFor();
    const foretold = await dock.locator('.effects li', { hasText: 'Have a nominee' }).innerText();
    expect(await teams()).toEqual(before);
    await page.mouse.up();
    await shownIn(2, one);
    await shownIn(1, other);
    const { satisfied } = (await course.get('/board')).assessment.metrics;
    expect(foretold).toContain(`${assessment.metrics.satisfied} → ${satisfied}`);

    await click('Undo');
    await shownIn(1, one);
    expect(await teams()).toEqual(before);
  });

  test('moves by keyboard alone, respects a lock, and re-forms the rest', async () => {
    const { page, course, teams, shownIn, dock, click, sees } = await openBoard();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const focused = () => page.evaluate('document.activeElement.dataset.student');
    await page.locator('.seat').first().focus();
    const student = await focused();
    await press('Space', 'ArrowRight', 'Escape');
    await until(async () => (await focused()) === student);
    await press('Space', 'ArrowRight', 'ArrowUp');
    await dock.getByText(/^Move .* to Team 2$/).waitFor();
    await dock.getByText('6 → 5 to 7').waitFor();
    await press('Space');
    await shownIn(2, student);
    await until(async () => (await focused()) === student);
    await press('Control+z');
    await shownIn(1, student);

    await click('Lock Team 2');
    await page.locator('.team.locked').waitFor();
    await page.locator('.seat').first().focus();
    await press('Space', 'ArrowRight');
    await dock.getByText('Team 2 is locked').waitFor();
    await press('Escape');
    const [before, { draftId }] = [await teams(), await course.get('/board')];
    await click('Re-form the rest');
    await until(async () => (await course.get('/board')).draftId !== draftId);
    await sees('Re-form the rest');
    expect((await teams())[1].toSorted()).toEqual(before[1].toSorted());
  });

  test("does not overwrite a colleague's change unseen, and lists a repair's moves", async () => {
    const { page, course, teams, seat, shownIn, nameOf, click, sees } = await openBoard(hurried);
    const [[one], [other], [third, leaver]] = await teams();
    await seat(one).focus();
    // The page cannot hear of the colleague's edit before it sends its own.
    const status = /\/api\/courses\/class(\?|$)/;
    await page.route(status, (route) => route.abort());
    await click('Lock Team 3');
    await page.locator('.team.locked').waitFor();
    await course.patch('/board', { revision: 2, edit: { kind: 'swap', studentId: one, otherId: other } });
    await click('Undo');
    await sees('The teams have changed since you last saw them');
    await sees('The server is not answering');
    await page.unroute(status);
    await sees('Someone else has just changed these teams');
    await shownIn(2, one);
    await shownIn(3, third);

    await course.patch(`/members/${leaver}`, { excluded: true });
    await click('Repair the teams');
    await sees(`${nameOf(leaver)} has left Team 3`);
  });

  test('comes back by itself when the server does, and hides why forming failed while presenting', async () => {
    const { page, course, seat, tab, sees, text } = await openBoard(hurried);
    await seat(course.students[0].id).waitFor();
    await page.route('**/members?*', (route) => route.abort());
    await tab('Students');
    await sees('This could not be loaded');
    await page.unroute('**/members?*');
    await sees(course.students[0].name);

    await course.patch('/round', { settings: { teamCount: 50 } });
    await course.post('/round/form');
    await tab('Teams');
    await sees('too few students for 50 teams');
    await page.getByRole('switch', { name: 'Presenting' }).check();
    await sees('The reason is hidden');
    expect(await text()).not.toContain('50 teams');
  });

  test('swaps by touch on a phone, and finds a student', async () => {
    const { page, teams, seat, shownIn, nameOf, dock, button, isAccessible } = await openBoard({
      ...phone,
      colorScheme: 'dark',
    });
    const before = await teams();
    const [[one], , [other]] = before;
    await seat(one).tap();
    await button('Move or swap').tap();
    await page.getByLabel('Find a student or team').fill(nameOf(other).toUpperCase());
    await until(async () => (await page.locator('.team').count()) === 1);
    await seat(other).tap();
    await dock.locator('.effects').waitFor();
    await isAccessible();
    expect(await teams()).toEqual(before);
    await button('Swap').tap();
    await shownIn(1, other);
  });

  test('presenting takes grades, gender and nominations out of the page, and survives a reload', async () => {
    const students = generateCohort({ size: 18, seed: 3 }).map((student, i) => ({ ...student, grade: 3.11 + i / 100 }));
    const { page, tab, seat, sees } = await openBoard({ students });
    const secrets = /3\.[12]\d|\b(wo)?man\b|has a nominee|has no nominee|nominated|"mark |>Chose</i;
    const shown = async () =>
      (await page.locator('main').innerHTML()).replace(/<svg.*?<\/svg>/g, (svg) => svg.replace(/<[^>]*>/g, ' '));
    const views = {
      Teams: () => seat(students[0].id).click(),
      // The board has a button of that name too, and is still there for a moment.
      Students: () => page.getByRole('row').getByRole('button', { name: students[0].name }).waitFor(),
      Charts: () => page.locator('.dot').first().waitFor(),
    };
    for (const [name, loaded] of Object.entries(views)) {
      await tab(name);
      await loaded();
      expect(await shown(), name).toMatch(secrets);
    }
    await page.getByRole('switch', { name: 'Presenting' }).check();
    await page.reload();
    for (const [name, loaded] of Object.entries(views)) {
      await tab(name);
      await loaded();
      expect(await shown(), name).not.toMatch(secrets);
    }
    await tab('Marks');
    await sees('Hidden while you present');
  });

  test('a name that is markup stays text, for staff and for students', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const students = generateCohort({ size: 6, seed: 3 }).map((student, i) => ({ ...student, name: `${markup} ${i}` }));
    const { page, course, tab, seat, dock, click, sees } = await openBoard({ students, title: markup });
    const images = (within) => within.locator('main img').count();
    await seat(students[0].id).click();
    await dock.getByText(`Why is ${markup} 0 here?`).waitFor();
    expect(await images(page)).toBe(0);
    await tab('Students');
    await click(`${markup} 1`);
    await sees('Get their link');
    expect([await images(page), await page.title()]).toEqual([0, `${markup} · formteams`]);

    await course.publish();
    const student = await visit((await course.links())[0].url);
    await student.page.getByRole('log').getByText(`${markup} 5`).waitFor();
    await student.page.getByRole('region', { name: 'Your team' }).getByText(`${markup} 5`).waitFor();
    expect(await images(student.page)).toBe(0);
  });
});
