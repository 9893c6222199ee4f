import type { Request, Response } from 'express';
import type { Principal } from '../../../src/course/access/authority.js';
import type { Context } from '../../../src/course/context.js';
import { isStaff } from '../../../src/course/people/member.js';
import { getRoster } from '../../../src/course/people/roster.js';
import { FormteamsError } from '../../../src/errors.js';
import { markKnown } from './by-address.js';
import { limitTo, type Rate, retryAfterMs } from './rate.js';

const rates = {
  /** A script that works through a class is slowed, and not refused. */
  staff: { burst: 5000, perSecond: 100, mostWaiting: 15_000 },
  studentReads: { burst: 300, perSecond: 20, mostWaiting: 3 },
  /** Apart from reads, so that a page which polls cannot use up what its student needs for sending. */
  studentWrites: { burst: 300, perSecond: 2, mostWaiting: 0 },
} satisfies Record<string, Rate>;

export type LimitPerson = (principal: Principal, request: Request, response: Response) => Promise<void>;

/** Counts by person, whatever their address and however many sessions they open. Throws when they are refused. */
export function limitByPerson(context: Context): LimitPerson {
  const [staff, reads, writes] = [limitTo(rates.staff), limitTo(rates.studentReads), limitTo(rates.studentWrites)];

  async function teaches(principal: Principal): Promise<boolean> {
    if (principal.kind === 'account') return true;
    const member = (await getRoster(context, principal.courseId)).byId.get(principal.memberId);
    return member !== undefined && isStaff(member);
  }

  return async (principal, { method }, response) => {
    markKnown(response);
    const key = principal.kind === 'account' ? principal.accountId : `${principal.courseId}:${principal.memberId}`;
    const takeTurn = (await teaches(principal)) ? staff : method === 'GET' || method === 'HEAD' ? reads : writes;
    if (await takeTurn(key, response)) return;
    throw new FormteamsError('refused', 'That was too much in a short time. Wait a few seconds, then try again.', {
      retryAfterMs,
    });
  };
}
