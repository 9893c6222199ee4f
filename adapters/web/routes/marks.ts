import { z } from 'zod';
import type { Staff } from '../../../src/course/access.js';
import { audit } from '../../../src/course/audit.js';
import type { Context } from '../../../src/course/context.js';
import { getRoster } from '../../../src/course/roster.js';
import { roundsOf } from '../../../src/course/rounds.js';
import { FormteamsError } from '../../../src/errors.js';
import { type MarkedTeam, marksFormats } from '../../../src/marks/types.js';
import { decodeFile, encodedFileSchema, encodeFile, uploadBytes } from '../encoded-file.js';
import { instantOf } from '../local-time.js';
import { forStaff, type Route } from '../route.js';

/** The latest published teams. Marking goes on after the next round has begun. */
async function publishedTeams(context: Context, { course }: Staff): Promise<MarkedTeam[]> {
  const publication = (await roundsOf(context, course.id)).findLast((round) => round.publication)?.publication;
  if (!publication)
    throw new FormteamsError('wrong-state', 'There are no published teams to mark. Publish them first.');
  const { byId } = await getRoster(context, course.id);
  return publication.teams.map((team) => ({
    name: team.name,
    members: team.members
      .flatMap((id) => byId.get(id) ?? [])
      .filter(({ dropped }) => !dropped)
      .map(({ id, name, email, lmsIds }) => ({ id, name, email, lmsIds })),
  }));
}

const marking = z.strictObject({
  marks: encodedFileSchema,
  edits: encodedFileSchema.optional(),
  deadline: z.string().max(40).optional(),
  /** Gives the results as a file of this kind. */
  format: z.enum(marksFormats).optional(),
  assignment: z.string().max(255).optional(),
});

export const marksRoutes: Route[] = [
  forStaff('GET /courses/:course/marks', async ({ context, services }, staff) => {
    const bytes = await services.marks.markingWorkbook(await publishedTeams(context, staff));
    await audit(context, staff, 'export', { format: 'marking' });
    return encodeFile({ name: 'marking.xlsx', bytes });
  }),
  forStaff('POST /courses/:course/marks', async ({ context, services, body }, staff) => {
    const { marks, edits, deadline, format, assignment } = await body(marking, uploadBytes);
    const zone = staff.course.timeZone;
    const results = await services.marks.readMarks({
      marks: decodeFile(marks),
      edits: edits && decodeFile(edits),
      deadline: deadline === undefined ? undefined : instantOf(deadline, zone),
      zone,
      known: (await publishedTeams(context, staff)).flatMap(({ members }) => members),
    });
    return format ? encodeFile(await services.marks.exportMarks(format, results, { assignment })) : results;
  }),
];
