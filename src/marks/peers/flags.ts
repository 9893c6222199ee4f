import { listed } from '../../roster/text.js';
import { tidy } from '../weights.js';
import { type Given, scoresIn } from './scores.js';
import type { PeerFlag, RatedTeam } from './types.js';

export interface FlagOptions {
  selfRatings: boolean;
  /** Whom a student nominated. */
  named?: (id: string) => readonly string[];
}

// Every rule compares one rater's scores with each other, so neither the scale nor a rater's generosity matters.
const LOW = 0.7;
const FAVOURS = 0.75;
const VERY_LOW = 0.5;
const AGREES = 0.85;
const FAR_APART = 0.6;

interface Team {
  members: string[];
  scores: ReadonlyMap<string, Given>;
}

type Found = Omit<PeerFlag, 'team'>;

const without = (ids: readonly string[], ...left: string[]): string[] => ids.filter((id) => !left.includes(id));
const isMost = (count: number, of: number): boolean => count > of / 2;
const isAtMost = (ratio: number | null, limit: number): boolean => ratio !== null && tidy(ratio) <= limit;

/** Of those who have a score. Large teams call this often enough for a list of them to matter. */
function meanScore(given: Given | undefined, ids: readonly string[]): number {
  let [total, count] = [0, 0];
  for (const id of ids) {
    const score = given?.get(id);
    if (score === undefined) continue;
    total += score;
    count++;
  }
  return total / count;
}

/** What `rater` gave to `these`, over what they gave to `those`, on average. Null if they rated none of either. */
function ratio({ scores }: Team, rater: string, these: readonly string[], those: readonly string[]): number | null {
  const given = scores.get(rater);
  const [top, bottom] = [meanScore(given, these), meanScore(given, those)];
  if (Number.isNaN(top + bottom)) return null;
  return top === bottom ? 1 : top / bottom;
}

interface View {
  rater: string;
  ratio: number;
}

/** How each of `raters` rated `id` beside their other teammates. In a team of two, that can only be beside themself. */
function viewsOf(team: Team, id: string, raters: readonly string[]): View[] {
  return raters.flatMap((rater) => {
    const others = team.members.length === 2 ? [rater] : without(team.members, rater, id);
    const view = ratio(team, rater, [id], others);
    return view === null ? [] : [{ rater, ratio: view }];
  });
}

const ratersAtMost = (views: readonly View[], limit: number): string[] =>
  views.filter((view) => isAtMost(view.ratio, limit)).map(({ rater }) => rater);

function ratedLow(team: Team): Found[] {
  return team.members.flatMap((id): Found[] => {
    const views = viewsOf(team, id, without(team.members, id));
    const by = ratersAtMost(views, views.length === 1 ? VERY_LOW : LOW);
    return isMost(by.length, views.length) ? [{ kind: 'rated-low', about: [id], by }] : [];
  });
}

function ratesSelfHigh(team: Team): Found[] {
  return team.members.flatMap((id): Found[] => {
    const own = ratio(team, id, [id], without(team.members, id));
    if (own === null) return [];
    const views = viewsOf(team, id, without(team.members, id));
    const gaps = views.map((view) => ({ ...view, ratio: view.ratio / own }));
    const by = ratersAtMost(gaps, views.length === 1 ? VERY_LOW : FAR_APART);
    return isMost(by.length, views.length) ? [{ kind: 'rates-self-high', about: [id], by: [id] }] : [];
  });
}

/** Whether `a` rated `id` far lower than `b` did, each beside the teammates whom both rated. */
function isFarLower(team: Team, id: string, a: string, b: string): boolean {
  const shared = without(team.members, id, a, b).filter((it) => [a, b].every((r) => team.scores.get(r)?.has(it)));
  const [ofA, ofB] = [ratio(team, a, [id], shared), ratio(team, b, [id], shared)];
  return ofA !== null && ofB !== null && isAtMost(ofA / ofB, FAR_APART);
}

