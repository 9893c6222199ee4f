import { expect, test } from 'vitest';
import { routes } from '../../adapters/web/routes/all.js';
import { newMember } from '../../src/course/people/member.js';
import { changeRoster } from '../../src/course/people/roster.js';
import { apiClient, signIn } from '../support/web-client.js';
import { startSite } from './site.js';

const signedOut = ['nobody', 'a forged token', 'a link in place of a session', 'a removed instructor'];
const instructors = ['the owner', 'its invited instructor', 'its LMS instructor'];
const staff = [...instructors, 'its assistant'];
const anyStaff = [...staff, 'its limited assistant'];
const outsiders = [
  'an observer',
  'an excluded student',
  'a dropped student',
  'a dropped instructor',
  "another course's invited instructor",
  "another course's LMS instructor",
  "another course's student",
];
const signedIn = [...anyStaff, 'its student', ...outsiders];
const accounts = ['the owner', 'its invited instructor', "another course's invited instructor"];

const under = (prefix, endpoints) => endpoints.map((endpoint) => endpoint.replace(/^(\w+) ?/, `$1 ${prefix}`));

const board = ['GET /board', 'PATCH /board', 'GET /board/reasons/:member', 'GET /board/exports/:format'];

/** Written out apart from the routes' own guards, so that a new route fails here until someone has decided who may use it. */
const table = [
  [[...signedOut, ...signedIn], ['POST /session']],
  [
    [...signedOut, ...signedIn],
    ['GET /join/:code', 'POST /join/:code', 'GET /reminders/:token', 'POST /reminders/:token'],
  ],
  [anyStaff, under('/courses/:course/email', ['GET', 'POST /address'])],
  [staff, under('/courses/:course/email', ['PATCH', 'POST /class-link'])],
  [signedIn, ['GET /session', 'DELETE /session', 'GET /courses', 'GET /sample-class']],
  [accounts, ['POST /courses']],
  [['the owner'], under('/connections', ['GET', 'POST /retry'])],
  [['the owner'], under('/health', ['GET', 'POST /retry'])],
  [['the owner'], under('/instructors', ['GET', 'POST', 'POST /:account/links', 'DELETE /:account'])],
  [
    ['the owner'],
    under('/lms', ['GET', 'POST', 'POST /links', 'DELETE /:lms', 'POST /:lms/credential', 'DELETE /:lms/credential']),
  ],
  [
    ['the owner', 'its invited instructor'],
    ['DELETE /courses/:course', 'POST /courses/:course/copy'],
  ],
  [
    staff,
    under('/courses/:course/sets/:set', [
      ...['GET /changes', 'GET /take-back', 'POST /take-back', 'GET /board/options', 'GET /groups', 'POST /groups'],
      ...['PATCH', 'GET /marks', 'POST /marks'],
      ...['open', 'remind', 'close', 'form', 'repair', 'publish', 'retry', 'archive'].map((step) => `POST /${step}`),
    ]),
  ],
  [anyStaff, under('/courses/:course/sets/:set', ['GET', 'GET /concerns', 'POST /rules', ...board])],
  [anyStaff, under('/courses/:course', ['GET', 'GET /members', 'GET /sets', 'GET /inbox'])],
  [
    instructors,
    under('/courses/:course', ['DELETE /members/:member', 'DELETE /staff/:staff', 'POST /staff/:staff/links']),
  ],
  [instructors, under('/courses/:course/staff', ['POST', 'PATCH /:staff'])],
  [staff, ['GET /courses/:course/staff']],
  [anyStaff, under('/courses/:course/inbox/:note', ['PATCH', 'POST /replies', 'POST /decision'])],
  [staff, ['POST /courses/:course/sets/:set/choices']],
  [anyStaff, ['GET /courses/:course/sets/:set/check-ins']],
  [
    staff,
    under('/courses/:course/sets/:set', [
      ...['POST /check-ins', 'PATCH /check-ins', 'GET /reviews', 'POST /reviews'],
      ...under('/reviews/:survey', [
        'GET',
        'GET /export',
        'PATCH',
        'POST /extensions',
        'POST /teams',
        'PATCH /comments',
      ]),
      ...under('/reviews/:survey/release', ['GET', 'POST', 'DELETE']),
      ...under('/markbook', ['GET', 'PATCH', 'PATCH /scores', 'PATCH /students/:member']),
      ...under('/markbook', ['POST /moves', 'POST /factors', 'POST /workbook', 'POST /export']),
      ...under('/gradebook', ['GET', 'GET /preview', 'POST']),
      ...under('/surveys/:survey', ['POST /remind', 'POST /extend', 'POST /close']),
    ]),
  ],
  [
    ['its student'],
    under('/courses/:course/me/surveys/:survey', [
      'POST /check-in',
      'POST /comments',
      'POST /ratings',
      'GET /feedback',
    ]),
  ],
  [anyStaff, under('/courses/:course/chat', ['GET', 'POST /channels'])],
  [staff, under('/courses/:course/chat/accounts', ['GET', 'POST', 'POST /search', 'DELETE /:member'])],
  [['its student'], ['POST /courses/:course/classmates']],
  [['its student', 'an excluded student'], ['GET /courses/:course/me']],
  [['its student'], under('/courses/:course/questions', ['GET', 'POST /availability', 'POST /topics'])],
  [anyStaff, ['POST /courses/:course/topic-list']],
  [[...anyStaff, 'its student', 'an excluded student'], under('/courses/:course/messages', ['GET', 'POST'])],
  [[...anyStaff, 'its student'], ['POST /courses/:course/chat-link']],
  [
    staff,
    under('/courses/:course', [
      ...['PATCH', 'DELETE /chat-link', 'GET /audit', 'POST /imports', 'GET /marks', 'POST /marks'],
      ...['GET /lms', 'DELETE /lms', 'GET /lms/grade-items', 'POST /lms/sync'],
      ...['PATCH /lms', 'GET /lms/other-courses', 'POST /lms/fresh-start', 'POST /lms/readmit'],
      ...['GET /members/:member', 'PATCH /members/:member'],
      ...['POST /links', 'POST /links/revoke', 'PATCH /round', 'GET /round/concerns'],
      ...['rules', 'open', 'remind', 'close', 'form', 'repair', 'publish', 'retry', 'next', 'archive'].map(
        (step) => `POST /round/${step}`,
      ),
      ...['POST /sets', 'POST /members', 'POST /student-view'],
      ...board,
    ]),
  ],
];
const allowed = new Map(table.flatMap(([who, endpoints]) => endpoints.map((endpoint) => [endpoint, who])));
const endpoints = routes.map(({ method, path }) => `${method} ${path}`);

