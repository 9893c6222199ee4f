import { z } from 'zod';
import { personalLinks, revokePersonalLinks } from '../../../src/course/access/links.js';
import { addStudent, changeStudent } from '../../../src/course/people/by-hand.js';
import { setExcluded } from '../../../src/course/people/exclusion.js';
import { listMembers } from '../../../src/course/people/list.js';
import { maxMembers } from '../../../src/course/people/roster.js';
import { eraseStudent } from '../../../src/course/privacy/erase-student.js';
import { exportStudent } from '../../../src/course/privacy/export-student.js';
import { type EncodedFile, encodeFile } from '../encoded-file.js';
import { forAnyStaff, forShownSet, forStaff, type Route } from '../route.js';

export type { MemberView } from '../../../src/course/people/list.js';

export interface LinksView {
  links: { id: string; name: string; email: string | null; url: string }[];
  /** The same, for a mail merge. */
  file: EncodedFile;
}

const details = z
  .object({
    name: z.string(),
    email: z.string().nullable(),
    section: z.string().nullable(),
    gender: z.enum(['woman', 'man', 'nonbinary']).nullable(),
    grade: z.number().nullable(),
  })
  .partial();

const memberChange = details
  .extend({ excluded: z.boolean().optional(), dropped: z.boolean().optional() })
  .refine((change) => Object.keys(change).length > 0, 'give excluded, dropped, name, email, section, gender or grade');

/** Without `members`, every student. */
const chosen = z.strictObject({ members: z.array(z.string()).max(maxMembers).optional() });
const chosenBytes = 2 * 1024 * 1024;

export const memberRoutes: Route[] = [
  forShownSet('GET /courses/:course/members', async ({ context }, staff) => ({
    members: await listMembers(context, staff),
  })),
  forStaff('GET /courses/:course/members/:member', ({ context, param }, staff) =>
    exportStudent(context, staff, param('member')),
  ),
  forStaff('DELETE /courses/:course/members/:member', ({ context, param }, staff) =>
    eraseStudent(context, staff, param('member')),
  ),
  forStaff('POST /courses/:course/members', async ({ context, body }, staff) => {
    const { member, wasRestored } = await addStudent(context, staff, await body(details.extend({ name: z.string() })));
    return { id: member.id, name: member.name, email: member.email, section: member.section, wasRestored };
  }),
  forStaff('PATCH /courses/:course/members/:member', async ({ context, param, body }, staff) => {
    const { excluded, ...change } = await body(memberChange);
    await changeStudent(context, staff, param('member'), change);
    if (excluded !== undefined) await setExcluded(context, staff, param('member'), excluded);
  }),
  forAnyStaff('POST /courses/:course/links', async ({ context, body }, staff): Promise<LinksView> => {
    const issued = await personalLinks(context, staff, (await body(chosen, chosenBytes)).members);
    const links = issued.map(({ member: { id, name, email }, url }) => ({ id, name, email, url }));
    const rows = [['name', 'email', 'link'], ...links.map(({ name, email, url }) => [name, email, url])];
    return { links, file: encodeFile({ name: 'personal-links.csv', bytes: await context.files.writeCsv(rows) }) };
  }),
  forAnyStaff('POST /courses/:course/links/revoke', async ({ context, body }, staff) =>
    revokePersonalLinks(context, staff, (await body(chosen, chosenBytes)).members),
  ),
];
