import { expect, test } from 'vitest';
import { startSite } from '../fakes/lms-platform.js';
import { classOf, stopAfterTest } from '../lms/tool.js';
import { columnPosts, marked, scorePosts, startMarking } from './lms-gradebook.js';

const down = (response) => response.status(503).end();

/** The site does the work, and the connection breaks before its answer. */
function loseAnswer(response, request, proceed) {
  response.end = () => request.socket.destroy();
  proceed();
}

export async function passMinutes(tool, minutes) {
  for (let i = 0; i < 4 * minutes; i++) await tool.settle(12_000);
}

export function gradebookFaultsContract(startFake) {
  test('lost answers double neither the column nor a score', async () => {
    const { lms, tool, count, start, status, scores } = await startMarking(startFake);
    lms.fail(columnPosts, loseAnswer, 1);
    lms.fail(scorePosts, loseAnswer, 2);
    await start();
    await passMinutes(tool, 1);
    expect((await status()).latest).toMatchObject({ sent: 8, problem: null });
    expect([scores(), count(columnPosts), count(scorePosts)]).toEqual([marked, 1, 8]);
  });

  test('a column that the LMS makes after it has timed out is waited for', async () => {
    const { lms, tool, count, start, scores } = await startMarking(startFake);
    let asked;
    lms.fail(
      columnPosts,
      (response, { body }) => {
        asked = body;
        response.status(504).end();
      },
      1,
    );
    await start();
    await tool.settle();
    await tool.settle(30_000);
    lms.course.columns.push({ ...asked, id: 99, max: 100, grades: new Map() });
    await passMinutes(tool, 2);
    expect([lms.course.columns.length, count(columnPosts), scores()]).toEqual([1, 1, marked]);
  });

  test('each student who is refused is named with the reason, and trying again sends only theirs', async () => {
    const { lms, tool, count, start, send, status, scores, markTeams } = await startMarking(startFake);
    await send();
    await markTeams(70, 70);
    await start();
    const [gone, locked, edited] = lms.students;
    lms.course.unenrol(gone);
    lms.course.editGrade(locked, { locked: true });
    lms.course.editGrade(edited, { score: 95 });
    await tool.settle();
    expect((await status()).latest).toMatchObject({
      total: 8,
      sent: 5,
      problem: null,
      failures: [
        { students: [gone.name], reason: expect.stringContaining('Not enrolled') },
        { students: [locked.name], reason: expect.stringMatching(/is locked|closed grading period/) },
        { students: [edited.name], reason: expect.stringContaining('after the preview, and was kept') },
      ],
    });
    expect(scores()).toEqual([undefined, 80, 95, 70, 70, 70, 70, 70]);

    lms.course.editGrade(locked, { locked: false });
    const before = count(scorePosts);
    expect(await send()).toMatchObject({ total: 1, sent: 1 });
    expect([scores()[1], count(scorePosts) - before]).toEqual([70, 1]);
  });

  test('a mark that the LMS says it took, and does not hold, is not reported as sent', async () => {
    const { lms, send } = await startMarking(startFake);
    lms.fail(scorePosts, (response) => response.status(200).end(), 1);
    expect(await send()).toMatchObject({ sent: 7, failures: [{ students: ['Student 1'] }] });
  });

  test('throttling and an expired token are ridden out, and a long outage ends with what is left to send', async () => {
    const { lms, tool, start, send, status, scores, states, markTeams } = await startMarking(startFake);
    await start();
    lms.signer.serviceTokens.clear();
    lms.fail(scorePosts, (response) => response.status(403).send('403 Forbidden (Rate Limit Exceeded)'), 1);
    lms.fail(scorePosts, (response) => response.status(429).end(), 1);
    lms.fail(scorePosts, (_response, _request, proceed) => proceed(), 2);
    lms.fail(scorePosts, loseAnswer, 1);
    lms.fail(scorePosts, down);
    await passMinutes(tool, 1);
    expect((await status()).latest).toMatchObject({
      finishedAt: null,
      sent: 3,
      problem: expect.stringContaining('503'),
    });
    await passMinutes(tool, 3);
    expect((await status()).latest).toMatchObject({ finishedAt: expect.any(Number), sent: 3, waiting: 5 });

    lms.mend();
    await markTeams(81);
    expect(await states()).toEqual([...Array(3).fill('changed'), ...Array(5).fill('new')]);
    expect(await send()).toMatchObject({ total: 8, sent: 8, problem: null });
    expect(scores()).toEqual([81, 81, 81, 81, ...marked.slice(4)]);
  });

  test.each([
    ['the column is deleted', ({ course }) => course.columns.splice(0), 'The column has been deleted'],
    [
      'the grade service is turned off',
      ({ signer }) => Object.assign(signer, { gradeScopes: [], serviceTokens: new Map() }),
      /write to its gradebook \(invalid_scope\).*admin can/,
    ],
  ])('when %s after Send, it stops at once and says so', async (_, breakIt, words) => {
    const { lms, tool, count, start, send, status } = await startMarking(startFake);
    await send({ columnOnly: true });
    await start();
    breakIt(lms);
    await tool.settle();
    expect((await status()).latest).toMatchObject({ sent: 0, waiting: 8, problem: expect.stringMatching(words) });
    expect([count(columnPosts), count(scorePosts)]).toEqual([1, 1]);
  });

  test('no token goes to a host that a column or a next link names', async () => {
    const { lms, send, preview } = await startMarking(startFake);
    await send();
    const other = stopAfterTest(await startSite());
    const { label, resourceId } = lms.course.columns[0];
    const listing = /^GET .*\/line_?items(\?|$)/;
    lms.fail(listing, (response) => response.json([{ id: `${other.url}/1`, label, scoreMaximum: 100, resourceId }]), 1);
    await expect(preview()).rejects.toThrow('not a registered address');
    lms.fail(listing, (response) => response.set('Link', `<${other.url}/2>; rel="next"`).json([]), 1);
    await expect(preview()).rejects.toThrow('Refused to call');
    expect(other.requests).toEqual([]);
  });

  test('a class of several pages goes in parts, with one request for each mark', async () => {
    const teams = [0, 1].map((half) => Array.from({ length: 55 }, (_, i) => 55 * half + i));
    const { count, send, states, scores } = await startMarking(startFake, { students: classOf(110), teams });
    expect(await send()).toMatchObject({ total: 110, sent: 110 });
    expect([count(scorePosts), count(/user_id=/), new Set(scores())]).toEqual([110, 0, new Set([80, 65.5])]);
    expect(new Set(await states())).toEqual(new Set(['unchanged']));
  });
}