/** Enough to get past a route's schema, where a use case has more to check. */
const bodies = [
  [/^POST \/courses$|copy$/, { title: 'New' }],
  [/^POST .*\/staff$/, { name: 'New', role: 'assistant' }],
  [/^PATCH .*:staff$/, { role: 'assistant' }],
  [/^POST/, {}],
];

async function startWorld() {
  const site = await startSite();
  const invite = async (name) => {
    const { id, url } = await site.owner.post('/instructors', { name });
    return { id, ...(await signIn(url)) };
  };
  const [own, other, removed] = [await invite('Own'), await invite('Other'), await invite('Removed')];
  await site.owner.delete(`/instructors/${removed.id}`);
  const [course, elsewhere] = [await own.addCourse(), await other.addCourse()];
  // Both courses have the same member ids, as two courses of one LMS do.
  const people = {
    teacher: { role: 'instructor' },
    assistant: { role: 'assistant' },
    limited: { role: 'assistant', limits: { sections: null, hidesGrades: true } },
    student: {},
    classmate: {},
    observer: { role: 'observer' },
    excluded: { excluded: true },
    dropped: { dropped: true },
    former: { role: 'instructor', dropped: true },
  };
  const members = Object.entries(people).map(([id, facts]) =>
    newMember({ id, name: id, role: 'student', source: 'lms', ...facts }),
  );
  for (const { id } of [course, elsewhere]) await changeRoster(site.context, id, (known) => [...known, ...members]);
  const set = await course.post('/round/form');
  await site.settle();

  const launched = async ({ id }, memberId) => signIn(await site.launchUrl(id, memberId));
  const [{ url: link }] = await course.links(['classmate']);
  const callers = {
    nobody: apiClient(site.url),
    'a forged token': apiClient(site.url, 'A'.repeat(32)),
    'a link in place of a session': apiClient(site.url, link.split('=')[1]),
    'a removed instructor': removed,
    'the owner': site.owner,
    'its invited instructor': own,
    'its LMS instructor': await launched(course, 'teacher'),
    'its assistant': await launched(course, 'assistant'),
    'its limited assistant': await launched(course, 'limited'),
    'its student': await launched(course, 'student'),
    'an observer': await launched(course, 'observer'),
    'an excluded student': await launched(course, 'excluded'),
    'a dropped student': await launched(course, 'dropped'),
    'a dropped instructor': await launched(course, 'former'),
    "another course's invited instructor": other,
    "another course's LMS instructor": await launched(elsewhere, 'teacher'),
    "another course's student": await launched(elsewhere, 'student'),
  };
  const parts = { course: course.id, set: set.id, member: 'classmate', account: 'none', lms: 'none', format: 'csv' };

  function call(who, endpoint) {
    const [method, path] = endpoint.replace(/:(\w+)/g, (_, name) => parts[name]).split(' ');
    const body = bodies.find(([pattern]) => pattern.test(endpoint))?.[1];
    return callers[who].request(method, path, body);
  }
  async function everything() {
    const { store } = site.context;
    return JSON.stringify(await Promise.all((await store.collections()).map((name) => store.find(name, {}))));
  }
  return { site, callers, call, everything };
}

