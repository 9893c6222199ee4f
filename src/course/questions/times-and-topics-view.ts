import type { Availability } from '../../formation/types.js';
import type { Context } from '../context.js';
import type { TeamSet } from '../team-sets/team-set.js';
import { answersOf } from './answers.js';
import { availability } from './availability.js';
import type { Question } from './question.js';
import { rankedNow, topicRanking } from './topics.js';

export interface Given<Value> {
  value: Value;
  isAnswered: boolean;
  isEnteredByStaff: boolean;
}

/** For staff only. Each is absent unless the set asks for it. */
export interface TimesAndTopics {
  times?: Given<Availability | null>;
  topics?: Given<string[]>;
}

/** Reads a set's answers once, and gives anyone's. A set that asks for neither reads nothing. */
export async function timesAndTopicsOf(
  context: Context,
  set: TeamSet | null,
): Promise<(memberId: string) => TimesAndTopics> {
  if (!set) return () => ({});
  const read = async <Value>(
    question: Question<Value>,
    shown: (value: Value) => Value = (value) => value,
  ): Promise<((memberId: string) => Given<Value>) | null> => {
    if (!question.isAsked(set)) return null;
    const answerOf = await answersOf(context, set.id, question);
    return (memberId) => {
      const { value, answeredAt, via } = answerOf(memberId);
      return { value: shown(value), isAnswered: answeredAt !== null, isEnteredByStaff: via === 'staff' };
    };
  };
  const [timesOf, topicsOf] = [await read(availability), await read(topicRanking, rankedNow(set.settings))];
  return (id) => ({ ...(timesOf && { times: timesOf(id) }), ...(topicsOf && { topics: topicsOf(id) }) });
}
