import { expect, test } from 'vitest';
import { startFakeMoodle } from '../fakes/moodle.js';
import { describeInBrowser } from '../support/browser.js';
import { signIn } from '../support/web-client.js';
import { startSite } from '../web/site.js';
import { hurried, phone, useBrowser } from '../web/visit.js';
import { classOf, stopAfterTest } from './tool.js';

describeInBrowser('sending marks from the Marks tab', () => {
  const visit = useBrowser();

  test("previews, sends, names who was refused, and replaces a teacher's grade only when ticked", async () => {
    const lms = stopAfterTest(await startFakeMoodle({ students: classOf(4) }));
    lms.install((await startSite({ env: lms.env, isLive: true })).url);
    const course = (await signIn(await lms.launch(lms.teacher))).course();
    await course.statusWhen(({ sync }) => sync);
    await course.patch('/round', { settings: { method: 'paper', size: 4 } });
    await course.form();
    await course.publish();
    const { page, tab, click, sees, isAccessible } = await visit(await lms.launch(lms.teacher), {
      ...phone,
      ...hurried,
    });
    const scores = () => lms.students.map(({ name }) => lms.course.gradebook()[0].scores[name]);
    async function type(mark) {
      await page.getByLabel('Team mark of Team 1').fill(mark);
      await page.keyboard.press('Enter');
      await sees(`${mark}.0`);
    }

    await tab('Marks');
    await type('72');
    await click('Send to Moodle…');
    await sees('Students can see their mark in Moodle at once');
    await click('Send 4 marks');
    await sees('Sent 4 of 4');
    expect(scores()).toEqual([72, 72, 72, 72]);

    await type('75');
    await sees('4 marks are new or changed');
    const [edited, locked, late] = lms.students;
    lms.course.editGrade(edited, { score: 90 });
    lms.course.editGrade(locked, { locked: true });
    await click('Send to Moodle…');
    await sees('Someone has changed 1 grade in Moodle');
    await isAccessible();
    lms.course.editGrade(late, { score: 10 });
    await click('Send 3 marks');
    await sees('changed since this preview, so nothing was sent');
    await click('Send 2 marks');
    await sees('Sent 1 of 2');
    await sees('is locked in Moodle: Student 2.');
    await sees('The grade in Moodle was kept: Student 1 and Student 3.');
    await isAccessible();
    expect(scores()).toEqual([90, 72, 10, 75]);

    lms.course.editGrade(locked, { locked: false });
    await click('Try again');
    await page.getByRole('dialog').getByRole('row', { name: edited.name }).getByLabel('Replace').check();
    await click('Send 2 marks');
    await sees('Sent 2 of 2');
    expect(scores()).toEqual([75, 75, 10, 75]);
  });
});
