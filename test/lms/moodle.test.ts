import { describe, expect, test } from 'vitest';
import { extrasOf } from '../../adapters/moodle/client.js';
import { owner } from '../../src/course/access/authority.js';
import { gradeItems } from '../../src/course/lms/borrowed-grades.js';
import { addRegistration, attachMoodleToken, lmsSetup, registrationLink } from '../../src/course/lms/setup.js';
import { syncCourse } from '../../src/course/lms/sync.js';
import { changeRoster } from '../../src/course/people/roster.js';
import { lmsContract } from '../contracts/lms.js';
import { chooseItems, gradebook, gradesIn } from '../contracts/lms-grades.js';
import { claim, lis } from '../fakes/lms-platform.js';
import { startFakeMoodle } from '../fakes/moodle.js';
import { classOf, startCourse, startTool, stopAfterTest } from './tool.js';

const deny = (name) => (lms) => lms.settings.denied.add(name);
const namesItself = (name) => [`without ${name}`, deny(name), name];
const answering = (errorcode) => (lms) =>
  lms.fail(/server\.php/, (response) => response.json({ exception: 'moodle_exception', errorcode }));
const withoutCredential = { env: { MOODLE_TOKEN: undefined } };

describe('Moodle meets the LMS contract', () =>
  lmsContract(startFakeMoodle, {
    secretOf: (lms) => lms.env.MOODLE_TOKEN,
    attach: (context, id, _lms, token) => attachMoodleToken(context, owner, id, { token }),
    withoutCredential,
    hideNamesAndEmails: (lms) => Object.assign(lms.settings, { shareNames: 'never', shareEmails: 'never' }),
    privacyFix: /"Share launcher's (name|email) with tool" to Always/,
    putInSection: (lms, name, people) => lms.course.addGroup('Labs', name, people),
    suspend: (person, suspended) => Object.assign(person, { suspended }),
    keepToSections: (lms, _person, separateGroups) => Object.assign(lms.settings, { separateGroups }),
    endCredential(lms) {
      lms.settings.token = 'expired';
      return /has expired.*30 days/;
    },
    beforeUpgrade(lms) {
      Object.assign(lms.settings, { customFields: false, denied: new Set(Object.keys(extrasOf)) });
      return [...Object.keys(extrasOf), 'moodle/role:review'];
    },
    gradeFaults: [
      ...[
        'moodle/grade:viewall',
        'moodle/course:view',
        'moodle/course:enrolreview',
        'moodle/user:viewdetails',
        'gradereport_user_get_grade_items',
      ].map(namesItself),
      [
        'with separate groups',
        (lms) =>
          Object.assign(lms.settings, { separateGroups: true, denied: new Set(['moodle/site:accessallgroups']) }),
        'moodle/site:accessallgroups',
      ],
      ['with a revoked token', answering('invalidtoken'), 'Make a new one'],
      ['during maintenance', answering('sitemaintenance'), 'Try again later'],
    ],
    groupCalls: [/create_groups/, /assign_grouping/, /add_group_members/],
    denyGroups: deny('moodle/course:managegroups'),
    groupPermission: 'moodle/course:managegroups',
  }));

describe("Moodle's roster calls staff Learners", () => {
  test('without a token, a launch puts a non-editing teacher right for good', async () => {
    const { lms, tool, open } = await startCourse(startFakeMoodle, withoutCredential);
    const tutor = lms.course.enrol({ name: 'Tam Tutor', role: 'ta' });
    const course = await open();
    expect(await course.poolNames()).toContain('Tam Tutor');
    expect((await course.lastSync()).warnings.join()).toContain('non-editing teachers');
    await tool.enter(lms, tutor);
    await tool.settle(20 * 24 * 3_600_000);
    expect((await course.roster()).staff.map(({ name }) => name)).toContain('Tam Tutor');
  });

  test('with a token, tutors and people with no role are out of the pool, and stay out while it fails', async () => {
    const { lms, context, open } = await startCourse(startFakeMoodle);
    lms.course.enrol({ name: 'Tam Tutor', role: 'ta' });
    lms.course.enrol({ name: 'Own Role', role: 'tutor' });
    const roleless = lms.course.enrol({ name: 'No Role', role: 'none' });
    const course = await open();
    expect((await lms.tryLaunch(roleless)).text).toContain('not being placed');
    answering('invalidtoken')(lms);
    await expect(syncCourse(context, course.id)).rejects.toThrow(/token/);
    expect(await course.poolNames()).toHaveLength(8);
  });

  test('without a token, a demoted teacher is not kept on the staff by an old launch', async () => {
    const { lms, tool, open } = await startCourse(startFakeMoodle, withoutCredential);
    const course = await open();
    lms.teacher.role = 'student';
    for (const _ of ['first sync', 'second sync']) {
      await tool.settle(6 * 3_600_000);
      expect((await course.roster()).staff).toEqual([]);
    }
  });

  test('a teacher who switches role to student does not join the pool', async () => {
    const { lms, tool, open } = await startCourse(startFakeMoodle);
    const course = await open();
    const { text } = await lms.tryLaunch(lms.teacher, { claims: { [claim('roles')]: [`${lis}/membership#Learner`] } });
    expect(text).toContain('Return to your normal role');
    await tool.settle(61_000);
    expect((await course.member(lms.teacher)).role).toBe('instructor');
  });
});

