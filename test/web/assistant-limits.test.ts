import { expect, test } from 'vitest';
import { readTables } from '../../adapters/files/read.js';
import { routes } from '../../adapters/web/routes/all.js';
import { commandNames, isForStaff } from '../../src/bot/commands.js';
import { compose } from '../../src/bot/notices.js';
import { requireStudent } from '../../src/course/access/authority.js';
import { answerCheckIn } from '../../src/course/assessment/answer-check-in.js';
import { notes } from '../../src/course/inbox/notes.js';
import { sendNote } from '../../src/course/inbox/send.js';
import { newMember } from '../../src/course/people/member.js';
import { changeRoster } from '../../src/course/people/roster.js';
import { decoded, signIn } from '../support/web-client.js';
import { startSite } from './site.js';

const own = ['Ada Lovelace', 'Tom Miller', 'Priya Anand', 'Jo Smith', 'Lena Sanders'];
const others = [
  ['Omar Haddad', 'Kim Lee', 'Eva Novak', 'Raj Patel'],
  ['Zed Quill', 'Una Moss', 'Ivo Bell', 'Gus Hart'],
];

/** Five in section A and four in B. The second team holds some of each. */
const classOf = (secretsOf, names = others[0]) =>
  [...own, ...names].map((name, i) => ({
    id: `s${i}`,
    name,
    email: `${name.split(' ')[0]}@example.edu`,
    section: i < own.length ? 'A' : 'B',
    nominations: i < own.length ? [`s${(i + 3) % 5}`, 's7'] : [],
    attributes: {},
    ...secretsOf(i),
  }));

const typed = [
  ...commandNames.filter(isForStaff),
  ...['preview 2', 'preview 3', 'why ada', 'why omar', 'why s5', 'swap ada and jo', 'swap tom and s8', 'undo'],
  ...['move tom to 3', 'rules apart ada and lena', 'rules apart ada and s5', 'rules remove 1', 'set only Z'],
  ...['export csv', 'export students', 'form 2', 'set size 2', 'new Pairs, size 2', 'open 2 in 1 hour'],
];

const bodies = {
  'PATCH /courses/:course/sets/:set/board': (revision) => ({
    revision,
    edit: { kind: 'swap', studentId: 's1', otherId: 's4' },
  }),
};

/** A workbook holds the time of its making, so files are compared by their cells. */
async function readable(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (value.base64) return readTables(decoded(value));
  return Object.fromEntries(await Promise.all(Object.entries(value).map(async ([k, v]) => [k, await readable(v)])));
}

