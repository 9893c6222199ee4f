import { type Adjustment, adjust } from '../../../marks/peers/adjust.js';
import type { PeerFactor } from '../../../marks/peers/types.js';
import { marksOf } from '../../../marks/scheme.js';
import { rounded } from '../../../marks/scores.js';
import { criteria, type Member, type Scores } from '../../../marks/types.js';
import { counted } from '../../../roster/text.js';
import type { Context } from '../../context.js';
import { isLive, type TeamSet } from '../../team-sets/team-set.js';
import { fewestRaters } from '../feedback.js';
import { factorChanges, type Marking, markingOf } from './factors.js';
import type { Markbook, Override, StudentEntry, TeamEntry } from './markbook.js';
import { type KeyedTeam, type MarkedClass, markedClassOf } from './marked-class.js';

/** One student's mark, and how it was reached. For staff only. */
export interface StudentMark {
  memberId: string;
  name: string;
  /** Null for a student who is in no team. */
  team: { key: number; name: string } | null;
  /** Out of 100, to two decimals. Null is unmarked. */
  mark: number | null;
  /** Their own scores under the paper's scheme, and what those come to. */
  scores: StudentEntry['scores'];
  individual: number | null;
  group: number | null;
  /** From their team in the review. Null if they were in none, or no review is used. */
  peer: Omit<PeerFactor, 'id'> | null;
  /** Null while a score is blank. */
  worked: Adjustment | null;
  override: Override | null;
  /** Set until the staff confirm it, if they changed team after theirs or the old one was marked. */
  moved: { from: { name: string; group: number | null } | null } | null;
}

/** Whether a factor says something of what one or two teammates gave. */
export const isTraceable = (peer: StudentMark['peer']): boolean =>
  peer !== null && peer.raters > 0 && peer.raters < fewestRaters;

function partsOf(
  { scheme, weights }: Markbook,
  team: TeamEntry | undefined,
  own?: StudentEntry,
): Pick<StudentMark, 'individual' | 'group'> {
  if (scheme === 'team') return { individual: 0, group: team?.scores.mark ?? null };
  const given = { ...team?.scores, ...own?.scores };
  const scores = Object.fromEntries(criteria.map((criterion) => [criterion, given[criterion] ?? null])) as Scores;
  const { individual, group } = marksOf(scores, weights);
  return { individual, group };
}

export function workOutMarks({ set, teams, unplaced }: MarkedClass, { book, factors }: Marking): StudentMark[] {
  const teamEntries = new Map(book.teams.map((entry) => [entry.key, entry]));
  const entries = new Map(book.students.map((entry) => [entry.id, entry]));
  const peers = new Map(factors.map(({ id, declined: _, ...peer }) => [id, peer]));
  const names = new Map(teams.map(({ key, name }) => [key, name]));
  // Entries are in the order in which they were first marked, and the earliest is where the student came from.
  const markedIn = new Map(book.teams.toReversed().flatMap((entry) => entry.members.map((id) => [id, entry] as const)));

  function moveOf(id: string, team: KeyedTeam | null): StudentMark['moved'] {
    const [first, present] = [markedIn.get(id), team && teamEntries.get(team.key)];
    if (!first || first === present) return present && !first ? { from: null } : null;
    return { from: { name: names.get(first.key) ?? `the former ${first.name}`, group: partsOf(book, first).group } };
  }

  function markOf({ id, name }: Member, team: KeyedTeam | null): StudentMark {
    const own = entries.get(id);
    const { individual, group } = partsOf(book, team ? teamEntries.get(team.key) : undefined, own);
    const peer = peers.get(id) ?? null;
    const worked = individual === null || group === null ? null : adjust({ individual, group }, peer, book.peer);
    const override = own?.override ?? null;
    const mark = override?.mark ?? worked?.mark ?? null;
    return {
      memberId: id,
      name,
      team: team && { key: team.key, name: team.name },
      mark: mark === null ? null : rounded(mark),
      scores: own?.scores ?? {},
      individual,
      group,
      peer,
      worked,
      override,
      moved: override ? null : moveOf(id, team),
    };
  }

  return [
    ...teams.flatMap((team) => team.members.map((member) => markOf(member, team))),
    // Whoever joins the course after a set is archived has nothing to do with it.
    ...unplaced.filter(({ id }) => isLive(set) || entries.has(id)).map((member) => markOf(member, null)),
  ];
}

/** Team by team, then those in none. Students who have dropped are left out, and so is everyone before a Publish. */
export async function studentMarks(context: Context, set: TeamSet): Promise<StudentMark[]> {
  return workOutMarks(await markedClassOf(context, set), await markingOf(context, set.id));
}

/** Why these marks may not be final or fit to show, in sentences for whoever is about to hand them over. */
export async function markWarnings(context: Context, set: TeamSet): Promise<string[]> {
  const marking = await markingOf(context, set.id);
  const marks = workOutMarks(await markedClassOf(context, set), marking);
  const ids = new Set(marks.map(({ memberId }) => memberId));
  const changed = (await factorChanges(context, marking)).filter(
    ({ id, isDeclined }) => ids.has(id) && !isDeclined,
  ).length;
  const isOpen = marking.reviews.some(({ id, isOpen }) => isOpen && id === marking.book.reviewId);
  const moved = marks.filter((mark) => mark.moved).length;
  const traceable = marks.filter(({ peer, override }) => !override && isTraceable(peer) && peer?.factor !== 1).length;
  return [
    isOpen && 'The peer review is still open, so factors and penalties may yet move.',
    changed > 0 && `The ratings now give other factors for ${counted(changed, 'student')}. The old ones are in use.`,
    moved > 0 &&
      `${counted(moved, 'student')} changed team after a team mark was typed, and nobody has confirmed their mark.`,
    traceable > 0 &&
      marking.book.peer.weight > 0 &&
      `${counted(traceable, 'student')} had only one or two raters. Given both their mark and their team's, they can work out how those rated them.`,
  ].flatMap((sentence) => sentence || []);
}
