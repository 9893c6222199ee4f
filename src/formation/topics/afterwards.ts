import { FormteamsError } from '../../errors.js';
import { counted, listed } from '../../roster/text.js';
import { layOut } from '../layout.js';
import { sum } from '../numbers.js';
import type { Problem, Team, Topic } from '../types.js';
import { tooHard } from './highs.js';
import { rankCosts, unrankedCost } from './pools.js';
import { Program, type Term } from './program.js';
import { presentNames } from './renames.js';
import { isOpenTo, topicsByName, withTopic } from './topic.js';

/**
 * Gives a topic to each team that has none of this problem's, and moves nobody. As few students as possible get one that
 * they did not rank, and then the sum of ranks is least. A topic's sizes and being required come before both, but give
 * way where the teams leave no choice.
 */
export function giveTopics(problem: Problem, earlier: readonly Team[]): { teams: Team[]; isProven: boolean } {
  const byName = topicsByName(problem.settings);
  const present = presentNames(problem.settings.topics);
  const teams = earlier.map((team) => (team.topic === undefined ? team : withTopic(team, present(team.topic))));
  const waiting = layOut(problem, teams).teams.filter(
    ({ topic = '', members }) => members.length > 0 && !byName.has(topic),
  );
  if (byName.size === 0 || waiting.length === 0) return { teams, isProven: true };
  const taken = ({ name }: Topic): number => teams.filter(({ topic }) => topic === name).length;
  const topics = [...byName.values()].filter((topic) => topic.teams > taken(topic));
  const unranked = unrankedCost(problem);
  const broken = unranked * (problem.students.length + 1);
  const costsOf = rankCosts(problem, unranked);

  const program = new Program();
  const ways = waiting.flatMap(({ number, members }) => {
    const { costOf, otherwise } = costsOf(members);
    const own = topics
      .filter((topic) => members.every(({ section }) => isOpenTo(topic, section)))
      .map((topic) => {
        const misfit = Number(members.length < topic.min || members.length > topic.max);
        const cost = (costOf({ topic, section: null }) ?? otherwise) + broken * misfit;
        return { number, topic, takes: program.flow(cost, 1) };
      });
    program.between(
      1,
      own.map(({ takes }) => [takes, 1]),
      1,
    );
    return own;
  });
  for (const topic of topics) {
    const takers = ways.filter((way) => way.topic === topic).map(({ takes }): Term => [takes, 1]);
    program.atMost(takers, topic.teams - taken(topic));
    if (topic.required && taken(topic) === 0) program.atLeast([...takers, [program.flow(broken, 1), 1]], 1);
  }
  const { values, ending } = program.solve();
  if (!values && ending !== 'proof') throw tooHard();
  if (!values) {
    const room = sum(topics.map((topic) => topic.teams - taken(topic)));
    const sections = room < waiting.length ? '' : ', but too few are open to their sections';
    throw new FormteamsError(
      'bad-input',
      `The topics have room for ${counted(room, 'team')}, and ${waiting.length} need one${sections}: ${listed(
        waiting.map(({ name }) => name),
        5,
      )}. Add topics, or teams to a topic.`,
    );
  }
  const given = new Map(ways.filter(({ takes }) => values[takes]).map(({ number, topic }) => [number, topic.name]));
  const named = teams.map((team) => {
    const topic = given.get(team.number);
    return topic === undefined ? team : withTopic(team, topic);
  });
  return { teams: named, isProven: ending === 'proof' };
}
