import { describe, expect, test } from 'vitest';
import { readTables } from '../../adapters/files/read.js';
import { extendForStudent } from '../../src/course/assessment/change.js';
import { markbooks } from '../../src/course/assessment/marks/markbook.js';
import { markWarnings } from '../../src/course/assessment/marks/student-marks.js';
import { requestRetention } from '../../src/course/privacy/retention.js';
import { getSet } from '../../src/course/team-sets/team-set.js';
import { day } from '../course/class.js';
import { decoded, encoded, signIn } from '../support/web-client.js';
import { csvFile } from '../web/site.js';
import { markedCourse } from './marked-course.js';
import { HEADER } from './sample.js';

const actions = async (course) => (await course.get('/audit')).entries.map(({ action }) => action);
const warnings = async ({ context, staff }) => markWarnings(context, await getSet(context, staff.setId));

describe('team marks', () => {
  test('reach each member, and a blank is no zero', async () => {
    const { teams, markTeams, marks, type } = await markedCourse();
    await markTeams(72.5, 0);
    expect(await marks(teams.map(({ members }) => members[1]))).toEqual([72.5, 0, null]);
    await type({ team: teams[0].key, criterion: 'mark', score: null });
    expect(await marks(teams[0].members.slice(0, 1))).toEqual([null]);
  });

  test('from two markers at once are all kept, and where both typed the second is told', async () => {
    const { teams, type, view } = await markedCourse();
    const change = (i, score, was = null) => ({ team: teams[i].key, criterion: 'mark', score, was });
    const clashes = await Promise.all([type(change(0, 60), change(1, 61)), type(change(1, 71), change(2, 72))]);
    const [{ score, stored }, ...others] = clashes.flat();
    expect([others, [score, stored].sort()]).toEqual([[], [61, 71]]);
    expect((await view()).teams.map(({ scores }) => scores.mark)).toEqual([60, stored, 72]);
    // A request that is sent again is no clash, and nor is one made in knowledge of the other.
    expect(await type(change(0, 60), change(1, score, stored))).toEqual([]);
    expect((await view()).teams[1].scores.mark).toBe(score);
  });

  test('are refused whole when one is wrong', async () => {
    const { teams, type, view, course, at } = await markedCourse();
    const good = { team: teams[0].key, criterion: 'mark', score: 50 };
    await expect(type(good, { ...good, score: 101 })).rejects.toThrow('101 is not a mark');
    await expect(type(good, { ...good, team: 99 })).rejects.toThrow('no longer published');
    await expect(type({ member: 'account:owner', criterion: 'review', score: 5 })).rejects.toThrow(
      'not in this team set',
    );
    await expect(type({ ...good, criterion: 'review' })).rejects.toThrow('one of its criteria');
    await expect(course.patch(at, { peer: { weight: 50 } })).rejects.toThrow('from 0% to 100%');
    await expect(course.patch(at, { weights: { section: 0.5 } })).rejects.toThrow('sum to 1.15');
    await expect(course.patch(at, { reviewId: 'x' })).rejects.toThrow('no such peer review');
    expect((await view()).teams[0].scores).toEqual({});
  });

  test('are audited without their values: typing once an hour, and every change', async () => {
    const { site, course, at, teams, markTeams } = await markedCourse();
    await markTeams(61.25);
    await markTeams(61.25, 62.25);
    await markTeams(63.25);
    await course.patch(`${at}/students/${teams[0].members[0]}`, { mark: 64.25, reason: 'Was in hospital' });
    expect((await actions(course)).filter((it) => /mark/.test(it)).sort()).toEqual([
      'change-marks',
      'override-mark',
      'type-marks',
    ]);
    expect(JSON.stringify([await course.get('/audit'), site.logged])).not.toMatch(/6\d\.25|hospital/);
  });

  test('can be typed in an archived set, and no student is sent one', async () => {
    const { site, course, setAt, teams, markTeams, marks } = await markedCourse();
    await markTeams(61.25);
    const student = (await signIn(await site.launchUrl(course.id, teams[0].members[0]))).course();
    await student.say('what is my mark');
    await site.settle();
    expect(JSON.stringify([await student.get('/me'), await student.messages()])).not.toContain('61.25');
    await course.post(`${setAt}/archive`);
    await markTeams(70);
    expect(await marks([teams[0].members[0]])).toEqual([70]);
  });
});

