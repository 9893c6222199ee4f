import { groupBy } from '../../collections.js';
import { range } from '../numbers.js';
import type { Student, Topic } from '../types.js';
import type { Ending } from './highs.js';
import { Program, type Term } from './program.js';
import { isOpenTo } from './topic.js';

/** Room for teams of one topic. */
export interface Offer {
  topic: Topic;
  /** The pool that its teams belong to. */
  section: string | null;
  /** Set where it is one team that exists already. */
  number?: number;
  /** What each of its teams takes off the cost. */
  worth?: number;
}

/** Students who go to one team. */
export interface Party {
  members: Student[];
  /** Their pool. */
  section: string | null;
  /** No two parties that have a key in common share a team. */
  keptApartBy: (number | string)[];
  /** The number of the existing team that they must be in. */
  fixedTo?: number | undefined;
  /** What an offer costs them, where that is less than `otherwise`. */
  costOf(offer: Offer): number | undefined;
  otherwise: number;
}

export interface Request {
  offers: Offer[];
  parties: Party[];
  teamCount: number | null;
  /** What each student too few or too many costs in an existing team, and a required topic that has no team. */
  penalties?: { under: number; over: number };
  /** A way that costs this much is dearer than any allocation without one, so it is tried only if there is none. */
  lastResort: number;
}

export interface AllocatedTeam {
  offer: Offer;
  members: Student[];
}

/** Teams of one offer. Rules are about single teams, so a bound party needs a slot of one. The rest are only counted. */
interface Slot {
  /** The variable for its number of teams. */
  teams: number;
  bound: { party: Party; joins: number }[];
}

/** The part of the program for one offer. */
interface Intake {
  offer: Offer;
  slots: Slot[];
  /** The ways in for students whom no rule binds: each by their own choice, or from among those who fill gaps. */
  singles: { party: Party; joins: number }[];
  fillers: { kind: string; joins: number }[];
}

const topChoices = 3;

const isBound = ({ members, keptApartBy }: Party): boolean => members.length > 1 || keptApartBy.length > 0;
const ones = (variables: number[]): Term[] => variables.map((variable) => [variable, 1]);

function mayTake({ members, section, fixedTo }: Party, offer: Offer): boolean {
  if (fixedTo !== undefined) return offer.number === fixedTo;
  return offer.section === section && members.every((member) => isOpenTo(offer.topic, member.section));
}

export interface Allocated {
  /** Null if none were found. */
  teams: AllocatedTeam[] | null;
  /** With `proof`, no teams cost less, or there are none. */
  ending: Ending;
}

/** The teams that cost least. */
export function allocate(request: Request): Allocated {
  if (request.parties.length === 0) return { teams: [], ending: 'proof' };
  // Most classes need no last resort, and the program without it is far smaller.
  const first = new Allocation(request, request.lastResort).solve();
  return first.teams || first.ending === 'time' ? first : new Allocation(request, Number.POSITIVE_INFINITY).solve();
}

class Allocation {
  private readonly program = new Program();
  private readonly waysOf: Map<Party, number[]>;
  /**
   * Those who may fill a gap, by their section. It costs them the same wherever it is, so they need one variable each
   * and not one for each topic.
   */
  private readonly spare: Map<string, { party: Party; joins: number }[]>;
  private readonly intakes: Intake[];

  constructor(
    private readonly request: Request,
    private readonly tooDear: number,
  ) {
    const { program } = this;
    const { parties, offers } = request;
    this.waysOf = new Map(parties.map((party) => [party, []]));
    const hasSections = offers.some(({ topic }) => topic.sections?.length);
    const spare = parties
      .filter((party) => !isBound(party) && party.fixedTo === undefined && party.otherwise < tooDear)
      .map((party) => this.way(party, program.flow(party.otherwise, 1)));
    this.spare = groupBy(spare, ({ party }) =>
      JSON.stringify([party.section, hasSections && party.members[0]?.section]),
    );
    this.intakes = offers.map((offer) => this.intakeFor(offer));

    for (const ways of this.waysOf.values()) program.between(1, ones(ways), 1);
    const gaps = groupBy(
      this.intakes.flatMap(({ fillers }) => fillers),
      ({ kind }) => kind,
    );
    for (const [kind, own] of this.spare) {
      const filled = (gaps.get(kind) ?? []).map(({ joins }): Term => [joins, -1]);
      program.between(0, [...ones(own.map(({ joins }) => joins)), ...filled], 0);
    }
    this.limitTeams();
  }

