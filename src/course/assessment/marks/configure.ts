import { FormteamsError } from '../../../errors.js';
import { type PeerSettings, peerSettingsWith } from '../../../marks/peers/adjust.js';
import type { Weights } from '../../../marks/types.js';
import { weightsWith } from '../../../marks/weights.js';
import type { Context } from '../../context.js';
import { audit } from '../../courses/audit.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { peerReviewsOf } from '../ratings.js';
import { markingOf } from './factors.js';
import { changeMarkbook, type Scheme } from './markbook.js';
import { requireMarkedClass } from './marked-class.js';

/** What is left out stays, so a colleague's change to another setting survives. */
export interface MarkSettings {
  scheme?: Scheme | undefined;
  weights?: Partial<Weights> | undefined;
  reviewId?: string | null | undefined;
  peer?: Partial<PeerSettings> | undefined;
}

export async function configureMarks(context: Context, staff: SetStaff, settings: MarkSettings): Promise<void> {
  const { set } = await requireMarkedClass(context, staff);
  const { scheme, weights, reviewId, peer = {} } = settings;
  if (typeof reviewId === 'string' && !(await peerReviewsOf(context, set.id)).some(({ id }) => id === reviewId))
    throw new FormteamsError('not-found', 'This team set has no such peer review.');
  await changeMarkbook(context, set.id, (book) => ({
    scheme: scheme ?? book.scheme,
    weights: weightsWith({ ...book.weights, ...weights }),
    reviewId: reviewId === undefined ? book.reviewId : reviewId,
    peer: peerSettingsWith(peer, book.peer),
  }));
  // This keeps the factors of a review that has closed.
  await markingOf(context, set.id);
  await audit(context, staff, 'configure-marks', { set: set.id, changed: Object.keys(settings) });
}