test("an override needs a reason, outlasts other changes, and does not replace a colleague's unseen", async () => {
  const { course, at, teams, markTeams, student } = await markedCourse();
  const [ada] = teams[0].members;
  const override = (body) => course.patch(`${at}/students/${ada}`, body);
  await expect(override({ mark: 40, reason: ' ' })).rejects.toThrow('Give a reason');
  await expect(override({ mark: 40, reason: 'x'.repeat(501) })).rejects.toThrow('500 characters');
  await override({ mark: 40, reason: 'Absent', was: null });
  await expect(override({ mark: 45, reason: 'Ill', was: null })).rejects.toThrow('set this mark to 40');
  await markTeams(80);
  expect(await student(ada)).toMatchObject({ mark: 40, worked: { mark: 80 }, override: { reason: 'Absent' } });
  await override({ mark: null });
  expect(await student(ada)).toMatchObject({ mark: 80, override: null });
});

describe('a change of teams', () => {
  test('leaves a mark with its team, and puts those who moved to the staff until they agree', async () => {
    const marked = await markedCourse();
    const { course, at, setAt, teams, markTeams, edit, view, student, site } = marked;
    const [[ada], [tom]] = teams.map(({ members }) => members);
    await markTeams(80, 50);
    await edit({ kind: 'rename', team: 1, name: 'Owls' });
    await edit({ kind: 'swap', studentId: ada, otherId: tom });
    expect(await student(ada)).toMatchObject({ mark: 50, moved: { from: { name: 'Owls', group: 80 } } });
    expect((await view()).students.filter(({ moved }) => moved)).toHaveLength(2);
    expect(await warnings(marked)).toEqual([expect.stringContaining('2 students changed team')]);

    const agree = (member, { key }) => course.post(`${at}/moves`, { moves: [{ member, team: key }] });
    await expect(agree(ada, teams[0])).rejects.toThrow('changed again');
    await agree(ada, teams[1]);
    expect([(await student(ada)).moved, (await student(tom)).moved.from.group]).toEqual([null, 50]);

    await course.post(`${setAt}/take-back`, { run: (await course.get(`${setAt}/take-back`)).run });
    await site.settle();
    expect(await student(tom)).toMatchObject({ mark: 50, moved: null });
    expect(await student(ada)).toMatchObject({ mark: 80, moved: { from: { group: 50 } } });
  });

  test("gives a new team no mark, although it has an old one's number", async () => {
    const { course, setAt, teams, markTeams, publish, view } = await markedCourse();
    await markTeams(80, 50, 60);
    for (const i of [0, 1, 2]) {
      const edit = { kind: 'swap', studentId: teams[0].members[i], otherId: teams[1].members[i] };
      await course.patch(`${setAt}/board`, { edit, revision: (await course.get()).board.revision });
    }
    await publish();
    const { teams: now, students } = await view();
    expect(now.map(({ scores }) => scores.mark)).toEqual([undefined, undefined, 60]);
    expect(students[0]).toMatchObject({ mark: null, moved: { from: { name: expect.stringMatching(/^the former/) } } });
  });

  test('leaves out who dropped, keeps their override for their return, and lists who has no team', async () => {
    const { course, at, teams, markTeams, student } = await markedCourse();
    const [ada] = teams[0].members;
    await markTeams(80);
    await course.patch(`${at}/students/${ada}`, { mark: 40, reason: 'Absent' });
    await course.patch(`/members/${ada}`, { dropped: true });
    expect(await student(ada)).toBeUndefined();
    await course.patch(`/members/${ada}`, { dropped: false });
    expect((await student(ada)).mark).toBe(40);
    const { id } = await course.post('/members', { name: 'Late Comer', email: 'late@example.edu' });
    expect(await student(id)).toMatchObject({ team: null, mark: null, moved: null });
  });
});

/** In the first team, which has 80, all but the last answer, and give the first 1 against 4 for the rest. */
async function reviewed() {
  const marked = await markedCourse();
  const { members } = marked.teams[0];
  const review = await marked.review();
  for (const id of members.slice(0, 5)) await review.rate(id, { [members[0]]: 1 });
  await marked.markTeams(80);
  await marked.course.patch(marked.at, { reviewId: review.id });
  return { ...marked, review, members };
}

