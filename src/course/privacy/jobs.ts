// A waiting job holds messages and addresses, and a finished one still has people's ids in its keys.

import { setTimeout as sleep } from 'node:timers/promises';
import { FormteamsError } from '../../errors.js';
import { failures } from '../../jobs/failures.js';
import { isFinished, type Job, jobs } from '../../jobs/job.js';
import type { Message } from '../../ports/chat.js';
import type { StoredRecord } from '../../ports/store.js';
import { surveysOf } from '../assessment/survey.js';
import type { Context } from '../context.js';
import type { Subject } from '../feature.js';
import { addressKey, type Identity, identities, isOnlyTie } from '../people/identities.js';
import type { Member } from '../people/member.js';
import type { Roster } from '../people/roster.js';
import { textWithout } from '../people/without.js';
import { setsOf } from '../team-sets/team-set.js';
import type { Mentions } from './mentions.js';
import { pagesOf } from './pages.js';
import { mayHaveSeenAll } from './side-records.js';

const withdrawn: Message = {
  blocks: [
    { kind: 'text', text: "I didn't send my answer, because some of the data in it has been erased. Ask me again." },
  ],
};

const pageOf = (courseId: string, userId: string): string => addressKey({ platform: 'web', space: courseId, userId });

const hasPart = (key: string, part: string): boolean => `:${key}:`.includes(`:${part}:`);

/** The address that a group is for. It may have a word after it. */
const addressIn = <T>(group: string, known: ReadonlyMap<string, T>): T | undefined =>
  known.get(group) ?? known.get(group.slice(0, group.lastIndexOf(':')));

interface Person {
  memberId: string;
  /** They write from this address to no other course. */
  isOnlyHere: boolean;
}

/** By address. */
async function peopleOf(context: Context, courseId: string, { members }: Roster): Promise<Map<string, Person>> {
  const people = new Map(members.map(({ id }) => [pageOf(courseId, id), { memberId: id, isOnlyHere: true }]));
  for await (const page of pagesOf(context.store, identities.name, { scope: courseId, limit: 200 })) {
    for (const identity of page.map(({ body }) => JSON.parse(body) as Identity))
      people.set(addressKey(identity), { memberId: identity.memberId, isOnlyHere: await isOnlyTie(context, identity) });
  }
  return people;
}

/** The ids that a course's jobs go by. A team set's starts with the course's own. */
async function idsOf(context: Context, courseId: string): Promise<string[]> {
  const surveys = await Promise.all((await setsOf(context, courseId)).map(({ id }) => surveysOf(context, id)));
  return [courseId, ...surveys.flat().map(({ id }) => id)];
}

/** Goes through every job, since no index says whom one concerns. */
async function forJobsOf(
  context: Context,
  courseId: string,
  people: ReadonlyMap<string, Person>,
  visit: (job: Job, person: Person | undefined) => Promise<void>,
): Promise<void> {
  const ids = new RegExp((await idsOf(context, courseId)).join('|'));
  const isOurs = ({ scope, body }: StoredRecord): boolean =>
    ids.test(body) || addressIn(scope ?? '', people) !== undefined;
  for await (const page of pagesOf(context.store, jobs.name, { limit: 1000 })) {
    const found = page.filter(isOurs).map(({ body }) => JSON.parse(body) as Job);
    await Promise.all(found.map((job) => visit(job, addressIn(job.group, people))));
  }
}

async function drop({ store, sideRecords }: Context, { id }: Job): Promise<void> {
  await Promise.all(
    [...sideRecords.byJob, failures.name, 'held-jobs'].map((collection) => store.delete(collection, id)),
  );
  await jobs.delete(store, id);
}

const messageOf = ({ payload }: Job): Message | undefined => (payload as { message?: Message } | null)?.message;

async function withdraw({ store }: Context, { id }: Job): Promise<void> {
  await jobs.update(store, id, (job) =>
    job && messageOf(job) ? { ...job, payload: { ...(job.payload as object), message: withdrawn } } : null,
  );
}

/** A message of theirs that is being handled would write after the erasure has passed. */
async function stopMessages(context: Context, address: string, { isOnlyHere }: Person): Promise<void> {
  for (let looks = 0; looks < 100; looks++) {
    const theirs = await jobs.find(context.store, { scope: address });
    await Promise.all(theirs.map((job) => isOnlyHere && job.state === 'waiting' && drop(context, job)));
    if (!theirs.some(({ state, at }) => state === 'running' && at > context.now())) return;
    await sleep(50);
  }
  throw new FormteamsError('unavailable', 'A message of theirs is being handled. Erase them again in a minute.');
}

/** Whether a field such as `memberId` or `email`, at any depth, is theirs. */
function isFor(payload: unknown, member: Member): boolean {
  return Object.entries(typeof payload === 'object' ? (payload ?? {}) : {}).some(
    ([field, value]) =>
      (field.endsWith('Id') && value === member.id) ||
      (field === 'email' && value === member.email?.toLowerCase()) ||
      isFor(value, member),
  );
}

async function eraseFailures({ store }: Context, courseId: string, member: Member): Promise<void> {
  for (const scope of [courseId, '']) {
    for (const { jobId, reason, retry } of await failures.find(store, { scope })) {
      if (isFor(retry, member)) await failures.delete(store, jobId);
      const without = textWithout(reason, member);
      if (without !== reason)
        await failures.update(store, jobId, (failure) => failure && { ...failure, reason: without });
    }
  }
}

/** Deletes the jobs that are from, to or about a student, and withdraws the answers to others that would tell of them. */
export async function eraseJobs(
  context: Context,
  { course, member, roster }: Subject,
  mentions: Mentions,
): Promise<void> {
  const people = await peopleOf(context, course.id, roster);
  const own = [...people].filter(([, { memberId }]) => memberId === member.id);
  for (const [address, person] of own) await stopMessages(context, address, person);
  // A row number identifies nobody, and is a part of many other keys.
  const marks = [...own.map(([address]) => address), ...(/^\d{1,3}$/.test(member.id) ? [] : [member.id])];
  const isAbout = (job: Job): boolean =>
    isFinished(job) ? marks.some((mark) => hasPart(`${job.id}:${job.group}`, mark)) : isFor(job.payload, member);
  await forJobsOf(context, course.id, people, async (job, person) => {
    if (person ? person.memberId === member.id && person.isOnlyHere : isAbout(job)) return drop(context, job);
    const message = messageOf(job);
    if (person && message && ((message.file && mayHaveSeenAll(roster, person.memberId)) || mentions(message)))
      await withdraw(context, job);
  });
  await eraseFailures(context, course.id, member);
}

/** A chat message that waits may be meant for another course, so it is still answered. */
export async function deleteJobs(context: Context, courseId: string, roster: Roster): Promise<void> {
  await forJobsOf(context, courseId, await peopleOf(context, courseId, roster), async (job, person) => {
    const isSpent = isFinished(job) || messageOf(job) !== undefined;
    if (!person || hasPart(job.group, courseId) || (person.isOnlyHere && isSpent)) await drop(context, job);
  });
  await failures.deleteAll(context.store, { scope: courseId });
}
