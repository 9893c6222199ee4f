import { advice } from '../../src/course/lms/advice.js';
import { statusError } from '../../src/course/lms/replies.js';
import { FormteamsError } from '../../src/errors.js';
import type { LmsProduct, ScoreRefusal } from '../../src/ports/lms.js';

/** Canvas's words for what stops every score, with ours. */
const closed: [RegExp, string][] = [
  [/course has concluded/i, 'The course has concluded, so Canvas takes no more grades. Reopen it there first.'],
  [/unpublished/i, "The column's assignment is unpublished, so Canvas takes no grades for it. Publish it there first."],
];

/** Null where the failure is not about this one student. */
export function scoreRefusal(status: number, body: string, product: LmsProduct): ScoreRefusal | null {
  if (status === 409) return 'outdated';
  if (product === 'moodle') {
    // Moodle gives no reason. Its grade service answers a locked grade with 500 and an empty list, which no outage does.
    if (status === 500 && body.trim() === '[]') return 'locked';
    return status === 400 ? 'not-enrolled' : null;
  }
  if (![400, 422].includes(status) || closed.some(([words]) => words.test(body))) return null;
  if (/before last updated/i.test(body)) return 'outdated';
  return /not found in course|must be enrolled/i.test(body) ? 'not-enrolled' : 'other';
}

export async function gradebookError(response: Response, product: LmsProduct, sender: string): Promise<FormteamsError> {
  const { status } = response;
  if (status < 400 || status >= 500 || [408, 429].includes(status)) return statusError(response, sender);
  const body = await response.text();
  const known = closed.find(([words]) => product === 'canvas' && words.test(body))?.[1];
  const fix = [401, 403].includes(status)
    ? advice[product].takeMarks
    : status === 404
      ? 'The column has been deleted, or the course has been closed.'
      : 'Check that the course is open and still has the tool.';
  return new FormteamsError('refused', known ?? `${sender} refused with status ${status}. ${fix}`);
}