describe('peer factors', () => {
  // The factors are 6/21 and 24/21.
  const halfWeight = [51.43, 85.71, 85.71, 85.71, 85.71, 85.71];

  test('adjust the mark by the weight, within the caps, less the penalty, and never past 100', async () => {
    const { course, at, members, marks, markTeams } = await reviewed();
    expect(await marks(members)).toEqual(halfWeight);
    await course.patch(at, { peer: { weight: 1, minFactor: 0.5, maxFactor: 1.1 } });
    await course.patch(at, { peer: { penalty: 0.25 } });
    expect(await marks(members)).toEqual([40, 88, 88, 88, 88, 66]);
    await markTeams(100);
    expect(await marks(members)).toEqual([50, 100, 100, 100, 100, 75]);
  });

  test('follow an open review, and after it move only when the staff agree', async () => {
    const marked = await reviewed();
    const { context, staff, course, at, members, marks, review, view, teams, site } = marked;
    await review.rate(teams[1].members[0], { [teams[1].members[1]]: 1 });
    expect((await marked.student(teams[1].members[1])).peer.factor).toBeCloseTo(6 / 21);
    const fewRaters = expect.stringContaining('5 students had only one or two raters');
    expect(await warnings(marked)).toEqual([expect.stringContaining('still open'), fewRaters]);
    await review.close();
    expect(await warnings(marked)).toEqual([fewRaters]);

    await extendForStudent(context, staff, review.id, members[5], site.clock.time + day);
    await review.rate(members[5]);
    expect(await marks(members)).toEqual(halfWeight);
    const { factorChanges: changes } = await view();
    expect(changes.map(({ id }) => id)).toEqual(members);
    expect(await warnings(marked)).toContainEqual(expect.stringContaining('other factors for 6 students'));
    const stale = [{ id: members[0], now: { factor: 2, hasAnswered: true } }];
    await expect(course.post(`${at}/factors`, { changes: stale, use: 'new' })).rejects.toThrow('changed again');
    await course.post(`${at}/factors`, { changes, use: 'new' });
    expect(await marks(members)).toEqual([56.19, 84.76, 84.76, 84.76, 84.76, 84.76]);
    expect((await view()).factorChanges).toEqual([]);
  });

  test('stay when a teammate is erased, even before anyone has looked or after another choice', async () => {
    const { context, staff, course, at, members, marks, review, view, nameOf } = await reviewed();
    const [gone, ...rest] = members;
    await course.patch(`${at}/students/${rest[0]}`, { mark: 85.71, reason: `Covered for ${nameOf(gone)}` });
    await review.close();
    await course.delete(`/members/${gone}`);
    await course.patch(at, { reviewId: null });
    await course.patch(at, { reviewId: review.id });
    expect(await marks(rest)).toEqual(halfWeight.slice(1));
    const stored = JSON.stringify(await markbooks.get(context.store, staff.setId));
    for (const trace of [`"${gone}"`, nameOf(gone)]) expect(stored).not.toContain(trace);

    const { factorChanges: changes } = await view();
    expect(changes).toHaveLength(5);
    await course.post(`${at}/factors`, { changes, use: 'old' });
    expect([await warnings({ context, staff }), await marks(rest)]).toEqual([[], halfWeight.slice(1)]);
    await course.post(`${at}/factors`, { changes: (await view()).factorChanges, use: 'new' });
    expect(await marks(rest.slice(1))).toEqual([80, 80, 80, 80]);
  });

  test('go with a student who moves, and one who came later has 1 and no penalty', async () => {
    const { course, at, setAt, site, members, review, edit, student, teams, markTeams, publish } = await reviewed();
    await review.close();
    await course.patch(at, { peer: { penalty: 0.5 } });
    await edit({ kind: 'move', studentId: members[0], team: 2 });
    const { id } = await course.post('/members', { name: 'Late Comer', email: 'late@example.edu' });
    await course.post(`${setAt}/repair`, { mode: 'newcomers' });
    await site.settle();
    await publish();
    await markTeams(70, 70, 70);
    expect(await student(members[0])).toMatchObject({
      team: { name: teams[1].name },
      peer: { team: teams[0].name },
      mark: 45,
    });
    expect(await student(id)).toMatchObject({ peer: null, mark: 70 });
  });

  test("are in the student's export and the downloads, and go with the marks at retention", async () => {
    const { site, context, course, at, members, review, nameOf } = await reviewed();
    await review.close();
    await course.patch(`${at}/students/${members[1]}`, { mark: 90, reason: '=Led the team' });
    expect((await course.get(`/members/${members[0]}`)).rounds[0].marks).toMatchObject({
      mark: 51.43,
      groupMark: 80,
      peerFactors: [expect.closeTo(6 / 21)],
    });
    const file = async (format) => decoded(await course.post(`${at}/export`, { format, assignment: 'Bridge' }));
    const [sheet, settings] = await readTables(await file('xlsx'));
    expect(sheet.rows[1].slice(0, 5)).toEqual([members[0], nameOf(members[0]), 'Team 1', '51.43', '80']);
    expect(sheet.rows[2]).toContain('=Led the team');
    expect(settings.rows[1][1]).toBe('Peer review 1');
    expect((await file('csv')).bytes.toString()).toContain("'=Led the team");
    for (const format of ['moodle', 'canvas']) {
      const lines = (await file(format)).bytes.toString().trim().split('\r\n');
      expect(lines[0]).toMatch(/,Bridge$/);
      expect(lines.slice(-6).map((line) => line.split(',').at(-1))).toEqual(['51.43', '90', ...Array(4).fill('85.71')]);
    }

    await site.settle(181 * day);
    await requestRetention(context);
    await site.settle();
    const [book] = await markbooks.find(context.store, {});
    expect(book).toMatchObject({ teams: [], students: [], kept: [], reviewId: null, purgedAt: expect.any(Number) });
  });
});

