import type { Problem, Student, Team } from '../formation/types.js';
import { answersOf, genderOf, profilesOf } from './answers.js';
import type { Context } from './context.js';
import type { Course, Member, Round } from './model.js';
import { getRoster } from './roster.js';
import { roundsOf } from './rounds.js';

export function gradeOf(course: Course, member: Member): number | null {
  return course.gradeSource.kind === 'none' ? null : member.grades[course.gradeSource.kind];
}

/** The solver's input as things stand now. It holds grades, genders and nominations: for staff only. */
export async function problemOf(context: Context, course: Course, round: Round, locked: Team[] = []): Promise<Problem> {
  const { pool } = await getRoster(context, course.id);
  const answerOf = await answersOf(context, round.id);
  const profileOf = await profilesOf(context, course.id);
  const ids = new Set(pool.map((member) => member.id));
  const present = (list: string[]): string[] => list.filter((id) => ids.has(id));
  const groups = (lists: string[][]): string[][] => lists.map(present).filter((list) => list.length > 1);

  const students = pool.map((member): Student & Pick<Member, 'lmsIds'> => ({
    id: member.id,
    name: member.name,
    email: member.email,
    gender: genderOf(member, profileOf(member.id)),
    grade: gradeOf(course, member),
    nominations: present(answerOf(member.id).nominations),
    section: member.section,
    attributes: member.attributes,
    lmsIds: member.lmsIds,
  }));
  const earlier = round.avoidEarlier
    ? (await roundsOf(context, course.id)).filter(({ number }) => number < round.number)
    : [];
  return {
    students,
    settings: round.settings,
    rules: {
      apart: groups(round.rules.apart),
      together: groups(round.rules.together),
      pins: round.rules.pins.filter((pin) => ids.has(pin.studentId)),
      locked: locked
        .map((team) => ({ ...team, members: present(team.members) }))
        .filter((team) => team.members.length > 0),
      earlier: groups(earlier.flatMap(({ publication }) => publication?.teams ?? []).map((team) => team.members)),
    },
  };
}
