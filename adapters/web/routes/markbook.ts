// The marks that are stored for a team set.
import { z } from 'zod';
import { configureMarks } from '../../../src/course/assessment/marks/configure.js';
import { settleFactors } from '../../../src/course/assessment/marks/factors.js';
import { confirmMoves } from '../../../src/course/assessment/marks/moves.js';
import { overrideMark } from '../../../src/course/assessment/marks/overrides.js';
import { marksReport } from '../../../src/course/assessment/marks/report.js';
import { saveScores } from '../../../src/course/assessment/marks/scores.js';
import { marksView } from '../../../src/course/assessment/marks/view.js';
import { previewWorkbook, saveWorkbook } from '../../../src/course/assessment/marks/workbook.js';
import { audit } from '../../../src/course/courses/audit.js';
import { criteria, groupCriteria, individualCriteria, marksFormats } from '../../../src/marks/types.js';
import { decodeFile, encodedFileSchema, uploadBytes } from '../encoded-file.js';
import { forSet, type Route } from '../route.js';
import { named, presentMembers } from './marks-files.js';

const at = '/courses/:course/sets/:set/markbook';

/** Room for something about each student of the largest course. */
const listBytes = 4 * 1024 * 1024;

const settings = z
  .strictObject({
    scheme: z.enum(['team', 'paper']),
    weights: z.partialRecord(z.enum(criteria), z.number()),
    reviewId: z.string().nullable(),
    peer: z
      .strictObject({
        weight: z.number(),
        minFactor: z.number().nullable(),
        maxFactor: z.number().nullable(),
        penalty: z.number(),
      })
      .partial(),
  })
  .partial();

const score = { score: z.number().nullable(), was: z.number().nullish() };
const scores = z.strictObject({
  changes: z.array(
    z.union(
      [
        z.strictObject({ team: z.number(), criterion: z.enum(['mark', ...groupCriteria]), ...score }),
        z.strictObject({ member: z.string(), criterion: z.enum(individualCriteria), ...score }),
      ],
      'Give a team or a member, one of its criteria, and a score or null.',
    ),
  ),
});

const override = z.strictObject({ mark: z.number().nullable(), reason: z.string().optional(), was: score.was });
const moves = z.strictObject({ moves: z.array(z.strictObject({ member: z.string(), team: z.number() })).min(1) });
const standing = z.object({ factor: z.number(), hasAnswered: z.boolean() });
const factors = z.strictObject({
  changes: z.array(z.object({ id: z.string(), now: standing.nullable() })).min(1),
  use: z.enum(['new', 'old']),
});
const workbook = z.strictObject({ marks: encodedFileSchema, token: z.string().optional() });
const file = z.strictObject({ format: z.enum(marksFormats), assignment: z.string().max(255).optional() });

export const markbookRoutes: Route[] = [
  forSet(`GET ${at}`, ({ context }, staff) => marksView(context, staff)),
  forSet(`PATCH ${at}`, async ({ context, body }, staff) => {
    await configureMarks(context, staff, await body(settings));
    return {};
  }),
  forSet(`PATCH ${at}/scores`, async ({ context, body }, staff) => ({
    clashes: await saveScores(context, staff, (await body(scores, listBytes)).changes),
  })),
  forSet(`PATCH ${at}/students/:member`, async ({ context, body, param }, staff) => {
    await overrideMark(context, staff, param('member'), await body(override));
    return {};
  }),
  forSet(`POST ${at}/moves`, async ({ context, body }, staff) => {
    await confirmMoves(context, staff, (await body(moves, listBytes)).moves);
    return {};
  }),
  forSet(`POST ${at}/factors`, async ({ context, body }, staff) => {
    const { changes, use } = await body(factors, listBytes);
    await settleFactors(context, staff, changes, use);
    return {};
  }),
  forSet(`POST ${at}/workbook`, async ({ context, services, body }, staff) => {
    const { marks, token } = await body(workbook, uploadBytes);
    const known = await presentMembers(context, staff);
    const results = await services.marks.readMarks({ marks: decodeFile(marks), zone: staff.course.timeZone, known });
    if (token === undefined) return previewWorkbook(context, staff, results);
    await saveWorkbook(context, staff, results, token);
    return {};
  }),
  forSet(`POST ${at}/export`, async ({ context, services, body }, staff) => {
    const { format, assignment } = await body(file);
    const written = await services.marks.exportReport(format, await marksReport(context, staff), { assignment });
    await audit(context, staff, 'export', { set: staff.setId, format: `marks ${format}` });
    return named(context, staff, written, true);
  }),
];