describe('a workbook', () => {
  /** Everyone has 80, 60 and 40, which make 46. The teams have 100, 50 and 0 twice, which make 30, 15 and 0. */
  const filled = (teams) => {
    const rows = teams.flatMap(({ name, members }, i) =>
      members.map((id) => `${id},${name},80,60,40,${100 - 50 * i},${100 - 50 * i}`),
    );
    return encoded(csvFile([HEADER, ...rows].join('\n')));
  };

  test('is saved after its preview, unless a colleague has typed meanwhile where it would write', async () => {
    const { course, at, teams, type, marks, view } = await markedCourse();
    const [[ada], [tom]] = teams.map(({ members }) => members);
    const send = (more) => course.post(`${at}/workbook`, { marks: filled(teams), ...more });
    const first = await send();
    expect(first).toMatchObject({ added: 60, replaced: [], changesScheme: true, changesWeights: false, warnings: [] });
    expect((await view()).scheme).toBe('team');
    await type({ member: ada, criterion: 'review', score: 99 });
    await expect(send({ token: first.token })).rejects.toThrow('changed since the preview');
    const second = await send();
    expect(second).toMatchObject({ added: 59, replaced: [{ criterion: 'Peer review', was: 99, score: 40 }] });
    await send({ token: second.token });
    expect(await marks([ada, tom])).toEqual([76, 61]);

    const part = encoded(csvFile(`${HEADER}\n${ada},Team 1,100,,,,\nnobody,Team 1,1,2,3,,`));
    const third = await course.post(`${at}/workbook`, { marks: part });
    expect(third.warnings).toEqual(['Not in this team set, so not saved: nobody.']);
    await send({ marks: part, token: third.token });
    expect(await marks([ada, tom])).toEqual([83, 61]);
  });

  test('from before a move is caught, whatever the teams are now called', async () => {
    const { course, at, setAt, teams, edit, nameOf, student } = await markedCourse();
    const [ada] = teams[0].members;
    const marks = filled(teams);
    await edit({ kind: 'rename', team: 1, name: 'Owls' });
    expect((await course.post(`${setAt}/marks`, { marks })).warnings).toEqual([]);
    await edit({ kind: 'move', studentId: ada, team: 2 });
    for (const path of ['/marks', `${setAt}/marks`]) {
      const { students, warnings } = await course.post(path, { marks });
      expect(students.filter(({ movedTo }) => movedTo)).toMatchObject([{ id: ada, movedTo: 'Team 2' }]);
      expect(warnings).toEqual([expect.stringContaining(`${nameOf(ada)} (Team 1 in the file, now Team 2)`)]);
    }
    expect((await course.post('/marks', { marks, format: 'moodle' })).warnings).toHaveLength(1);
    const { token, warnings } = await course.post(`${at}/workbook`, { marks });
    expect(warnings).toEqual([expect.stringContaining(nameOf(ada))]);
    await course.post(`${at}/workbook`, { marks, token });
    expect(await student(ada)).toMatchObject({ mark: 61, moved: { from: { name: 'Owls', group: 30 } } });
  });

  test("under a peer review has only its group part adjusted, and a team's own mark waits unused", async () => {
    const { course, at, teams, members, marks } = await reviewed();
    const { token } = await course.post(`${at}/workbook`, { marks: filled(teams) });
    await course.post(`${at}/workbook`, { marks: filled(teams), token });
    expect(await marks(members.slice(0, 2))).toEqual([65.29, 78.14]);
    await course.patch(at, { scheme: 'team' });
    expect(await marks(members.slice(0, 2))).toEqual([51.43, 85.71]);
  });
});
