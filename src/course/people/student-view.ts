import { createQueue } from '../../jobs/queue.js';
import { scratchStore } from '../../ports/scratch-store.js';
import type { Principal, Staff } from '../access/authority.js';
import { changeSurvey, isReview, isSurveyOpen, surveysOf } from '../assessment/survey.js';
import type { Context } from '../context.js';
import { changeCourse } from '../courses/course.js';
import { ensureLatestSet } from '../team-sets/latest.js';
import { requireSet } from '../team-sets/set-staff.js';
import { isInSet } from '../team-sets/students.js';
import { changeSet, getLiveSet } from '../team-sets/team-set.js';
import { newMember } from './member.js';
import { changeRoster, getRoster } from './roster.js';

const memberId = 'preview';

const withPreviewStudent = <Team extends { members: string[] }>(teams: Team[]): Team[] =>
  teams.map((one, i) => (i === 0 ? { ...one, members: [...one.members, memberId] } : one));

export interface StudentPreview {
  /** It stores nothing, runs no job and reaches no platform. */
  context: Context;
  principal: Principal & { kind: 'member' };
}

/**
 * The course as it would be with one more student, who is nobody. They are in the first team of a published set, and any
 * other set is taking their answers.
 */
export async function asStudent(real: Context, staff: Staff, setId: string | null): Promise<StudentPreview> {
  const store = scratchStore(real.store);
  const context: Context = {
    ...real,
    store,
    chat: {},
    queue: createQueue(store, real.now, () => {}),
    log: { ...real.log, info() {} },
  };
  const courseId = staff.course.id;
  const set = setId
    ? await getLiveSet(context, (await requireSet(context, staff, setId)).setId)
    : await ensureLatestSet(context, courseId);
  const { pool, byId } = await getRoster(context, courseId);
  const [team] = set.publication?.teams ?? [];
  const classmate = byId.get(team?.members[0] ?? '') ?? pool.find((member) => isInSet(set, member));
  const section = classmate?.section ?? set.sections?.[0] ?? null;
  const member = newMember({ id: memberId, name: 'Preview Student', role: 'student', source: 'hand', section });
  await changeRoster(context, courseId, (members) => [...members.filter(({ id }) => id !== memberId), member]);
  await changeCourse(context, courseId, () => ({ chat: null }));
  await changeSet(context, set.id, ({ publication, deadline, openedAt }) => {
    const now = context.now();
    if (!publication)
      return { state: 'collecting', openedAt: openedAt ?? now, deadline: deadline && deadline > now ? deadline : null };
    return { publication: { ...publication, teams: withPreviewStudent(publication.teams) } };
  });
  const reviews = (await surveysOf(context, set.id)).filter(isReview);
  for (const review of reviews.filter((one) => isSurveyOpen(one, set, context.now()))) {
    await changeSurvey(context, review, ({ teams }) => ({ teams: withPreviewStudent(teams) }));
  }
  return { context, principal: { kind: 'member', courseId, memberId } };
}
