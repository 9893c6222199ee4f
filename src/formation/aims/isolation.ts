import { groupBy } from '../../collections.js';
import { counted, listed } from '../../roster/text.js';
import { hasGenders, type Layout, type PlacedTeam, perTeam } from '../layout.js';
import { CountedCost } from '../search/costs.js';
import type { Exchange, State } from '../search/state.js';
import type { Gender, Shortfall, Student } from '../types.js';
import { named, placeName } from '../wording.js';
import { type Aim, shortfall } from './aim.js';

const everyGender: Gender[] = ['woman', 'man', 'nonbinary'];
const nouns: Record<Gender, [one: string, many: string]> = {
  woman: ['woman', 'women'],
  man: ['man', 'men'],
  nonbinary: ['non-binary student', 'non-binary students'],
};

/** The members who are alone in their gender, protected or not. */
const aloneIn = perTeam((_, { members }) =>
  everyGender.flatMap((gender) => {
    const same = members.filter((member) => member.gender === gender);
    return same.length === 1 ? same : [];
  }),
);

/** The members who are alone in a protected gender. */
export function isolatedIn(layout: Layout, team: PlacedTeam): Student[] {
  return aloneIn(layout, team).filter(({ gender }) => layout.genders.includes(gender!));
}

export function aloneByGender(layout: Layout): Record<Gender, number> {
  const alone = { woman: 0, man: 0, nonbinary: 0 };
  for (const team of layout.teams) for (const { gender } of aloneIn(layout, team)) alone[gender!]++;
  return alone;
}

function isolatedStudents(layout: Layout, fallback: string): Shortfall[] {
  return layout.sections.flatMap(({ section, students, teams }) => {
    const byGender = groupBy(students, ({ gender }) => gender);
    const open = teams.filter(({ isLocked }) => !isLocked);
    const free = groupBy(
      open.flatMap(({ members }) => members),
      ({ gender }) => gender,
    );
    const allOfSize = (size: number): boolean => open.every(({ members }) => members.length === size);
    const allProtected = [...free.keys()].every((gender) => gender !== null && layout.genders.includes(gender));
    const needsEvenNumbers = allOfSize(2) || (allOfSize(4) && allProtected);
    const causeFor = ({ gender }: Student, team: PlacedTeam): string => {
      if (byGender.get(gender)?.length === 1) return ` There is no other in ${placeName(section)}.`;
      if (team.isLocked) return ' The team is locked.';
      const peers = free.get(gender)?.length ?? 0;
      if (peers === 1) return ' All the others are in locked teams.';
      return peers % 2 === 1 && needsEvenNumbers
        ? ` Teams of ${team.members.length} can avoid that only with an even number, and there are ${peers}.`
        : fallback;
    };
    return teams.flatMap((team) =>
      isolatedIn(layout, team).map((lone) => {
        const fact = `${named([lone])} is the only ${nouns[lone.gender!][0]} in ${team.name}.`;
        return shortfall('isolation', [lone], fact + causeFor(lone, team));
      }),
    );
  });
}

/** 1 if a count is 1, else 0, without a branch for the processor to mispredict. */
function isOne(count: number): number {
  return ((count ^ 1) - 1) >>> 31;
}

class IsolationCost extends CountedCost {
  readonly isQuick = true;
  readonly byTeam: Int32Array;
  /** Four to a team, as in `model.heads`, of which the last three are the protected genders. */
  private readonly headcount: Int32Array;

  constructor({ model, teamOf }: State) {
    super();
    this.byTeam = new Int32Array(model.teams);
    this.headcount = new Int32Array(model.teams * 4);
    for (const [student, team] of teamOf.entries()) this.add(team, model.heads[student]!, 0);
    for (const lone of this.byTeam) this.count += lone;
  }

  protected difference({ a, b, headsFromA, headsFromB }: Exchange): number {
    const { headcount, byTeam } = this;
    let lone = 0;
    for (let gender = 1; gender < 4; gender++) {
      const flow = ((headsFromA >> (8 * gender)) & 255) - ((headsFromB >> (8 * gender)) & 255);
      lone += isOne(headcount[a * 4 + gender]! - flow) + isOne(headcount[b * 4 + gender]! + flow);
    }
    return lone - byTeam[a]! - byTeam[b]!;
  }

  partOfA({ a, headsFromA, headsFromB }: Exchange): number {
    let lone = 0;
    for (let gender = 1; gender < 4; gender++) {
      const flow = ((headsFromA >> (8 * gender)) & 255) - ((headsFromB >> (8 * gender)) & 255);
      lone += isOne(this.headcount[a * 4 + gender]! - flow);
    }
    return lone;
  }

  override keep(exchange: Exchange): void {
    super.keep(exchange);
    this.add(exchange.a, exchange.headsFromB, exchange.headsFromA);
    this.add(exchange.b, exchange.headsFromA, exchange.headsFromB);
  }

  private add(team: number, headsIn: number, headsOut: number): void {
    let lone = 0;
    for (let gender = 1; gender < 4; gender++) {
      this.headcount[team * 4 + gender]! += ((headsIn >> (8 * gender)) & 255) - ((headsOut >> (8 * gender)) & 255);
      lone += isOne(this.headcount[team * 4 + gender]!);
    }
    this.byTeam[team] = lone;
  }
}

/** Nobody of a protected gender is the only one in their team. The figure counts the unprotected too. */
export const isolation: Aim = {
  name: 'isolation',
  figure(layout) {
    if (!hasGenders(layout)) return null;
    const alone = aloneByGender(layout);
    const isolated = layout.genders.reduce((total, gender) => total + alone[gender], 0);
    const everyone = alone.woman + alone.man + alone.nonbinary;
    const parts = everyGender
      .filter((gender) => alone[gender] > 0)
      .map(
        (gender) =>
          counted(alone[gender], ...nouns[gender]) + (layout.genders.includes(gender) ? '' : ' (not protected)'),
      );
    return {
      label: 'Alone in their gender',
      value: String(everyone),
      detail: everyone === 0 ? 'in any team' : listed(parts),
      score: -isolated,
      // Neither met nor missed while only the unprotected are alone.
      isMet: isolated === 0 && everyone > 0 ? undefined : isolated === 0,
    };
  },
  misses: {
    among: isolatedIn,
    begins: 'would be alone in their gender',
    ends: 'would no longer be alone in their gender',
  },
  shortfalls: isolatedStudents,
  cost: (state) => (state.model.heads.some((heads) => heads > 1) ? new IsolationCost(state) : null),
  harm: 'leave someone alone in their gender',
};