  solve(): Allocated {
    const { values, ending } = this.program.solve();
    if (!values) return { teams: null, ending };
    const count = (variable: number): number => values[variable] ?? 0;
    const chosen = (ways: Intake['singles']): Student[] =>
      ways.flatMap(({ party, joins }) => (count(joins) ? party.members : []));
    const waiting = new Map([...this.spare].map(([kind, ways]) => [kind, chosen(ways)]));
    const teams = this.intakes.flatMap(({ offer, slots, singles, fillers }) => {
      const own = slots.flatMap((slot) => range(count(slot.teams)).map(() => ({ offer, members: chosen(slot.bound) })));
      const filling = fillers.flatMap(({ kind, joins }) => waiting.get(kind)?.splice(0, count(joins)) ?? []);
      for (const student of [...chosen(singles), ...filling]) {
        own.reduce((a, b) => (b.members.length < a.members.length ? b : a)).members.push(student);
      }
      return own.filter(({ members }) => members.length > 0);
    });
    return { teams, ending };
  }

  private way(party: Party, joins: number): { party: Party; joins: number } {
    this.waysOf.get(party)?.push(joins);
    return { party, joins };
  }

  private intakeFor(offer: Offer): Intake {
    const { program, request, tooDear } = this;
    const takers = request.parties.flatMap((party) => {
      const isAsked = isBound(party) || party.fixedTo !== undefined;
      const cost = party.costOf(offer) ?? (isAsked ? party.otherwise : tooDear);
      return cost < tooDear && mayTake(party, offer) ? [{ party, cost }] : [];
    });
    const bound = takers.filter(({ party }) => isBound(party));
    const teams = offer.number === undefined ? Math.min(offer.topic.teams, request.parties.length) : 1;
    const cost = 0 - (offer.worth ?? 0);
    const slots = range(Math.min(teams, bound.length)).map(
      (slot): Slot => ({
        teams: program.decision(cost),
        // The slots are alike, so the nth party need only try the first n.
        bound: bound.slice(slot).map((taker) => this.way(taker.party, program.decision(taker.cost))),
      }),
    );
    if (slots.length < teams) slots.push({ teams: program.decision(cost, teams - slots.length), bound: [] });
    const singles = takers
      .filter(({ party }) => !isBound(party))
      .map(({ party, cost }) => this.way(party, program.flow(cost, 1)));
    const fillers = [...this.spare]
      .filter(([, [first]]) => first && mayTake(first.party, offer))
      .map(([kind]) => ({ kind, joins: program.flow(0) }));

    const entering = ones([...singles, ...fillers].map(({ joins }) => joins));
    if (slots.length === 1) this.limitSlot(offer, slots[0] as Slot, entering);
    else {
      const shares = slots.map((slot) => ({ slot, share: program.flow(0) }));
      program.between(0, [...entering, ...shares.map(({ share }): Term => [share, -1])], 0);
      for (const { slot, share } of shares) this.limitSlot(offer, slot, [[share, 1]]);
    }
    // These follow from the sizes, but stop half a team from serving everyone's first choice in the relaxed program.
    const running = slots.map(({ teams }): Term => [teams, -1]);
    for (const { party, joins } of singles) {
      if ((party.costOf(offer) ?? 0) <= topChoices) program.atMost([[joins, 1], ...running], 0);
    }
    return { offer, slots, singles, fillers };
  }

  private limitSlot({ topic, number }: Offer, { teams, bound }: Slot, singles: Term[]): void {
    const { program } = this;
    const { penalties, parties } = this.request;
    const heads = [...singles, ...bound.map(({ party, joins }): Term => [joins, party.members.length])];
    const excuse = (cost: number | undefined, sign: number): Term[] => {
      if (number === undefined || cost === undefined) return [];
      const by = program.flow(cost);
      // Only a team that is kept may be the wrong size, and it keeps at least one student.
      program.atMost(
        [
          [by, 1],
          [teams, sign > 0 ? 1 - topic.min : -100 * parties.length],
        ],
        0,
      );
      return [[by, sign]];
    };
    program.atLeast([...heads, [teams, -topic.min], ...excuse(penalties?.under, 1)], 0);
    program.atMost([...heads, [teams, -topic.max], ...excuse(penalties?.over, -1)], 0);
    const entries = bound.flatMap(({ party, joins }) => party.keptApartBy.map((key) => ({ key, joins })));
    for (const apart of groupBy(entries, ({ key }) => key).values()) {
      if (apart.length > 1) program.atMost([...ones(apart.map(({ joins }) => joins)), [teams, -1]], 0);
    }
  }

  private limitTeams(): void {
    const { program, request, intakes } = this;
    const teamsIn = (some: Intake[]): Term[] => ones(some.flatMap(({ slots }) => slots.map(({ teams }) => teams)));
    for (const [topic, own] of groupBy(intakes, ({ offer }) => offer.topic)) {
      const excused = topic.required && request.penalties ? ones([program.flow(request.penalties.under, 1)]) : [];
      program.between(topic.required ? 1 : 0, [...teamsIn(own), ...excused], topic.teams);
    }
    if (request.teamCount !== null) program.between(request.teamCount, teamsIn(intakes), request.teamCount);
  }
}
