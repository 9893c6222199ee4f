import { describe, expect, test } from 'vitest';
import { readTables } from '../../adapters/files/read.js';
import { keptEntries } from '../../adapters/web/conversation.js';
import { jobs } from '../../src/jobs/job.js';
import { decoded, encoded, signIn } from '../support/web-client.js';
import { csvFile, startSite } from './site.js';

describe('bad requests', () => {
  test('are refused with the cause, and never as a fault of the server', async () => {
    const site = await startSite();
    const course = await site.addClass();
    const send = async (method, path, body) => {
      const headers = { authorization: `Bearer ${site.owner.token}` };
      const response = await fetch(`${site.url}/api/courses/${course.id}${path}`, { method, headers, body });
      return `${response.status} ${(await response.json()).error.message}`;
    };
    expect(await send('PATCH', '/round', '{"settings":')).toMatch(/^400 .*JSON/);
    expect(await send('PATCH', '/round', '{"settings":{"size":"six"}}')).toMatch(/^400 settings.size/);
    expect(await send('PATCH', '/round', '{"settings":{"size":40}}')).toMatch(/^400 .*from 2 to 12/);
    expect(await send('PATCH', '/round', '{"state":"published"}')).toMatch(/^400 .*state/);
    expect(await send('PATCH', '/round', '{"deadline":"soon"}')).toMatch(/^400 "soon" is not a date/);
    expect(await send('PATCH', '', '{"timeZone":"Mars"}')).toMatch(/^400 .*not a time zone/);
    expect(await send('PATCH', '', JSON.stringify({ title: 'x'.repeat(300_000) }))).toMatch(/^413 /);
    expect(await send('GET', '/board')).toMatch(/^409 .*Form them first/);
    expect(await send('GET', '/board/exports/pdf')).toMatch(/^400 .*staff, students/);
    expect(await send('GET', '/marks')).toMatch(/^409 .*Publish them first/);
  });
});

describe('a round', () => {
  test("reads a deadline in the course's time zone, unless it has an offset", async () => {
    const course = await (await startSite()).addClass();
    await course.patch('', { timeZone: 'Europe/Berlin' });
    const read = async (deadline) => (await course.patch('/round', { deadline })).deadline;
    expect(await read('2027-07-01T17:00')).toBe(Date.UTC(2027, 6, 1, 15));
    expect(await read(undefined)).toBe(Date.UTC(2027, 6, 1, 15));
    expect(await read('2027-07-01T17:00Z')).toBe(Date.UTC(2027, 6, 1, 17));
    expect(await read(null)).toBeNull();
  });

  test('takes rules one at a time, and refuses one that contradicts another', async () => {
    const course = await (await startSite()).addClass();
    const [a, b, c] = course.students.map(({ id }) => id);
    const rule = async (change, kind, members) => (await course.post('/round/rules', { change, kind, members })).rules;
    await Promise.all([rule('add', 'apart', [a, b]), rule('add', 'together', [a, c]), rule('add', 'apart', [a, b])]);
    await expect(rule('add', 'together', [b, c])).rejects.toMatchObject({ code: 'contradictory-rules' });
    await expect(rule('add', 'apart', [a, 'stranger'])).rejects.toMatchObject({ status: 404 });
    await expect(rule('add', 'apart', [a, a])).rejects.toMatchObject({ status: 400 });
    expect((await course.get()).round.rules).toEqual({ apart: [[a, b]], together: [[a, c]], pins: [] });
    expect((await rule('remove', 'apart', [b, a])).apart).toEqual([]);
  });

  test('refuses an edit, a re-forming or a publishing that has not seen the latest board', async () => {
    const course = await (await startSite()).addClass({ until: 'drafted' });
    const { revision, teams } = await course.get('/board');
    const move = (team) =>
      course.patch('/board', { revision, edit: { kind: 'move', studentId: teams[0].members[0], team } });
    const outcomes = await Promise.allSettled([move(2), move(3)]);
    expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(['conflict', undefined]);
    for (const step of ['form', 'repair', 'publish']) {
      await expect(course.post(`/round/${step}`, { revision })).rejects.toMatchObject({ code: 'conflict' });
    }
  });
});

describe('files', () => {
  test('a preview stores nothing, and a column can be overridden', async () => {
    const course = await (await startSite()).owner.addCourse();
    const file = csvFile('Name,Grade,Resit\nAda Lovelace,40,70\nTom Miller,50,80\n');
    const preview = await course.upload(file, { preview: true });
    expect(preview.columns[0].taken).toMatchObject({ name: ['Name'], grade: ['Grade'] });
    expect((await course.get()).counts.students).toBe(0);
    await course.upload(file, { columns: [{ role: 'grade', headers: ['Resit'] }] });
    const { members } = await course.get('/members');
    expect(members.filter(({ role }) => role === 'student').map(({ grade }) => grade)).toEqual([70, 80]);
  });

  test('the links file keeps a name that looks like a formula as text', async () => {
    const course = await (await startSite()).owner.addCourse();
    await course.upload(csvFile('id,name\n1,=SUM(A1)\n2,Tom Miller\n'));
    const { file, links } = await course.post('/links');
    const text = decoded(file).bytes.toString();
    expect(text).toContain(links[0].url);
    expect(text).toMatch(/'=SUM\(A1\)/);
  });

  test('the marking workbook holds the published teams, and marks come back without being stored', async () => {
    const site = await startSite();
    const course = await site.addClass({ until: 'published' });
    const workbook = JSON.stringify(await readTables(decoded(await course.get('/marks'))));
    for (const { name } of course.students) expect(workbook).toContain(name);
    const [{ id, email }] = course.students;
    const marks = encoded(
      csvFile(`id,team,section,integration,review,structure,participation\n${id},1,80,60,40,100,20\n`),
    );
    expect((await course.post('/marks', { marks })).students).toMatchObject([
      { id, individual: 46, group: 18, mark: 64 },
    ]);
    expect(decoded(await course.post('/marks', { marks, format: 'moodle' })).bytes.toString()).toContain(email);
  });
});

describe('the conversation', () => {
  test('keeps only its latest messages, and shows a repeated one once', async () => {
    const site = await startSite();
    const student = (await signIn((await (await site.addClass()).links())[0].url)).course();
    for (let i = 0; i < keptEntries + 5; i++) {
      await student.say(`Message ${i}`, `id-${i}`);
      // Unanswered, they would fill the sender's backlog, and answers would push them out of the history.
      await jobs.deleteAll(site.context.store, { tag: 'inbox' });
    }
    await student.say('Again', `id-${keptEntries}`);
    const texts = (await student.messages()).map(({ blocks }) => blocks[0].text);
    expect(texts).toEqual(Array.from({ length: keptEntries }, (_, i) => `Message ${i + 5}`));
  });

  test("takes the owner's commands", async () => {
    const site = await startSite();
    const course = await site.addClass();
    await course.say('/formteams open 3');
    await site.settle();
    expect((await course.get()).round).toMatchObject({ state: 'collecting', settings: { size: 3 } });
  });
});
