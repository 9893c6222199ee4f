import type { Member } from '../../course/people/member.js';
import { enterAnswer } from '../../course/questions/answering.js';
import { getAnswer } from '../../course/questions/answers.js';
import { availability } from '../../course/questions/availability.js';
import { teammates } from '../../course/questions/teammates.js';
import { type Given, timesAndTopicsOf } from '../../course/questions/times-and-topics-view.js';
import { topicRanking, topicsFor } from '../../course/questions/topics.js';
import { onAnySet } from '../../course/team-sets/set-staff.js';
import { isInSet } from '../../course/team-sets/students.js';
import type { TeamSet } from '../../course/team-sets/team-set.js';
import { FormteamsError } from '../../errors.js';
import { readWeek } from '../../formation/times/typed.js';
import { availabilityText, rankingLines } from '../../reports/answers-text.js';
import { listed } from '../../roster/text.js';
import { heading, type Part } from '../message.js';
import { topicsIn } from '../student/topics.js';
import { inboxWords } from '../words/inbox.js';
import { answerWords, timeWords, topicWords } from '../words/times-and-topics.js';
import { namer, onSetMeantOrNew, type StaffTurn } from './staff-turn.js';

const anything = /^(?:any(?: ?time| topic|thing)?|no preference)$/i;

function setOf({ set }: StaffTurn, student: Member): TeamSet {
  if (set && isInSet(set, student)) return set;
  throw new FormteamsError('not-found', answerWords.notAsked(student.name));
}

/** All that one student has answered in the set. */
export async function showAnswers(turn: StaffTurn, student: Member): Promise<Part> {
  const { context, staff } = turn;
  const set = setOf(turn, student);
  const { setId, sees, course } = onAnySet(staff, set);
  const { value, answeredAt, via } = await getAnswer(context, setId, teammates, student.id);
  const { times, topics } = (await timesAndTopicsOf(context, set))(student.id);
  const line = (label: string, { isAnswered, isEnteredByStaff }: Omit<Given<never>, 'value'>, text: string): string =>
    `${label}: ${isAnswered ? text : 'No answer'}${isEnteredByStaff ? ' (entered by the staff)' : ''}`;
  const chosen = listed(value.filter(sees).map(await namer(turn))) || 'No preference';
  return [
    heading(answerWords.title(student.name, set.name)),
    line('Teammates', { isAnswered: answeredAt !== null, isEnteredByStaff: via === 'staff' }, chosen),
    times && line('Free', times, availabilityText(times.value, course.timeZone)),
    topics && line('Topics', topics, rankingLines(topics.value, topicsFor(set, student)).join('; ')),
  ];
}

/** The times are in the zone that the student gave before, or else the course's. */
export async function enterTimes(turn: StaffTurn, student: Member, typed: string): Promise<Part> {
  const { context, staff } = turn;
  const set = setOf(turn, student);
  const free = anything.test(typed) ? undefined : readWeek(typed);
  if (free === null) return timeWords.notUnderstood;
  const timeZone = (await getAnswer(context, set.id, availability, student.id)).value?.timeZone ?? null;
  const given = free ? { free, timeZone } : null;
  const { value } = await enterAnswer(context, await onSetMeantOrNew(turn), availability, student.id, given);
  return inboxWords.entered(student.name, [availabilityText(value, staff.course.timeZone)]);
}

export async function enterTopics(turn: StaffTurn, student: Member, typed: string): Promise<Part> {
  const set = setOf(turn, student);
  const offered = topicsFor(set, student);
  const names = topicsIn(typed, offered) ?? (anything.test(typed) || !topicRanking.isAsked(set) ? [] : null);
  if (!names) return topicWords.notUnderstood;
  const { value } = await enterAnswer(turn.context, await onSetMeantOrNew(turn), topicRanking, student.id, names);
  return inboxWords.entered(student.name, [rankingLines(value, offered).join('; ')]);
}
