import { expect, it } from 'vitest';
import { importFiles, previewImport } from '../../src/course/people/import.js';
import { getRoster } from '../../src/course/people/roster.js';
import { deleteCourse } from '../../src/course/privacy/delete-course.js';
import { eraseStudent } from '../../src/course/privacy/erase-student.js';
import { latestSet, openLatestSet } from '../../src/course/team-sets/latest.js';
import { createCore } from '../support/core.js';
import { nominate, nominationsOf } from '../support/teammates.js';

const classList = `id,name,email,gender,gpa,nomination_1,nomination_2
1,Ada Okafor,ada@example.edu,F,3.1,2,3
2,Bo Tran,bo@example.edu,M,2.5,1,
3,Cy Novak,cy@example.edu,M,,,`;

async function setUp(first = classList) {
  const { context, addCourse } = createCore();
  const course = await addCourse([]);
  const files = (text) => [{ name: 'class.csv', bytes: Buffer.from(text) }];
  const upload = async (text, options) => importFiles(context, await course.staff(), files(text), options);
  const preview = async (text, options) => previewImport(context, await course.staff(), files(text), options);
  const pool = async () => (await getRoster(context, course.id)).pool;
  const everything = async () =>
    Promise.all((await context.store.collections()).map((name) => context.store.find(name, {})));
  await upload(first);
  return { context, course, upload, preview, pool, everything };
}

it('a class list brings students, grades, genders and nominations', async () => {
  const { context, course, pool } = await setUp();
  expect((await pool()).map(({ id, gender, grades }) => [id, gender, grades.file])).toEqual([
    ['1', 'woman', 3.1],
    ['2', 'man', 2.5],
    ['3', 'man', null],
  ]);
  expect(await nominationsOf(context, (await latestSet(context, course.id)).id, '1')).toEqual(['2', '3']);
});

it('a later file is joined to the class and drops nobody', async () => {
  const { upload, pool } = await setUp();
  await upload('email,section\ncy@example.edu,Lab B');
  expect((await pool()).map(({ section, grades }) => [section, grades.file])).toEqual([
    [null, 3.1],
    [null, 2.5],
    ['Lab B', null],
  ]);
});

it('a new class list that numbers its rows afresh moves nobody into the place of another', async () => {
  const { upload, pool } = await setUp();
  const result = await upload(
    'id,name,email\n1,Bo Tran,bo@example.edu\n2,Cy Novak,cy@example.edu\n3,Di Sousa,di@example.edu',
    { mode: 'class-list' },
  );
  expect([result.joining, result.leaving]).toEqual([['Di Sousa'], ['Ada Okafor']]);
  expect((await pool()).map(({ id, name }) => [id, name])).toEqual([
    ['2', 'Bo Tran'],
    ['3', 'Cy Novak'],
    [expect.stringMatching(/^[0-9a-f]{16}$/), 'Di Sousa'],
  ]);
});

it("an id in a file cannot name an account's place on the staff", async () => {
  const { pool } = await setUp('id,name\naccount:owner,Ada Okafor\naccount:other,Bo Tran');
  expect((await pool()).map(({ id }) => id.startsWith('account:'))).toEqual([false, false]);
});

it('a file does not replace what a student confirmed', async () => {
  const { context, course, upload } = await setUp();
  const round = await openLatestSet(context, await course.staff());
  await nominate(context, await course.student('1'), round.id, ['3']);
  await upload(classList);
  expect(await nominationsOf(context, round.id, '1')).toEqual(['3']);
});

it('a preview, a bad file and an unconfirmed shrink change nothing', async () => {
  const { upload, preview, everything, pool } = await setUp();
  const before = await everything();
  const others = 'id,name\n8,Eve Roy\n9,Fen Wu';
  expect(await preview(others, { mode: 'class-list' })).toMatchObject({ sharplySmaller: true });
  await expect(upload(others, { mode: 'class-list' })).rejects.toThrow(/would drop 3 students/);
  await expect(upload('id,name\n1,Eve Roy\n1,Fen Wu', { mode: 'class-list' })).rejects.toMatchObject({
    code: 'bad-input',
  });
  expect(await everything()).toEqual(before);
  await upload(others, { mode: 'class-list', acceptSmaller: true });
  expect(await pool()).toHaveLength(2);
});

/** Does `deed` while the next file is being read. */
function whileReading(context, deed) {
  const { files } = context;
  async function readRoster(...args) {
    context.files = files;
    await deed();
    return files.readRoster(...args);
  }
  context.files = { ...files, readRoster };
}

it('a student who is erased while a file is read gets no answers from it', async () => {
  const { context, course, upload } = await setUp();
  whileReading(context, async () => eraseStudent(context, await course.staff(), '3'));
  await upload('email,nomination_1\ncy@example.edu,Bo Tran\nbo@example.edu,Ada Okafor');
  expect(await context.store.find('answers', {})).toHaveLength(2);
});

it('a course that is deleted while a file is read stays deleted', async () => {
  const { context, course, upload, everything } = await setUp();
  whileReading(context, async () => deleteCourse(context, await course.staff()));
  await expect(upload(classList, { mode: 'class-list' })).rejects.toMatchObject({ code: 'not-found' });
  expect(JSON.stringify(await everything())).not.toContain('Okafor');
});