/** Those who rated together are no yardstick, or the students whom they rated down would seem the odd ones. */
function atOdds(team: Team, together: readonly string[]): Found[] {
  const raters = without(team.members, ...together);
  return raters.flatMap((rater): Found[] => {
    const about = without(team.members, rater).filter((id) => {
      const rest = without(raters, rater, id).filter((other) => team.scores.get(other)?.has(id));
      if (rest.length < 2) return false;
      const differs =
        rest.every((other) => isFarLower(team, id, rater, other)) ||
        rest.every((other) => isFarLower(team, id, other, rater));
      return differs && !rest.some((a) => without(rest, a).some((b) => isFarLower(team, id, a, b)));
    });
    return about.length > 0 ? [{ kind: 'at-odds', about, by: [rater] }] : [];
  });
}

function pairs(team: Team): Found[] {
  if (team.members.length < 4) return [];
  const favours = (rater: string, friend: string): boolean => {
    const rest = without(team.members, rater, friend).filter((id) => team.scores.get(rater)?.has(id));
    if (rest.length < 2 || !isAtMost(ratio(team, rater, rest, [friend]), FAVOURS)) return false;
    return rest.every((id) => isAtMost(ratio(team, rater, [id], [friend]), AGREES));
  };
  return team.members.flatMap((a, i) =>
    team.members.slice(i + 1).flatMap((b): Found[] => {
      if (!favours(a, b) || !favours(b, a)) return [];
      const rest = without(team.members, a, b);
      const views = rest.flatMap((rater) => ratio(team, rater, without(rest, rater), [a, b]) ?? []);
      const isEarned = isMost(views.filter((view) => isAtMost(view, AGREES)).length, views.length);
      return isEarned ? [] : [{ kind: 'pair', about: rest, by: [a, b] }];
    }),
  );
}

/** Groups of teammates who are joined by nominations, in either direction. */
function circlesOf(members: readonly string[], named: (id: string) => readonly string[]): string[][] {
  let circles = members.map((id) => [id]);
  for (const id of members) {
    const tied = [id, ...named(id)];
    const joined = circles.filter((circle) => circle.some((it) => tied.includes(it)));
    circles = [...circles.filter((circle) => !joined.includes(circle)), joined.flat()];
  }
  return circles.filter((circle) => circle.length > 1).map((circle) => members.filter((id) => circle.includes(id)));
}

function outsiders(team: Team, named: (id: string) => readonly string[]): Found[] {
  return circlesOf(team.members, named).flatMap((circle) => {
    const outside = without(team.members, ...circle);
    return outside.flatMap((id): Found[] => {
      const by = circle.filter((rater) => isAtMost(ratio(team, rater, [id], without(circle, rater)), LOW));
      const neutral = viewsOf(team, id, without(outside, id));
      const isEarned = isMost(ratersAtMost(neutral, AGREES).length, neutral.length);
      const areMost = by.length > 1 && isMost(by.length, circle.filter((rater) => team.scores.has(rater)).length);
      return areMost && !isEarned ? [{ kind: 'outsider', about: [id], by }] : [];
    });
  });
}

/** Reasons to look at a team. docs/peer-factors.md gives each rule, and how often it is right. */
export function peerFlags(teams: readonly RatedTeam[], { selfRatings, named }: FlagOptions): PeerFlag[] {
  return teams.flatMap((rated) => {
    const team = { members: [...new Set(rated.members)], scores: scoresIn(rated, selfRatings) };
    const together = [...pairs(team), ...(named ? outsiders(team, named) : [])];
    const alone = atOdds(
      team,
      together.flatMap(({ by }) => by),
    );
    const found = [...ratedLow(team), ...ratesSelfHigh(team), ...alone, ...together];
    return found.map(({ kind, about, by }) => ({ kind, team: rated.name, about, by }));
  });
}

/** A sentence for staff. It names raters, so no student may see it. */
export function describeFlag(flag: PeerFlag, nameOf: (id: string) => string): string {
  const [about, by] = [flag.about, flag.by].map((ids) => listed(ids.map((id) => nameOf(id))));
  switch (flag.kind) {
    case 'rated-low':
      return `${about} was rated well below the rest of the team by ${by}.`;
    case 'rates-self-high':
      return `${about} rated themself far higher than their teammates rated them.`;
    case 'at-odds':
      return `${by} rated ${about} very differently from how the others did.`;
    case 'pair':
      return `${by} rated each other up, and ${about} down.`;
    case 'outsider':
      return `${by}, who are linked by their nominations, rated ${about}, who is not, well below each other.`;
  }
}
