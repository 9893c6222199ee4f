import { sum } from '../formation/numbers.js';
import { weekText } from '../formation/times/week.js';
import type { Formation, Student, Team, TeamStats } from '../formation/types.js';
import { counted } from '../roster/text.js';
import type { TeamsReport } from './lists.js';
import type { Cell, Sheet } from './sheet.js';
import { textTable } from './text-table.js';

export function meetingText({ canMeet, times, timeZone }: NonNullable<TeamStats['meeting']>): string {
  if (times.length === 0) return 'Cannot meet';
  return `Can meet${canMeet ? '' : ' until the clocks change'}: ${weekText(times)}${timeZone ? ` (${timeZone})` : ''}`;
}

export function topicRank({ topics = [] }: Student, { topic = '' }: Team): Cell {
  return topics.length === 0 ? null : topics.indexOf(topic) + 1 || 'not ranked';
}

/** Whether any teams could do better on topics, in a sentence. Null after a repair, or if nobody ranked any. */
export function topicVerdict({ metrics: { topics }, bestTopics: best }: Formation): string | null {
  if (!topics || !best) return null;
  if (topics.answered === 0) return null;
  if (topics.unranked === best.unranked && topics.rankSum === best.rankSum) {
    if (!best.isProven) return 'The topics are the best found, and not proven best.';
    return best.keepsTeams
      ? "The topics are proven best for these teams, within the topics' limits."
      : 'The topics are proven best: no teams that keep the rules give students better ones.';
  }
  const unranked = best.unranked === topics.unranked ? '' : `, with ${best.unranked} on a topic that they did not rank`;
  return `By topics alone the sum of ranks would be ${best.rankSum}${unranked} (${best.isProven ? 'proven best' : 'the best found'}). These teams have ${topics.rankSum}, to meet the aims that rank higher, and are not proven best.`;
}

export function topicLines(formation: Formation): string[] {
  const { answered = 0, unranked = 0, rankSum = 0, byRank = [] } = formation.metrics.topics ?? {};
  const rows = [
    ...byRank.map((students, i) => [`Choice ${i + 1}`, String(students)]),
    ['A topic that they did not rank', String(unranked)],
    ['Sum of ranks', String(rankSum)],
  ];
  const verdict = topicVerdict(formation);
  return [
    `Topics of the ${counted(answered, 'student')} who ranked any:`,
    ...textTable(rows, '  '),
    ...(verdict ? [`  ${verdict}`] : []),
  ];
}

/** Demand against places, which is what next year's list is made from. */
export function topicsSheet({ problem: { settings, students }, teams }: TeamsReport): Sheet {
  const rows = (settings.topics ?? []).map(({ name, teams: most, min, max, required, sections = [] }): Cell[] => {
    const own = teams.filter(({ topic }) => topic === name);
    return [
      name,
      own.length,
      sum(own.map(({ members }) => members.length)),
      students.filter(({ topics }) => topics?.[0] === name).length,
      students.filter(({ topics }) => topics?.includes(name)).length,
      most,
      min,
      max,
      required ? 'yes' : null,
      sections.join('; '),
    ];
  });
  const header = [
    'Topic',
    'Teams',
    'Students',
    'Ranked first by',
    'Ranked by',
    'Most teams',
    'Min',
    'Max',
    'Required',
    'Sections',
  ];
  return { name: 'Topics', rows: [header, ...rows], bandBy: 0 };
}
