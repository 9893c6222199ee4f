import { expect, test } from 'vitest';
import { ownerSignInUrl } from '../../src/course/access/links.js';
import { describeInBrowser } from '../support/browser.js';
import { until } from '../support/server.js';
import { csvFile } from '../web/site.js';
import { phone, useBrowser } from '../web/visit.js';
import { markedCourse } from './marked-course.js';
import { HEADER } from './sample.js';

describeInBrowser('the Marks tab', () => {
  const visit = useBrowser();

  async function opened(marked, options) {
    const controls = await visit(await ownerSignInUrl(marked.context), options);
    await controls.page.getByRole('link', { name: 'Polymer Physics' }).click();
    await controls.tab('Marks');
    const field = (label) => controls.page.getByLabel(label, { exact: true });
    const typed = () => marked.view().then(({ teams }) => teams.map(({ scores }) => scores.mark ?? '-').join(' '));
    return { ...controls, field, stores: (marks) => until(async () => (await typed()) === marks, marks) };
  }

  test('loses nothing that is typed: to a colleague, a slip, a lost network or a change of tab', async () => {
    const marked = await markedCourse({ isLive: true });
    const { page, field, stores, sees, click, tab, text, isAccessible } = await opened(marked);
    await field('Team mark of Team 1').click();
    await page.keyboard.type('72,5\n6');
    await marked.type({ team: marked.teams[1].key, criterion: 'mark', score: 55 });
    await page.keyboard.type('4\n8o\n');
    await sees('your "64" is not saved. A colleague has just typed 55.');
    await sees('your "8o" is not saved. Give a number from 0 to 100.');
    await stores('72.5 55 -');
    await isAccessible();
    await click('Use mine');
    await stores('72.5 64 -');

    await page.route('**/markbook/scores', (route) => route.abort());
    await field('Team mark of Team 3').fill('80');
    await page.keyboard.press('Enter');
    await sees('1 score will be saved when it does');
    await tab('Students');
    await page.unroute('**/markbook/scores');
    await stores('72.5 64 80');
    await tab('Marks');
    await sees('72.2');
    await page.getByRole('switch', { name: 'Presenting' }).check();
    await sees('Hidden while you present');
    expect(await text()).not.toMatch(/72\.\d/);
  });

  test('is typed down a column, past the rows that it shows at first', async () => {
    const marked = await markedCourse({ isLive: true, size: 102 });
    await marked.course.patch(marked.at, { scheme: 'paper' });
    const { page, field } = await opened(marked);
    await field(`Integration of ${(await marked.view()).students[98].name}`).click();
    await page.keyboard.type('1\n2\n3\n4\n', { delay: 20 });
    const last = async () => (await marked.view()).students.slice(98).map(({ scores }) => scores.integration);
    await until(async () => (await last()).join() === '1,2,3,4', 'the last four scores');
  });

  test('on a phone adjusts by a review, explains and overrides a mark, and saves a workbook', async () => {
    const marked = await markedCourse({ isLive: true });
    const [{ members }, second] = marked.teams;
    const review = await marked.review();
    for (const id of members.slice(0, 5)) await review.rate(id, { [members[0]]: 1 });
    await review.close();
    await marked.markTeams(80, 60);
    await marked.edit({ kind: 'move', studentId: second.members[0], team: 1 });
    const { page, field, sees, click, choose, download, isAccessible } = await opened(marked, phone);
    await sees('was in Team 2 (60), and is now in Team 1 (80).');
    await click(`Agree for ${marked.nameOf(second.members[0])}`);
    await click('Change how');
    await field('Adjust by a peer review').selectOption({ label: 'Peer review 1' });
    await field('Lowest factor').fill('0.5');
    await isAccessible();
    await click('Save');
    await sees('It counts as 0.5 at least.');
    await click(marked.nameOf(members[0]));
    await sees('80 × (0.5 + 0.5 × 0.5) = 60');
    await click('Give another mark');
    await field('Their mark').fill('66');
    await field('Reason, for the staff').fill('Was ill');
    await isAccessible();
    await click('Override the mark');
    await page.getByRole('cell', { name: '66', exact: true }).waitFor();
    expect((await download('CSV')).bytes.toString()).toContain('Was ill');
    expect((await marked.view()).students.filter(({ moved }) => moved)).toEqual([]);

    await choose(csvFile(`${HEADER}\n${members[1]},Team 1,80,60,40,100,100\n`));
    await click('Work out the marks');
    await click('Save into the marks above');
    await sees('This adds 5 scores and replaces 0 scores.');
    await click('Save the scores');
    await page.getByRole('cell', { name: '78.14' }).waitFor();
    await isAccessible();
  });
});
