import { getAnswer } from '../../course/questions/answers.js';
import { availability } from '../../course/questions/availability.js';
import { maxRanked, rankedNow, topicRanking, topicsFor } from '../../course/questions/topics.js';
import type { TeamSet } from '../../course/team-sets/team-set.js';
import type { Part } from '../message.js';
import { timeWords, topicWords } from '../words/times-and-topics.js';
import type { StudentContext } from './student-turn.js';
import { timesButton } from './times.js';
import { topicsButton } from './topics.js';

interface Standing {
  isAnswered: boolean;
  /** Their answer, or else the question. */
  text: string;
  button: Part;
}

/** The questions of a set besides teammates. */
export async function furtherQuestions(studentContext: StudentContext, set: TeamSet): Promise<Standing[]> {
  const { context } = studentContext;
  const { course, member } = studentContext.student;
  const found: Standing[] = [];
  if (availability.isAsked(set)) {
    const { value, answeredAt } = await getAnswer(context, set.id, availability, member.id);
    const text = answeredAt === null ? timeWords.ask : timeWords.free(value, course.timeZone);
    found.push({ isAnswered: answeredAt !== null, text, button: timesButton(studentContext, set) });
  }
  if (topicRanking.isAsked(set)) {
    const { value, answeredAt } = await getAnswer(context, set.id, topicRanking, member.id);
    const offered = topicsFor(set, member);
    const left = rankedNow(set.settings)(value).filter((name) => offered.includes(name));
    // With all their topics off the list, they would pass for having no preference.
    const isAnswered = answeredAt !== null && (left.length > 0 || value.length === 0);
    const text = isAnswered ? topicWords.ranked(left) : topicWords.ask(maxRanked);
    found.push({ isAnswered, text, button: topicsButton(studentContext, set) });
  }
  return found;
}

export async function furtherAnswers(studentContext: StudentContext, set: TeamSet): Promise<Part> {
  return (await furtherQuestions(studentContext, set)).map(({ text, button }) => [text, button]);
}

/** After one answer is saved, the next that is still open. */
export async function nextQuestion(studentContext: StudentContext, set: TeamSet): Promise<Part> {
  const next = (await furtherQuestions(studentContext, set)).find(({ isAnswered }) => !isAnswered);
  return next && [next.text, next.button];
}
