import { expect, test, vi } from 'vitest';
import { ownerSignInUrl } from '../../src/course/access/links.js';
import { ensureCourse } from '../../src/course/courses/course.js';
import { describeInBrowser } from '../support/browser.js';
import { signIn } from '../support/web-client.js';
import { startSite } from './site.js';
import { phone, useBrowser } from './visit.js';

/** Each is newer than the last. */
async function addCourses({ context }, titles) {
  const start = context.now();
  for (const [i, title] of titles.entries()) {
    const later = { ...context, now: () => start + 1 + i };
    await ensureCourse(later, { id: title.replace(/\W/g, '-'), tenant: 'account:owner', title, lms: null });
  }
}
const seminars = (length, from = 1) => Array.from({ length }, (_, i) => `Seminar ${from + i}`);
const titlesOf = ({ courses }) => courses.map(({ title }) => title);

test('the list comes in pages, newest first, which together are what a program gets in one', async () => {
  const site = await startSite();
  await site.addClass();
  await addCourses(site, seminars(49));
  const whole = await site.owner.get('/courses');
  expect([Object.keys(whole), whole.courses[0].title]).toEqual([['courses'], 'Seminar 49']);
  const pages = await Promise.all([1, 2, 3].map((page) => site.owner.get(`/courses?page=${page}`)));
  expect(pages.flatMap(({ courses }) => courses)).toEqual(whole.courses);
  expect(pages[2]).toMatchObject({ page: 3, pages: 3, total: 50, outOf: 50, courses: [{}, { students: 18 }] });
  expect(await site.owner.get('/courses?page=99')).toEqual(pages[2]);
  for (const page of ['0', '-1', '1.5', 'two'])
    await expect(site.owner.get(`/courses?page=${page}`)).rejects.toThrow('400 The page must be a whole number');
});

test("a search takes words in any order, case or accent, and finds only one's own courses", async () => {
  const site = await startSite();
  await addCourses(site, ['Génie logiciel (INF-2010)', 'Génie civil', '软件工程']);
  const find = (who, text) => who.get(`/courses?search=${encodeURIComponent(text)}`);
  expect(titlesOf(await find(site.owner, 'GENIE'))).toHaveLength(2);
  expect(titlesOf(await find(site.owner, ' inf2010 genie'))).toEqual(['Génie logiciel (INF-2010)']);
  expect(titlesOf(await find(site.owner, '工程'))).toEqual(['软件工程']);
  expect(await find(site.owner, 'optics')).toEqual({ courses: [], page: 1, pages: 1, total: 0, outOf: 3 });
  const colleague = await signIn((await site.owner.post('/instructors', { name: 'Grace' })).url);
  const { id } = await colleague.addCourse('Génie chimique');
  expect(await find(colleague, 'genie')).toMatchObject({ courses: [{ id }], outOf: 1 });
  expect(titlesOf(await find(site.owner, id))).toEqual(['Génie chimique']);
});

test('a page takes as many reads among 30 courses as among 300, and a roster is read only when it has changed', async () => {
  const site = await startSite();
  const course = await site.addClass();
  const spies = ['get', 'find', 'version', 'count'].map((method) => vi.spyOn(site.context.store, method));
  async function readsOf(path) {
    await site.owner.get(path);
    for (const spy of spies) spy.mockClear();
    await site.owner.get(path);
    expect(spies[0].mock.calls.filter(([collection]) => collection === 'rosters')).toEqual([]);
    return spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
  }
  await addCourses(site, seminars(30));
  const amongFew = await readsOf('/courses?page=1');
  await addCourses(site, seminars(270, 31));
  expect(await readsOf('/courses?page=1')).toBe(amongFew);
  await readsOf('/courses?search=polymer');
  await course.post('/members', { name: 'Late Comer' });
  expect((await site.owner.get('/courses?search=polymer')).courses[0].students).toBe(19);
});

describeInBrowser('the list of courses', () => {
  const visit = useBrowser();

  test('is turned and searched on a phone, and is as it was left on the way back from a course', async () => {
    const site = await startSite({ isLive: true });
    await addCourses(site, ['Optics', ...seminars(30)]);
    const { page, click, sees, isAccessible } = await visit(await ownerSignInUrl(site.context), phone);
    await click('Next');
    await sees('Page 2 of 2');
    await isAccessible();
    await page.getByLabel('Find a course').fill('nothing like it');
    await sees('No course matches');
    await page.getByLabel('Find a course').fill('optic');
    await sees('1 of 31 courses');
    await page.getByRole('link', { name: 'Optics' }).click();
    await page.getByRole('heading', { name: 'Optics', level: 1 }).waitFor();
    await page.goBack();
    await sees('1 of 31 courses');
  });
});
