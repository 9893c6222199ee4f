import { z } from 'zod';
import { previewMarks } from '../../../src/course/assessment/gradebook/preview.js';
import { sendMarks } from '../../../src/course/assessment/gradebook/send.js';
import { gradebookStatus } from '../../../src/course/assessment/gradebook/status.js';
import { forSet, type Route } from '../route.js';

const id = z.string().max(200);
const sending = z.strictObject({ seen: id, replace: z.array(id).optional(), columnOnly: z.boolean().optional() });

export const gradebookRoutes: Route[] = [
  forSet('GET /courses/:course/sets/:set/gradebook', ({ context }, staff) => gradebookStatus(context, staff)),
  forSet('GET /courses/:course/sets/:set/gradebook/preview', ({ context }, staff) => previewMarks(context, staff)),
  forSet('POST /courses/:course/sets/:set/gradebook', async ({ context, body }, staff) => {
    await sendMarks(context, staff, await body(sending));
    return gradebookStatus(context, staff);
  }),
];
