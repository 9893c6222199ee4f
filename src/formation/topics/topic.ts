import { groupBy } from '../../collections.js';
import { quoted } from '../../roster/text.js';
import type { FormationSettings, Student, Team, Topic } from '../types.js';

export const mostTopics = 500;
export const mostRanked = 50;
const longestName = 200;

/** Equal for two spellings of one name. Punctuation counts, or C++ would be C#. */
export function topicKey(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
}

export function hasTopics({ topics }: FormationSettings): boolean {
  return topics !== undefined && topics.length > 0;
}

export function topicsByName({ topics = [] }: FormationSettings): Map<string, Topic> {
  return new Map(topics.map((topic) => [topic.name, topic]));
}

/** A topic that gives no numbers takes one team, within one of the usual size. */
export function topicOf(
  { name, teams = 1, min, max, ...rest }: Pick<Topic, 'name'> & Partial<Topic>,
  size: number,
): Topic {
  const least = min ?? Math.min(Math.max(2, size - 1), max ?? size);
  return { name, teams, min: least, max: max ?? Math.max(size + 1, least), ...rest };
}

export function isOpenTo({ sections = [] }: Topic, section: string | null): boolean {
  return sections.length === 0 || sections.some((open) => topicKey(open) === topicKey(section ?? ''));
}

/** A student's rank, from 1, of each topic that they ranked and may take. Empty for one who did not answer. */
export function ranksOf(student: Student, topics: ReadonlyMap<string, Topic>): Map<string, number> {
  const ranks = new Map<string, number>();
  for (const [i, name] of (student.topics ?? []).entries()) {
    const topic = topics.get(name);
    if (topic && topic.teams > 0 && isOpenTo(topic, student.section) && !ranks.has(name)) ranks.set(name, i + 1);
  }
  return ranks;
}

/** The topic is part of the name, and so of the team's channel and LMS group. */
export function teamName(number: number, topic?: string): string {
  return topic === undefined ? `Team ${number}` : `Team ${number}: ${topic}`;
}

/** For a team whose name someone chose, and so does not say its topic. */
export function nameWithTopic({ name, topic }: Team): string {
  return topic === undefined || name.includes(topic) ? name : `${name} (${topic})`;
}

/** A name that someone chose stays. */
export function withTopic(team: Team, topic: string): Team {
  const isDefault = team.name === teamName(team.number, team.topic);
  return { ...team, topic, name: isDefault ? teamName(team.number, topic) : team.name };
}

export function withoutTopic({ topic, ...team }: Team): Team {
  return team.name === teamName(team.number, topic) ? { ...team, name: teamName(team.number) } : team;
}

/** Everything that is wrong with a list of topics, in whole sentences. */
export function topicFaults(topics: readonly Topic[]): string[] {
  if (topics.length > mostTopics) return [`There are ${topics.length} topics, and the limit is ${mostTopics}.`];
  const twice = [...groupBy(topics, ({ name }) => topicKey(name)).values()].flatMap((same) => same.slice(1, 2));
  return [
    ...twice.map(({ name }) => `The topic ${quoted(name)} is listed twice. List it once, with its number of teams.`),
    ...topics.flatMap(faultsOf),
  ].slice(0, 10);
}

function faultsOf({ name, teams, min, max, required }: Topic): string[] {
  if (name.trim() === '' || name.length > longestName)
    return [`A topic needs a name of 1 to ${longestName} characters.`];
  const least = required ? 1 : 0;
  if (!Number.isInteger(teams) || teams < least) {
    return [`The number of teams for ${quoted(name)} must be a whole number from ${least}, not ${teams}.`];
  }
  return Number.isInteger(min) && Number.isInteger(max) && min >= 1 && min <= max && max <= 100
    ? []
    : [`The sizes for ${quoted(name)} must be whole numbers from 1 to 100, the smaller first, not ${min} and ${max}.`];
}
