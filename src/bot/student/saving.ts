import { getProfile, nominate, obstacle, setProfile } from '../../course/answers.js';
import type { Round } from '../../course/model.js';
import { protectedGenders } from '../../formation/settings.js';
import { button } from '../actions.js';
import { note, type Part } from '../message.js';
import { choiceWords, genderLabels } from '../words/choices.js';
import type { StatedGender } from './intents.js';
import { deadlineOf } from './standing.js';
import { membersOf, namesOf, type View, type Visit } from './visit.js';

export const genderMatters = ({ round, roster }: View): boolean =>
  round !== null && protectedGenders(round.settings, roster.pool.length).length > 0;

export function askGender({ seat }: Visit): Part {
  seat.conversation.asked = { kind: 'gender' };
  return [
    choiceWords.genderQuestion,
    note(choiceWords.genderReason),
    Object.entries(genderLabels).map(([value, label]) =>
      button(label, { course: seat.course.id, step: 'gender', value }),
    ),
  ];
}

export async function saveGender({ context, student, seat }: Visit, gender: StatedGender): Promise<Part> {
  await setProfile(context, student, { gender });
  if (seat.conversation.asked?.kind === 'gender') seat.conversation.asked = null;
  return gender === 'undisclosed' ? choiceWords.genderWithheld : choiceWords.genderNoted;
}

async function needsGender(visit: Visit): Promise<boolean> {
  const { course, member } = visit.student;
  if (member.gender !== null || !genderMatters(visit)) return false;
  return (await getProfile(visit.context, course.id, member.id)).gender === null;
}

/** Stores the choices, and only then says so. If some can no longer be chosen, they are `gone` and nothing is stored. */
export async function save(visit: Visit, round: Round, ids: string[]): Promise<{ saved: Part; gone: string[] }> {
  const { context, student, roster, seat } = visit;
  const gone = ids.filter((id) => obstacle(round, student.member, roster.byId.get(id)) !== null);
  if (gone.length > 0) return { saved: null, gone };
  const { nominations } = await nominate(context, student, round.id, ids);
  Object.assign(seat.conversation, { proposal: null, asked: null });
  const names = namesOf(membersOf(visit, nominations));
  const question = (await needsGender(visit)) && askGender(visit);
  return {
    saved: [
      choiceWords.saved(names, student.course.title),
      choiceWords.afterSaving(names.length, deadlineOf(visit, round)),
      question,
    ],
    gone,
  };
}
