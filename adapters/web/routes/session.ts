import { z } from 'zod';
import { accounts } from '../../../src/course/access/account.js';
import { mayAddCourses } from '../../../src/course/access/accounts.js';
import { isOwner, type Principal, staffOfCourses } from '../../../src/course/access/authority.js';
import type { Context } from '../../../src/course/context.js';
import { getRoster } from '../../../src/course/people/roster.js';
import { forAnyone, forSignedIn, type Route } from '../route.js';
import { closeSession, entryPurposes, openSession } from '../sessions.js';

/** It chooses the page to show, and grants nothing. */
export type Viewer =
  | { role: 'owner' | 'instructor'; name: string; courseId: null; memberId: null; addsCourses: boolean }
  | { role: 'staff' | 'student'; name: string; courseId: string; memberId: string };

async function viewerOf(context: Context, principal: Principal): Promise<Viewer> {
  if (principal.kind === 'account') {
    const name = (await accounts.get(context.store, principal.accountId))?.name ?? 'Owner';
    const addsCourses = await mayAddCourses(context, principal.accountId);
    return { role: isOwner(principal) ? 'owner' : 'instructor', name, courseId: null, memberId: null, addsCourses };
  }
  const { courseId, memberId } = principal;
  const name = (await getRoster(context, courseId)).byId.get(memberId)?.name ?? '';
  const teaches = (await staffOfCourses(context, principal)).length > 0;
  return { role: teaches ? 'staff' : 'student', name, courseId, memberId };
}

const entry = z.object({ purpose: z.enum(entryPurposes), token: z.string().max(200) });

export const sessionRoutes: Route[] = [
  forAnyone('POST /session', async ({ context, body, limit }) => {
    const link = await body(entry);
    const { token, principal } = await openSession(context, link.purpose, link.token, limit);
    return { token, ...(await viewerOf(context, principal)) };
  }),
  forSignedIn('GET /session', ({ context }, principal) => viewerOf(context, principal)),
  forSignedIn('DELETE /session', ({ context, token }) => closeSession(context, token ?? '')),
];
