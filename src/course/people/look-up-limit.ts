import { defineCollection } from '../../ports/collection.js';
import type { Enrolled } from '../access/authority.js';
import type { Context, SideCollection } from '../context.js';
import { memberRecordId } from './member.js';

const lookUpsPerWindow = 30;
const windowMs = 3_600_000;

/** How much of the class list one student has been shown lately, in the picker and in every conversation together. */
interface LookUps {
  courseId: string;
  memberId: string;
  since: number;
  count: number;
  /** What was last typed into the picker. Typing on narrows that search, and is not another. */
  search: string;
}

export const lookUps = defineCollection<LookUps>('look-ups', ({ courseId, memberId }) => ({
  id: memberRecordId(courseId, memberId),
  scope: courseId,
  tag: memberId,
}));

export const sideLookUps: SideCollection<LookUps> = {
  name: lookUps.name,
  purged: (stored, { before }) => (stored.since < before ? null : stored),
};

function inWindow(context: Context, { course, member }: Enrolled, stored: LookUps | null): LookUps {
  if (stored && context.now() - stored.since < windowMs) return stored;
  return { courseId: course.id, memberId: member.id, since: context.now(), count: 0, search: '' };
}

const minutesLeft = (context: Context, { since, count }: LookUps): number =>
  count < lookUpsPerWindow ? 0 : Math.ceil((since + windowMs - context.now()) / 60_000);

/** Until the student may look someone up again. 0 means now. */
export async function minutesToWait(context: Context, student: Enrolled): Promise<number> {
  const stored = await lookUps.get(context.store, memberRecordId(student.course.id, student.member.id));
  return minutesLeft(context, inWindow(context, student, stored));
}

/** Counts look-ups against the hour's allowance. Gives the minutes to wait, or 0 to go ahead. */
export async function spendLookUps(context: Context, student: Enrolled, wanted: number, search = ''): Promise<number> {
  let wait = 0;
  await lookUps.update(context.store, memberRecordId(student.course.id, student.member.id), (stored) => {
    const before = inWindow(context, student, stored);
    const isNarrowing = before.search !== '' && search.startsWith(before.search);
    wait = isNarrowing ? 0 : minutesLeft(context, before);
    return wait > 0 ? null : { ...before, count: before.count + (isNarrowing ? 0 : wanted), search };
  });
  return wait;
}
