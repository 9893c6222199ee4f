import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../../src/errors.js';
import type { OwnReviewView, Told } from '../../routes/own-surveys.js';
import { toast } from '../parts/toasts.js';
import { call } from '../shell/api.js';

type Ratee = OwnReviewView['ratees'][0];

/** One thing that was tapped or typed on this page. */
type Edit = { key: string } & ({ criterion: number; score: number } | { comment: string });

export interface Ratings {
  /** As saved, with what has been changed here. */
  ratees: Ratee[];
  edit(edit: Edit): void;
  /** Sends what the server does not have yet, after any save that is under way. */
  save(): Promise<void>;
  isUnsaved: boolean;
  failure: string | null;
  told: string[];
}

const placeOf = (edit: Edit): string => `${edit.key}:${'comment' in edit ? 'comment' : edit.criterion}`;

function edited(ratee: Ratee, edit: Edit): Ratee {
  if (edit.key !== ratee.key) return ratee;
  return 'comment' in edit
    ? { ...ratee, comment: edit.comment }
    : { ...ratee, scores: ratee.scores.with(edit.criterion, edit.score) };
}

/** Only what was changed is sent, so that an older page undoes nothing that was saved elsewhere. */
function changesIn(edits: readonly Edit[], criteria: number): object[] {
  return [...new Set(edits.map(({ key }) => key))].map((key) => {
    const own = edits.filter((edit) => edit.key === key);
    const blank = { key, name: '', isSelf: false, comment: '', scores: Array.from({ length: criteria }, () => null) };
    const { scores, comment } = own.reduce(edited, blank);
    return { key, scores, comment: own.some((edit) => 'comment' in edit) ? comment : undefined };
  });
}

/** A student's ratings. An edit stays here until the server has it, so a lost connection loses nothing. */
export function useRatings(path: string, review: OwnReviewView, reload: () => unknown): Ratings {
  const pending = useRef(new Map<string, Edit>()).current;
  const queue = useRef(Promise.resolve());
  /** The form has left the page, as it does at the deadline. */
  const isGone = useRef(false);
  const [, redraw] = useState({});
  const [failure, setFailure] = useState<string | null>(null);
  const [told, setTold] = useState<string[]>([]);

  async function send(): Promise<void> {
    const sent = [...pending.values()];
    try {
      const reply = await call<Told>('POST', `${path}/ratings`, { ratings: changesIn(sent, review.criteria.length) });
      await reload();
      for (const edit of sent) if (pending.get(placeOf(edit)) === edit) pending.delete(placeOf(edit));
      if (reply.told.length > 0) setTold(reply.told);
      if (reply.told.length > 0 && isGone.current) toast(reply.told.join(' '), 'advice');
      setFailure(null);
    } catch (error) {
      setFailure(messageOf(error));
    }
    redraw({});
  }

  function save(isForced = false): Promise<void> {
    queue.current = queue.current.then(() => (pending.size > 0 || isForced ? send() : undefined));
    return queue.current;
  }

  useEffect(() => {
    const saveNow = (): void => void save();
    // A phone may never come back to a page that it has left.
    document.addEventListener('visibilitychange', saveNow);
    addEventListener('online', saveNow);
    return () => {
      document.removeEventListener('visibilitychange', saveNow);
      removeEventListener('online', saveNow);
      isGone.current = true;
      saveNow();
    };
  }, [path]);

  return {
    ratees: review.ratees.map((ratee) => [...pending.values()].reduce(edited, ratee)),
    edit(edit) {
      pending.set(placeOf(edit), edit);
      redraw({});
      if (!('comment' in edit)) void save();
    },
    save: () => save(review.progress !== 'answered'),
    isUnsaved: pending.size > 0,
    failure,
    told,
  };
}