test('names and emails that are delegated to the teacher are read through the activity', async () => {
  const { lms, open } = await startCourse(startFakeMoodle);
  Object.assign(lms.settings, { shareNames: 'delegate', shareEmails: 'delegate' });
  expect(await (await open()).member(lms.students[0])).toMatchObject({
    name: 'Student 1',
    email: lms.students[0].email,
  });
});

test('totals that a hidden item withholds are reported', async () => {
  const { lms, context, open } = await startCourse(startFakeMoodle, gradebook());
  deny('moodle/grade:viewhidden')(lms);
  lms.course.items[1].hidden = true;
  const course = await open();
  expect((await course.lastSync()).warnings).toEqual([expect.stringContaining('moodle/grade:viewhidden')]);
  lms.students[1].scores[12] = 3;
  await expect(syncCourse(context, course.id)).rejects.toThrow('moodle/grade:viewhidden');
});

test('a report without ranges is read from its percentages', async () => {
  const { lms, tool, open } = await startCourse(startFakeMoodle, gradebook());
  lms.settings.showRanges = false;
  const course = await open();
  await chooseItems(tool, course, ['11']);
  expect(await gradesIn(course)).toEqual([75, 0, null, null]);
});

test('an "&" in the name of an item, which breaks Moodle\'s own report, does not stop the grades', async () => {
  const { lms, tool, context, open } = await startCourse(startFakeMoodle, gradebook());
  lms.course.items[0].name = 'Essay & report';
  const course = await open();
  expect(await gradesIn(course)).toEqual([81.5, 0, null, 50]);
  expect((await gradeItems(context, await course.staff()))[0]).toEqual({ id: '11', name: 'Essay & report' });
  await chooseItems(tool, course, ['11']);
  expect(await gradesIn(course)).toEqual([75, 0, null, null]);
});

describe('gender', () => {
  const students = ['Woman', 'Man', 'Non-binary', 'Prefer not to say', undefined].map((gender, i) => ({
    name: `S${i}`,
    grade: 50,
    gender,
  }));
  const env = { MOODLE_GENDER_FIELD: 'gender' };
  const gendersIn = async (course) => (await course.roster()).pool.map(({ gender }) => gender);

  test('comes from a profile field only when one is named', async () => {
    expect(await gendersIn(await (await startCourse(startFakeMoodle, { students })).open())).toEqual(
      students.map(() => null),
    );
    expect(await gendersIn(await (await startCourse(startFakeMoodle, { students, env })).open())).toEqual([
      'woman',
      'man',
      'nonbinary',
      null,
      null,
    ]);
  });

  test('a field that the token cannot see names the capability', async () => {
    const { lms, open } = await startCourse(startFakeMoodle, { students, env });
    deny('moodle/user:viewalldetails')(lms);
    expect((await (await open()).lastSync()).warnings).toEqual([expect.stringContaining('moodle/user:viewalldetails')]);
  });

  test("a field's default value is suspected", async () => {
    const { open } = await startCourse(startFakeMoodle, {
      students: classOf(12).map((one) => ({ ...one, gender: 'Man' })),
      env,
    });
    expect((await (await open()).lastSync()).warnings).toEqual([expect.stringContaining("field's default")]);
  });
});

test("one site's token is never used for course 2 of another", async () => {
  const { lms, tool, context } = await startCourse(startFakeMoodle);
  const other = stopAfterTest(await startFakeMoodle({ students: [{ name: 'Elsewhere', grade: 70 }] }));
  await addRegistration(context, owner, { product: 'moodle', siteUrl: other.url, clientId: other.signer.clientId });
  other.install(tool.url);
  expect(await gradesIn(await tool.openCourse(other))).toEqual([null]);
  expect([...lms.requests, ...other.requests].filter((line) => line.includes('webservice'))).toEqual([]);
});

