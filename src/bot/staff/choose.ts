import { enterAnswer } from '../../course/questions/answering.js';
import { teammates } from '../../course/questions/teammates.js';
import type { Part } from '../message.js';
import { inboxWords } from '../words/inbox.js';
import { enterTimes, enterTopics } from './answers.js';
import { misuse, onSetMeantOrNew, type StaffCommand, type StaffTurn, studentsIn } from './staff-turn.js';

/** "choose Tom and Priya for Ada" or "choose times Mon 9-12 for Ada", for a student who gave their answer to the staff. */
export async function choose(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const [, names = '', whose = ''] = /^(.+) for (.+)$/i.exec(text) ?? [];
  const [student, other] = await studentsIn(turn, whose);
  const [, question, answer = ''] = /^(times?|topics?):? (.+)$/i.exec(names) ?? [];
  if (question && student && !other) return (/^time/i.test(question) ? enterTimes : enterTopics)(turn, student, answer);
  const isNobody = /^(?:nobody|no one|none|no preference)$/i.test(names);
  const chosen = isNobody ? [] : await studentsIn(turn, names);
  if (!student || other || (chosen.length === 0 && !isNobody)) throw misuse(turn, 'choose');
  const ids = chosen.map(({ id }) => id);
  await enterAnswer(turn.context, await onSetMeantOrNew(turn), teammates, student.id, ids);
  return inboxWords.entered(
    student.name,
    chosen.map(({ name }) => name),
  );
}