/** Everything that an assistant gets from every route, command and notice, with a held draft and after publishing. */
async function everythingSeen(students, fields, sections = null) {
  const site = await startSite();
  const { context } = site;
  const course = await site.addClass({ students });
  const helper = newMember({ id: 'ta', name: 'Pat Helper', role: 'assistant', source: 'lms', ...fields });
  await changeRoster(context, course.id, (members) => [...members, helper]);
  const settings = { size: 3, method: 'best', isolation: 'both' };
  const { id: setId } = await course.patch('/round', { settings, sections });
  // The teams must not depend on the secrets, as the assistant does see teams.
  for (const team of sections ? [] : [1, 2, 3]) {
    const members = students.slice(3 * team - 3, 3 * team).map(({ id }) => id);
    await course.post('/round/rules', { change: 'add', kind: 'pin', members, team });
  }
  await course.post('/round/rules', { change: 'add', kind: 'apart', members: ['s0', students[8].rival ?? 's8'] });
  const assistant = await signIn(await site.launchUrl(course.id, 'ta'));
  const seen = [];
  /** Until the teams are published, only what reads. */
  async function look(triesAll) {
    for (const { method, path } of routes.filter(({ path }) => /^\/courses(?!.*sets.*archive)/.test(path))) {
      if (!triesAll && method !== 'GET') continue;
      const variants = path.includes(':member') ? ['s0', 's5'] : path.includes(':format') ? ['staff', 'csv'] : ['none'];
      for (const variant of variants) {
        const url = path.replace(/:(\w+)/g, (_, name) => ({ course: course.id, set: setId })[name] ?? variant);
        const body = bodies[`${method} ${path}`]?.((await course.get()).board?.revision ?? 0) ?? {};
        seen.push([method, url, await assistant.request(method, url, method === 'GET' ? undefined : body)]);
        if (method !== 'GET') await site.runDue();
      }
    }
    for (const [i, text] of (triesAll ? typed : ['status', 'preview']).entries()) {
      await assistant.course().say(`/formteams ${text}`, `said-${seen.length}-${i}`);
      await site.runDue();
      seen.push((await assistant.course().messages()).at(-1));
    }
    const sent = await notes.find(context.store, {});
    const news = [{ kind: 'drafted' }, { kind: 'published' }, { kind: 'synced', joined: 1, left: 0 }];
    for (const notice of [...news, ...sent.map(({ id }) => ({ kind: 'note', noteId: id }))])
      seen.push(await compose(context, { ...notice, setId, courseId: course.id, memberId: 'ta' }));
  }
  await course.post('/round/open', { deadline: '2027-01-11T11:00', review: true });
  await site.settle(2 * 3_600_000);
  if (!sections) await look(false);
  await course.post('/round/publish', { revision: (await course.get()).board.revision });
  await site.settle();
  for (const { id, name } of sections ? [] : [students[0], students[8]]) {
    const student = await requireStudent(context, { kind: 'member', courseId: course.id, memberId: id }, course.id);
    await sendNote(context, student, `Nobody answers ${name}`, id);
    await site.settle();
  }
  const { id: checkIn } = await course.post(`/sets/${setId}/check-ins`);
  for (const { id, mood = 'struggling' } of sections ? [] : students) {
    const student = await requireStudent(context, { kind: 'member', courseId: course.id, memberId: id }, course.id);
    await answerCheckIn(context, student, checkIn, mood);
  }
  await look(true);
  // Link codes, the server's port, personal links and the ids of drafts and notes are random.
  return JSON.stringify(await readable(seen))
    .replace(/"(code|id|draftId)":"(\w{5}-\w{5}|[0-9a-f]{16,})"/g, '"$1":""')
    .replace(/http:[^"]*/g, '');
}

const level = (i) => ({ grade: 2.137 + (i % 3), gender: 'woman', attributes: { Pronouns: 'she' } });
const uneven = (i) => ({
  grade: i === 4 ? null : 3.871 - i / 3,
  gender: ['man', 'woman', 'man', 'nonbinary'][i % 4],
  attributes: { Pronouns: `p${i % 2}` },
});

const elsewhere = (i) => (i < own.length ? level(i) : { ...uneven(i), nominations: ['s0'], rival: 's7', mood: 'well' });

test('nothing that an assistant kept from grades is sent depends on any grade or gender', async () => {
  const fields = { limits: { sections: null, hidesGrades: true } };
  const one = await everythingSeen(classOf(level), fields);
  expect(one).toContain('Swapped. Ada Lovelace is now in');
  expect(one).toContain('Raj Patel');
  expect(one).toContain('without grades or genders, and that step needs more');
  expect(JSON.parse(await everythingSeen(classOf(uneven), fields))).toEqual(JSON.parse(one));
});

test('nothing that an assistant of one section is sent depends on anything in another', async () => {
  const fields = { lmsLimits: { sections: ['A'], hidesGrades: false } };
  const one = await everythingSeen(classOf(level), fields);
  expect(one).toContain('2.137');
  expect(one).toContain('Nobody answers Ada');
  expect(one).toContain('said that it is struggling');
  expect(one).toContain('Swapped. Ada Lovelace is now in');
  expect(one).not.toMatch(/Haddad|Patel/);
  expect(JSON.parse(await everythingSeen(classOf(elsewhere, others[1]), fields))).toEqual(JSON.parse(one));
});

test('nor does it in a set of their own section, which they run', async () => {
  const fields = { limits: { sections: ['A'], hidesGrades: false } };
  const one = await everythingSeen(classOf(level), fields, ['A']);
  expect(one).toContain('marking.xlsx');
  expect(JSON.parse(await everythingSeen(classOf(elsewhere, others[1]), fields, ['A']))).toEqual(JSON.parse(one));
});