test("a site cannot register under another's issuer", async () => {
  const { lms, context } = await startCourse(startFakeMoodle);
  const other = stopAfterTest(await startFakeMoodle());
  other.signer.endpoints.issuer = lms.url;
  expect((await other.register((await registrationLink(context, owner)).url)).text).toContain(
    'addresses lie elsewhere',
  );
  expect((await lmsSetup(context, owner)).registrations).toMatchObject([{ source: 'settings' }]);
});

test('any other LTI 1.3 platform gives launches and the roster', async () => {
  const lms = stopAfterTest(await startFakeMoodle({ students: classOf(3) }));
  const tool = await startTool();
  const { issuer, authorization_endpoint: authUrl, token_endpoint: tokenUrl, jwks_uri: keysUrl } = lms.signer.endpoints;
  const endpoints = { issuer, authUrl, tokenUrl, keysUrl };
  await addRegistration(tool.context, owner, {
    product: 'other',
    siteUrl: lms.url,
    clientId: lms.signer.clientId,
    ...endpoints,
  });
  lms.install(tool.url);
  expect(await gradesIn(await tool.openCourse(lms))).toEqual([null, null, null]);
});

test('a token in the settings serves a site once it has registered by link', async () => {
  const { lms, tool, context, open } = await startCourse(startFakeMoodle, {
    ...gradebook(),
    env: { MOODLE_CLIENT_ID: undefined },
  });
  expect(await tool.check()).toMatchObject([{ ok: false, detail: expect.stringContaining('not registered') }]);
  await lms.register((await registrationLink(context, owner)).url);
  expect(await gradesIn(await open())).toEqual([81.5, 0, null, 50]);
});

test('doctor lists the functions that the service lacks', async () => {
  const { lms, tool } = await startCourse(startFakeMoodle);
  deny('core_group_create_groups')(lms);
  expect((await tool.check())[1]).toMatchObject({
    ok: false,
    detail: 'Add these functions to its service: core_group_create_groups.',
  });
});

test('Moodle cannot say what an unenrolled manager may read, so only a site admin gets grades without enrolling', async () => {
  const { lms, tool, open } = await startCourse(startFakeMoodle);
  const course = await open();
  const visitors = ['manager', 'admin'].map((role, i) => ({ id: 900 + i, name: role, role }));
  for (const visitor of visitors) await tool.enter(lms, visitor);
  await syncCourse(tool.context, course.id);
  expect(await Promise.all(visitors.map(course.limitsOf))).toMatchObject([
    { hidesGrades: true },
    { hidesGrades: false },
  ]);
});

test("of several groupings the course's default gives the sections, or else the choice is pointed out", async () => {
  const { lms, context, open } = await startCourse(startFakeMoodle);
  lms.course.addGroup('Everyone', 'All', lms.students);
  lms.course.addGroup('Labs', 'Lab A', lms.students.slice(0, 4));
  lms.course.defaultSetId = lms.course.addGroup('Labs', 'Lab B', lms.students.slice(4)).setId;
  const course = await open();
  expect([(await course.member(lms.students[0])).section, (await course.lastSync()).warnings]).toEqual(['Lab A', []]);
  lms.course.defaultSetId = null;
  await syncCourse(context, course.id);
  expect((await course.lastSync()).warnings).toEqual([expect.stringContaining('one of 2 ways')]);
});

test('a section that the first release made of a small group is dropped', async () => {
  const { lms, context, open } = await startCourse(startFakeMoodle);
  lms.course.addGroup('Duties', 'Course reps', lms.students.slice(0, 3));
  const course = await open();
  const sections = ['Course reps', 'From a file'];
  await changeRoster(context, course.id, (members) =>
    members.map((member, i) => ({ ...member, section: sections[i - 1] ?? null })),
  );
  await syncCourse(context, course.id);
  expect((await course.roster()).pool.slice(0, 2).map(({ section }) => section)).toEqual([null, 'From a file']);
});

test('a course that began with Select content, which names no roster yet, is read at its first launch', async () => {
  const { lms, tool, open } = await startCourse(startFakeMoodle);
  lms.signer.rosterService = false;
  await lms.selectContent(lms.teacher);
  await tool.settle();
  lms.signer.rosterService = true;
  const course = await open();
  expect([(await course.poolNames()).length, (await course.lastSync()).warnings]).toEqual([8, []]);
});
