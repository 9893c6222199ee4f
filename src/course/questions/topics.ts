import { FormteamsError } from '../../errors.js';
import { presentNames } from '../../formation/topics/renames.js';
import { hasTopics, isOpenTo } from '../../formation/topics/topic.js';
import type { FormationSettings } from '../../formation/types.js';
import type { Member } from '../people/member.js';
import type { TeamSet } from '../team-sets/team-set.js';
import type { Question } from './question.js';

export const maxRanked = 5;

/** The names of the topics that this student may rank. */
export function topicsFor(
  { settings: { topics = [] } }: Pick<TeamSet, 'settings'>,
  { section }: Pick<Member, 'section'>,
): string[] {
  return topics.filter((topic) => topic.teams > 0 && isOpenTo(topic, section)).map(({ name }) => name);
}

/** Gives a stored ranking by the names that its topics have now. */
export function rankedNow({ topics }: FormationSettings): (stored: string[]) => string[] {
  const present = presentNames(topics);
  return (stored) => stored.map(present);
}

/** Names of topics, best first. One that has since left the list stays in the answer, and counts again if it returns. */
export const topicRanking: Question<string[]> = {
  id: 'topics',
  blank: [],
  isAsked: ({ settings }) => hasTopics(settings),
  checked(names, { set, member }) {
    const [ranked, offered] = [[...new Set(rankedNow(set.settings)(names))], topicsFor(set, member)];
    if (ranked.length > maxRanked || !ranked.every((name) => offered.includes(name))) {
      throw new FormteamsError(
        'bad-input',
        `Rank up to ${maxRanked} of the topics on the list. It may have changed, so look at it again.`,
      );
    }
    return ranked;
  },
  addTo(problem, valueFor) {
    const now = rankedNow(problem.settings);
    return {
      ...problem,
      students: problem.students.map((student) => ({ ...student, topics: now(valueFor(student.id)) })),
    };
  },
  exported: (topics) => ({ topics }),
};
