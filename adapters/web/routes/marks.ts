import { z } from 'zod';
import { requireMarkedClass } from '../../../src/course/assessment/marks/marked-class.js';
import { audit } from '../../../src/course/courses/audit.js';
import { marksFormats } from '../../../src/marks/types.js';
import { decodeFile, encodedFileSchema, uploadBytes } from '../encoded-file.js';
import { instantOf } from '../local-time.js';
import { forSet, type Route } from '../route.js';
import { markbookRoutes } from './markbook.js';
import { named, presentMembers } from './marks-files.js';
import type { SetHandler } from './sets.js';

const marking = z.strictObject({
  marks: encodedFileSchema,
  edits: encodedFileSchema.optional(),
  deadline: z.string().max(40).optional(),
  /** Gives the results as a file of this kind. */
  format: z.enum(marksFormats).optional(),
  assignment: z.string().max(255).optional(),
});

export const markingWorkbook =
  (namesSet: boolean): SetHandler =>
  async ({ context, services }, staff) => {
    const bytes = await services.marks.markingWorkbook((await requireMarkedClass(context, staff)).teams);
    await audit(context, staff, 'export', { set: staff.setId, format: 'marking' });
    return named(context, staff, { name: 'marking.xlsx', bytes }, namesSet);
  };

export const markedWorkbook =
  (namesSet: boolean): SetHandler =>
  async ({ context, services, body }, staff) => {
    const { marks, edits, deadline, format, assignment } = await body(marking, uploadBytes);
    const zone = staff.course.timeZone;
    const results = await services.marks.readMarks({
      marks: decodeFile(marks),
      edits: edits && decodeFile(edits),
      deadline: deadline === undefined ? undefined : instantOf(deadline, zone),
      zone,
      known: await presentMembers(context, staff),
    });
    if (!format) return results;
    const file = await named(
      context,
      staff,
      await services.marks.exportMarks(format, results, { assignment }),
      namesSet,
    );
    // A gradebook's file has no room for them.
    return { ...file, warnings: results.warnings };
  };

export const marksRoutes: Route[] = [
  forSet('GET /courses/:course/sets/:set/marks', markingWorkbook(true)),
  forSet('POST /courses/:course/sets/:set/marks', markedWorkbook(true)),
  ...markbookRoutes,
];
