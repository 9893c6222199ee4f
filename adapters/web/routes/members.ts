import { z } from 'zod';
import type { Staff } from '../../../src/course/access.js';
import { answersOf, blankAnswer, genderOf, profilesOf } from '../../../src/course/answers.js';
import { setExcluded } from '../../../src/course/collecting.js';
import type { Context } from '../../../src/course/context.js';
import { personalLinks, revokePersonalLinks } from '../../../src/course/links.js';
import type { Answer, Member } from '../../../src/course/model.js';
import { eraseStudent, exportStudent } from '../../../src/course/privacy/students.js';
import { gradeOf } from '../../../src/course/problem.js';
import { getRoster, maxMembers } from '../../../src/course/roster.js';
import { currentRound } from '../../../src/course/rounds.js';
import { type EncodedFile, encodeFile } from '../encoded-file.js';
import { forStaff, type Route } from '../route.js';

/** For staff only. */
export interface MemberView
  extends Pick<Member, 'id' | 'name' | 'email' | 'role' | 'section' | 'gender' | 'dropped' | 'excluded'>,
    Pick<Answer, 'nominations' | 'unconfirmed' | 'unreachable'> {
  grade: number | null;
  answered: boolean;
}

export interface LinksView {
  links: { id: string; name: string; email: string | null; url: string }[];
  /** The same, for a mail merge. */
  file: EncodedFile;
}

async function membersOf(context: Context, { course }: Staff): Promise<MemberView[]> {
  const round = await currentRound(context, course.id);
  const answerOf = round ? await answersOf(context, round.id) : (id: string): Answer => blankAnswer('', id);
  const profileOf = await profilesOf(context, course.id);
  return (await getRoster(context, course.id)).members.map((member) => {
    const { id, name, email, role, section, dropped, excluded } = member;
    const { nominations, unconfirmed, unreachable, answeredAt } = answerOf(id);
    return {
      ...{ id, name, email, role, section, dropped, excluded, nominations, unconfirmed, unreachable },
      gender: genderOf(member, profileOf(id)),
      grade: gradeOf(course, member),
      answered: answeredAt !== null,
    };
  });
}

/** Without `members`, every student. */
const chosen = z.strictObject({ members: z.array(z.string()).max(maxMembers).optional() });
const chosenBytes = 2 * 1024 * 1024;

export const memberRoutes: Route[] = [
  forStaff('GET /courses/:course/members', async ({ context }, staff) => ({
    members: await membersOf(context, staff),
  })),
  forStaff('GET /courses/:course/members/:member', ({ context, param }, staff) =>
    exportStudent(context, staff, param('member')),
  ),
  forStaff('DELETE /courses/:course/members/:member', ({ context, param }, staff) =>
    eraseStudent(context, staff, param('member')),
  ),
  forStaff('PATCH /courses/:course/members/:member', async ({ context, param, body }, staff) => {
    const { excluded } = await body(z.object({ excluded: z.boolean() }));
    await setExcluded(context, staff, param('member'), excluded);
  }),
  forStaff('POST /courses/:course/links', async ({ context, services, body }, staff): Promise<LinksView> => {
    const issued = await personalLinks(context, staff, (await body(chosen, chosenBytes)).members);
    const links = issued.map(({ member: { id, name, email }, url }) => ({ id, name, email, url }));
    const rows = [['name', 'email', 'link'], ...links.map(({ name, email, url }) => [name, email, url])];
    return { links, file: encodeFile({ name: 'personal-links.csv', bytes: services.writeCsv(rows) }) };
  }),
  forStaff('POST /courses/:course/links/revoke', async ({ context, body }, staff) =>
    revokePersonalLinks(context, staff, (await body(chosen, chosenBytes)).members),
  ),
];
