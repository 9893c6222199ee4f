import { FormteamsError } from '../../../errors.js';
import { isScore } from '../../../marks/scores.js';
import type { Context } from '../../context.js';
import { audit } from '../../courses/audit.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { changeMarkbook, type Markbook, type StudentCriterion, type TeamCriterion } from './markbook.js';
import { everyoneIn, type MarkedClass, noSuchStudent, requireMarkedClass } from './marked-class.js';

/** Where a score goes: to a team by its key, or to a student by their member id. */
export type Place = { team: number; criterion: TeamCriterion } | { member: string; criterion: StudentCriterion };

export type ScoreChange = Place & {
  /** Null clears it. */
  score: number | null;
  /** The score that the caller saw there. If it has changed since, theirs is not saved. */
  was?: number | null | undefined;
};

/** A change that was not saved, with the score that is there instead. */
export type Clash = ScoreChange & { stored: number | null };

const hourMs = 3_600_000;

export function checkScore(score: number | null): void {
  if (score === null || isScore(score)) return;
  throw new FormteamsError('bad-input', `${score} is not a mark. Give a number from 0 to 100.`);
}

export function scoreReader({ teams, students }: Markbook): (place: Place) => number | null {
  const [byKey, byId] = [new Map(teams.map((it) => [it.key, it])), new Map(students.map((it) => [it.id, it]))];
  return (place) =>
    ('team' in place
      ? byKey.get(place.team)?.scores[place.criterion]
      : byId.get(place.member)?.scores[place.criterion]) ?? null;
}

const isBlank = (scores: object): boolean => Object.values(scores).every((score) => score === undefined);

/** A team's first score notes who was in it, which is how later moves are found. */
export function withScores(
  book: Markbook,
  { teams }: MarkedClass,
  changes: readonly ScoreChange[],
): Pick<Markbook, 'teams' | 'students'> {
  const present = new Map(teams.map((team) => [team.key, team]));
  const byKey = new Map(book.teams.map((entry) => [entry.key, entry]));
  const byId = new Map(book.students.map((entry) => [entry.id, entry]));
  for (const change of changes) {
    const score = { [change.criterion]: change.score ?? undefined };
    if ('team' in change) {
      const { name = '', members = [] } = present.get(change.team) ?? {};
      const entry = byKey.get(change.team) ?? {
        key: change.team,
        name,
        members: members.map(({ id }) => id),
        scores: {},
      };
      byKey.set(entry.key, { ...entry, scores: { ...entry.scores, ...score } });
    } else {
      const entry = byId.get(change.member) ?? { id: change.member, scores: {} };
      byId.set(entry.id, { ...entry, scores: { ...entry.scores, ...score } });
    }
  }
  return {
    teams: [...byKey.values()].filter(({ scores }) => !isBlank(scores)),
    students: [...byId.values()].filter(({ scores, override }) => override || !isBlank(scores)),
  };
}

function checkChanges(marked: MarkedClass, changes: readonly ScoreChange[]): void {
  const [keys, ids] = [new Set(marked.teams.map(({ key }) => key)), new Set(everyoneIn(marked).map(({ id }) => id))];
  for (const change of changes) {
    checkScore(change.score);
    if ('member' in change && !ids.has(change.member)) throw noSuchStudent();
    if ('team' in change && !keys.has(change.team))
      throw new FormteamsError('not-found', 'That team is no longer published. Load the page again.');
  }
}

/** Saves each score by itself, so that two markers can work at once. Where both typed, the first one's stands. */
export async function saveScores(context: Context, staff: SetStaff, changes: readonly ScoreChange[]): Promise<Clash[]> {
  const marked = await requireMarkedClass(context, staff);
  checkChanges(marked, changes);
  const now = context.now();
  let outcome = { clashes: [] as Clash[], replaced: [] as ScoreChange[], isFirst: false };
  await changeMarkbook(context, staff.setId, (book) => {
    const scoreAt = scoreReader(book);
    const differing = changes.map((it) => ({ ...it, stored: scoreAt(it) })).filter((it) => it.stored !== it.score);
    const isClash = ({ was, stored }: Clash): boolean => was !== undefined && was !== stored;
    const saved = differing.filter((change) => !isClash(change));
    // The first try of a request that is sent again may have stopped short of the audit trail.
    const resent = changes.filter(
      (it) => typeof it.was === 'number' && it.was !== it.score && scoreAt(it) === it.score,
    );
    const replaced = [...saved.filter(({ stored }) => stored !== null), ...resent];
    const recent = book.audited.filter(({ at }) => now - at < hourMs);
    const isFirst = saved.some(({ stored }) => stored === null) && !recent.some(({ by }) => by === staff.memberId);
    outcome = { clashes: differing.filter(isClash), replaced, isFirst };
    if (saved.length === 0) return null;
    const audited = isFirst ? [...recent, { by: staff.memberId, at: now }] : recent;
    return { ...withScores(book, marked, saved), audited, purgedAt: null };
  });

  // Filling in blanks is noted once an hour, or 500 teams would bury the trail. Every change to a score is noted.
  const { clashes, replaced, isFirst } = outcome;
  if (isFirst) await audit(context, staff, 'type-marks', { set: staff.setId });
  if (replaced.length > 0) {
    await audit(context, staff, 'change-marks', {
      set: staff.setId,
      scores: replaced.length,
      teamKeys: [...new Set(replaced.flatMap((change) => ('team' in change ? [String(change.team)] : [])))],
      members: [...new Set(replaced.flatMap((change) => ('member' in change ? [change.member] : [])))],
    });
  }
  return clashes;
}
