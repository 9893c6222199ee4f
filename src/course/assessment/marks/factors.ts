// Marks follow a review while it is open. From the first look after it closes they use the factors of that moment, so
// that no erasure, late answer or reopening moves a mark until the staff say so.
import { FormteamsError } from '../../../errors.js';
import { peerFactors } from '../../../marks/peers/factors.js';
import type { PeerFactor } from '../../../marks/peers/types.js';
import type { Context } from '../../context.js';
import { audit } from '../../courses/audit.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { peerReviewsOf, type ReviewSummary, ratedTeamsOf } from '../ratings.js';
import { changeMarkbook, getMarkbook, type KeptFactor, type Markbook } from './markbook.js';

export interface Marking {
  book: Markbook;
  reviews: ReviewSummary[];
  /** Those in use. Empty without a review. */
  factors: KeptFactor[];
  /** They still follow an open review. */
  isProvisional: boolean;
}

type Standing = Pick<PeerFactor, 'factor' | 'hasAnswered'>;

export interface FactorChange {
  id: string;
  /** Their team in the review. */
  team: string;
  /** Null where they were not, or are no longer, in the review. */
  used: Standing | null;
  now: Standing | null;
  /** The staff have seen it, and keep the old one. */
  isDeclined: boolean;
}

const liveFactors = async (context: Context, setId: string, review: ReviewSummary): Promise<PeerFactor[]> =>
  peerFactors(await ratedTeamsOf(context, setId, review.id), review);

const keptIn = ({ kept }: Markbook, id: string | null): KeptFactor[] | undefined =>
  kept.find(({ reviewId }) => reviewId === id)?.factors;

async function keep(context: Context, setId: string, reviewId: string, factors: PeerFactor[]): Promise<void> {
  await changeMarkbook(context, setId, (latest) =>
    keptIn(latest, reviewId) ? null : { kept: [...latest.kept, { reviewId, factors }] },
  );
}

/** For before ratings are erased. The marks may come to use any of the closed reviews. */
export async function keepClosedFactors(context: Context, setId: string): Promise<void> {
  for (const review of await peerReviewsOf(context, setId)) {
    if (!review.isOpen) await keep(context, setId, review.id, await liveFactors(context, setId, review));
  }
}

export async function markingOf(context: Context, setId: string): Promise<Marking> {
  const [book, reviews] = await Promise.all([getMarkbook(context, setId), peerReviewsOf(context, setId)]);
  const review = reviews.find(({ id }) => id === book.reviewId);
  const kept = keptIn(book, book.reviewId);
  if (kept || !review) return { book, reviews, factors: kept ?? [], isProvisional: false };
  const factors = await liveFactors(context, setId, review);
  if (review.isOpen) return { book, reviews, factors, isProvisional: true };
  await keep(context, setId, review.id, factors);
  return markingOf(context, setId);
}

/** To be in no review comes to the same as this. */
const unasked: Standing = { factor: 1, hasAnswered: true };

const standingOf = (peer: Standing | undefined): Standing | null =>
  peer ? { factor: peer.factor, hasAnswered: peer.hasAnswered } : null;

const isSame = (a: Standing | null, b: Standing | null): boolean =>
  (a ?? unasked).factor === (b ?? unasked).factor && (a ?? unasked).hasAnswered === (b ?? unasked).hasAnswered;

function changesBetween(kept: readonly KeptFactor[], live: readonly PeerFactor[]): FactorChange[] {
  const [before, after] = [new Map(kept.map((it) => [it.id, it])), new Map(live.map((it) => [it.id, it]))];
  return [...new Map([...before, ...after]).values()].flatMap(({ id, team }) => {
    const [used, now] = [standingOf(before.get(id)), standingOf(after.get(id))];
    const declined = before.get(id)?.declined;
    const isDeclined = declined !== undefined && isSame(declined, now);
    return isSame(used, now) ? [] : [{ id, team, used, now, isDeclined }];
  });
}

/** Where the ratings as they are now would give another factor than the one in use. */
export async function factorChanges(context: Context, { book, reviews }: Marking): Promise<FactorChange[]> {
  const review = reviews.find(({ id }) => id === book.reviewId);
  const kept = keptIn(book, book.reviewId);
  return review && kept ? changesBetween(kept, await liveFactors(context, book.setId, review)) : [];
}

/** Takes the new factors of these students, or keeps the old. `seen` is what the caller was shown. */
export async function settleFactors(
  context: Context,
  staff: SetStaff,
  seen: readonly Pick<FactorChange, 'id' | 'now'>[],
  use: 'new' | 'old',
): Promise<void> {
  const { book, reviews } = await markingOf(context, staff.setId);
  const review = reviews.find(({ id }) => id === book.reviewId);
  if (!review || !keptIn(book, review.id)) {
    throw new FormteamsError('wrong-state', 'These marks use no closed peer review, so no factor has changed.');
  }
  const live = new Map((await liveFactors(context, staff.setId, review)).map((it) => [it.id, it]));
  if (seen.some(({ id, now }) => !isSame(now, standingOf(live.get(id))))) {
    throw new FormteamsError('conflict', 'The ratings have changed again since you saw them. Look at them again.');
  }
  await changeMarkbook(context, staff.setId, (latest) => {
    const factors = new Map(keptIn(latest, review.id)?.map((it) => [it.id, it]));
    for (const { id } of seen) {
      const [old, now] = [factors.get(id), live.get(id)];
      const kept = old ?? (now && { ...now, ...unasked, raters: 0 });
      const next = use === 'new' ? now : kept && { ...kept, declined: standingOf(now) ?? unasked };
      if (next) factors.set(id, next);
      else factors.delete(id);
    }
    return {
      kept: latest.kept.map((it) => (it.reviewId === review.id ? { ...it, factors: [...factors.values()] } : it)),
    };
  });
  const detail = { set: staff.setId, members: seen.map(({ id }) => id), students: seen.length };
  await audit(context, staff, use === 'new' ? 'update-factors' : 'keep-factors', detail);
}
