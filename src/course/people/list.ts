import type { AnyStaff } from '../access/authority.js';
import { rosterSeenBy } from '../access/seen.js';
import type { Context } from '../context.js';
import { boards } from '../forming/drafts.js';
import { deliveriesOf } from '../notices/deliveries.js';
import { answerStatesOf } from '../questions/answer-state.js';
import { answersOf } from '../questions/answers.js';
import { teammates } from '../questions/teammates.js';
import { type TimesAndTopics, timesAndTopicsOf } from '../questions/times-and-topics-view.js';
import type { AnySetStaff } from '../team-sets/set-staff.js';
import { isInSet } from '../team-sets/students.js';
import { getSet } from '../team-sets/team-set.js';
import { gradeOf, type Member } from './member.js';
import { genderOf, profilesOf } from './profiles.js';

/** For staff only. */
export interface MemberView
  extends Pick<Member, 'id' | 'name' | 'email' | 'role' | 'section' | 'gender' | 'dropped' | 'excluded' | 'source'>,
    TimesAndTopics {
  /** Whether the team set is to place them. The fields below are of that set too. */
  isInSet: boolean;
  /** As the staff have the teams, published or not. */
  team: { number: number; name: string } | null;
  nominations: string[];
  unconfirmed: boolean;
  /** Whom they named without confirming it. */
  proposed: string[];
  isEnteredByStaff: boolean;
  unreachable: string | null;
  grade: number | null;
  answered: boolean;
}

export async function listMembers(context: Context, staff: AnyStaff | AnySetStaff): Promise<MemberView[]> {
  const { course, limits } = staff;
  const set = 'setId' in staff ? await getSet(context, staff.setId) : null;
  const choicesOf = set && (await answersOf(context, set.id, teammates));
  const furtherOf = await timesAndTopicsOf(context, set);
  const stateOf = await answerStatesOf(context, set);
  const deliveryOf = await deliveriesOf(context, set);
  const profileOf = await profilesOf(context, course.id);
  const teams = (set && (await boards.get(context.store, set.id)))?.teams ?? [];
  const teamOf = new Map(teams.flatMap(({ number, name, members }) => members.map((id) => [id, { number, name }])));
  return (await rosterSeenBy(context, staff)).members.map((member) => {
    const { id, name, email, role, section, dropped, excluded, source } = member;
    return {
      ...{ id, name, email, role, section, dropped, excluded, source },
      gender: limits.hidesGrades ? null : genderOf(member, profileOf(id)),
      grade: gradeOf(course, member),
      isInSet: isInSet(set, member),
      team: teamOf.get(id) ?? null,
      nominations: choicesOf?.(id).value.filter(staff.sees) ?? [],
      proposed: choicesOf?.(id).proposed?.filter(staff.sees) ?? [],
      isEnteredByStaff: choicesOf?.(id).via === 'staff',
      ...(isInSet(set, member) && furtherOf(id)),
      answered: stateOf(id).isComplete,
      unconfirmed: stateOf(id).unconfirmed,
      unreachable: deliveryOf(id).unreachable,
    };
  });
}