test('the table names every route, and no other', () => {
  expect([...allowed.keys()].sort()).toEqual(endpoints.toSorted());
});

test('every route refuses everyone whom the table leaves out, and stores nothing', async () => {
  const { callers, call, everything } = await startWorld();
  expect(Object.keys(callers).sort()).toEqual([...signedOut, ...signedIn].sort());
  const before = await everything();
  for (const endpoint of endpoints) {
    for (const who of Object.keys(callers).filter((name) => !allowed.get(endpoint).includes(name))) {
      const { status, body } = await call(who, endpoint);
      expect([who, endpoint, status]).toEqual([who, endpoint, signedOut.includes(who) ? 401 : 403]);
      expect(Object.keys(body)).toEqual(['error']);
    }
  }
  expect(await everything()).toBe(before);
});

test('every route admits everyone whom the table names', async () => {
  const admits = async (world, who, endpoint) =>
    expect([200, 400, 404, 409], `${who}: ${endpoint}`).toContain((await world.call(who, endpoint)).status);
  // Each of these would shut later callers out, so it has a world of its own.
  const endings = ['POST /courses/:course/links/revoke', 'DELETE /session', 'DELETE /courses/:course'];
  const world = await startWorld();
  for (const endpoint of endpoints.filter((one) => !endings.includes(one))) {
    for (const who of allowed.get(endpoint)) await admits(world, who, endpoint);
  }
  for (const endpoint of endings) {
    let own = await startWorld();
    for (const who of allowed.get(endpoint)) {
      await admits(own, who, endpoint);
      if (endpoint === 'DELETE /courses/:course') own = await startWorld();
    }
  }
});

test('each person is listed only the courses that they teach', async () => {
  const { callers } = await startWorld();
  const countFor = async (who) => (await callers[who].get('/courses')).courses.length;
  expect(await countFor('the owner')).toBe(2);
  for (const who of ['its invited instructor', 'its assistant', "another course's invited instructor"]) {
    expect(await countFor(who), who).toBe(1);
  }
  for (const who of ['its student', 'an observer', 'a dropped instructor']) expect(await countFor(who), who).toBe(0);
});
