import { groupBy } from '../../collections.js';
import { FormteamsError } from '../../errors.js';
import { counted, listed, quoted } from '../../roster/text.js';
import { sum } from '../numbers.js';
import { refuse } from '../rules/contradictions.js';
import { unitsOf } from '../rules/units.js';
import type { Problem, Topic } from '../types.js';
import { named } from '../wording.js';
import { isOpenTo } from './topic.js';

/** The topics, less the teams that locked teams take. */
export function topicsLeft({ settings, rules }: Problem): Topic[] {
  return (settings.topics ?? []).map((topic) => {
    const taken = rules.locked.filter((team) => team.topic === topic.name).length;
    return { ...topic, teams: Math.max(0, topic.teams - taken), required: topic.required === true && taken === 0 };
  });
}

const placesIn = (topics: Topic[]): number => sum(topics.map(({ teams, max }) => teams * max));

function refuseTopics(message: string): never {
  throw new FormteamsError('bad-input', message);
}

/** Refuses topics that plainly cannot hold the class, with the numbers. The problem must be tidy. */
export function refuseTooFewPlaces(problem: Problem): void {
  const topics = topicsLeft(problem).filter(({ teams }) => teams > 0);
  const locked = new Set(problem.rules.locked.flatMap(({ members }) => members));
  const students = problem.students.filter(({ id }) => !locked.has(id));
  const toPlace = `${counted(students.length, 'student')} to place`;
  const teams = counted(sum(topics.map((topic) => topic.teams)), 'team');
  const more = 'Add topics or teams, or allow larger teams.';
  if (placesIn(topics) < students.length) {
    refuseTopics(`The topics have ${counted(placesIn(topics), 'place')} in ${teams}, for ${toPlace}. ${more}`);
  }
  for (const [section, own] of groupBy(students, (student) => student.section)) {
    const places = placesIn(topics.filter((topic) => isOpenTo(topic, section)));
    const who = section === null ? 'with no section' : `of section ${section}`;
    if (places < own.length) {
      refuseTopics(
        `The topics have ${counted(places, 'place')} for the ${counted(own.length, 'student')} ${who}. ${more}`,
      );
    }
  }
  const required = topics.filter((topic) => topic.required);
  const needed = sum(required.map(({ min }) => min));
  if (needed > students.length) {
    const names = listed(required.map(({ name }) => quoted(name)));
    refuseTopics(`Running ${names} takes ${needed} students, and there are ${toPlace}. Require fewer topics.`);
  }
  for (const unit of unitsOf(students, problem.rules)) {
    const open = topics.filter((topic) => unit.every(({ section }) => isOpenTo(topic, section)));
    const largest = Math.max(0, ...open.map(({ max }) => max));
    if (unit.length > largest) {
      refuse(
        `${named(unit)} must share a team, but they are ${unit.length} and the topics open to them take ${largest}.`,
      );
    }
  }
  if (!addsUpTo(topics, students.length)) throw noAllocation(problem);
}

/** Whether some of the topics' teams have sizes with this sum. HiGHS can take very long to see that none do. */
function addsUpTo(topics: readonly Topic[], total: number): boolean {
  const upToTotal = (1n << BigInt(total + 1)) - 1n;
  // A bit for each sum that the teams so far can have.
  let sums = 1n;
  for (const { teams, min, max } of topics) {
    for (let team = 0, before = 0n; team < teams && sums !== before; team++) {
      before = sums;
      for (let size = min; size <= max; size++) sums |= (before << BigInt(size)) & upToTotal;
    }
  }
  return sums >> BigInt(total) === 1n;
}

/** For when the places are enough, and still no teams fit them. */
export function noAllocation({ students, settings, rules }: Problem): FormteamsError {
  const topics = settings.topics ?? [];
  const sizes = [...groupBy(topics, ({ min, max }) => (min === max ? `${min}` : `${min} to ${max}`))].map(
    ([size, same]) => `${counted(sum(same.map(({ teams }) => teams)), 'team')} of ${size}`,
  );
  const hasRules = rules.apart.length + rules.together.length + rules.pins.length + rules.locked.length > 0;
  const limits = [
    ...(hasRules ? ['the rules'] : []),
    ...(settings.bySection || topics.some(({ sections }) => sections?.length) ? ['the sections'] : []),
    ...(topics.some(({ required }) => required) ? ['the required topics'] : []),
    ...(settings.teamCount === null ? [] : [`exactly ${counted(settings.teamCount, 'team')}`]),
  ];
  return new FormteamsError(
    hasRules ? 'contradictory-rules' : 'bad-input',
    `No way was found to put ${counted(students.length, 'student')} in the topics' teams, which are up to ${listed(sizes)}${limits.length > 0 ? `, given ${listed(limits)}` : ''}. Allow smaller or larger teams, or add topics.`,
  );
}
