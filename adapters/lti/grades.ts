// LTI Assignment and Grade Services. ltijs's own client sends the token to any host that a reply names, and stamps each
// score with the moment of sending, so that a repeat would overwrite what a teacher has typed since.
import { z } from 'zod';
import { advice, whyNoGradeService } from '../../src/course/lms/advice.js';
import { allPages, jsonOf, parseReply } from '../../src/course/lms/replies.js';
import { FormteamsError } from '../../src/errors.js';
import type { ColumnEntry, GradeColumn, GradeService, LmsLink, LmsProduct, Score } from '../../src/ports/lms.js';
import { plainFeedback } from './feedback.js';
import { gradebookError, scoreRefusal } from './grade-failures.js';
import { optionalText } from './people.js';
import { requireKnownSite, type ServiceSource, serviceAt } from './service.js';

const mediaType = (name: string): string => `application/vnd.ims.lis.${name}+json`;

const lineItem = z
  .object({ id: z.url(), label: optionalText, scoreMaximum: z.number(), resourceId: optionalText })
  .transform(
    ({ id, label, scoreMaximum, resourceId }): GradeColumn => ({
      id,
      label: label ?? '',
      maximum: scoreMaximum,
      key: resourceId,
    }),
  );

const result = z.object({
  userId: z.union([z.string().min(1), z.number()]).transform(String),
  resultScore: z.number().nullish(),
  resultMaximum: z.number().nullish(),
  comment: z.string().nullish(),
  timestamp: z.string().nullish(),
});

function entryOf(listed: z.infer<typeof result>, column: GradeColumn, product: LmsProduct): ColumnEntry {
  const { userId, resultScore, resultMaximum, comment, timestamp } = listed;
  // Moodle gives the maximum that held when the grade was written, but counts the grade against the column's.
  const maximum = (product === 'moodle' ? column.maximum : resultMaximum) || 1;
  return {
    subject: userId,
    mark: typeof resultScore === 'number' ? (100 * resultScore) / maximum : null,
    at: Date.parse(timestamp ?? '') || null,
    feedback: (comment && product === 'moodle' ? plainFeedback(comment) : comment) || null,
  };
}

function scoreBody({ subject, mark, at, feedback }: Score, product: LmsProduct): object {
  return {
    userId: subject,
    scoreGiven: mark,
    scoreMaximum: 100,
    timestamp: new Date(at).toISOString(),
    activityProgress: 'Completed',
    gradingProgress: 'FullyGraded',
    ...(product === 'canvas'
      ? // Otherwise Canvas records that the student handed something in just now, which its late policy would punish.
        { 'https://canvas.instructure.com/lti/submission': { new_submission: false, submission_type: 'none' } }
      : // A score without a comment wipes the teacher's feedback. Canvas alone keeps it, and would add it again.
        feedback && { comment: feedback }),
  };
}

/** Moodle's addresses have a query, which stays after the longer path. */
function addressUnder(address: string, path: string, query: Record<string, string> = {}): string {
  const url = new URL(address);
  url.pathname = url.pathname.replace(/\/$/, '') + path;
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  return url.href;
}

export function gradeServiceOf(source: ServiceSource, link: LmsLink): GradeService {
  const { product, lineItemsUrl } = link;
  if (!lineItemsUrl) throw new FormteamsError('wrong-state', whyNoGradeService(link));
  const sender = `${advice[product].name}'s gradebook`;
  // Canvas gives 10 to a page unless asked. Moodle gives all, and once asked writes a next link that cannot be followed.
  const paging: Record<string, string> = product === 'canvas' ? { limit: '100' } : {};

  function callerFor(address: string): ReturnType<typeof serviceAt> {
    requireKnownSite(source.registration, address, 'gradebook');
    return serviceAt(source, address, sender);
  }

  async function accepted(response: Response): Promise<Response> {
    if (response.ok) return response;
    throw await gradebookError(response, product, sender);
  }

  async function list<T>(address: string, container: string, item: z.ZodType<T>): Promise<T[]> {
    const call = callerFor(address);
    const request = { headers: { accept: mediaType(container) }, timeoutMs: 60_000 };
    const get = async (url: string): Promise<Response> => accepted(await call(url, request));
    return allPages(address, get, (body) => parseReply(z.array(item), body, sender));
  }

  const send = (address: string, type: string, body: object): Promise<Response> =>
    callerFor(address)(address, {
      method: 'POST',
      headers: { 'content-type': mediaType(type) },
      body: JSON.stringify(body),
    });

  return {
    columns: () => list(addressUnder(lineItemsUrl, '', paging), 'v2.lineitemcontainer', lineItem),
    async addColumn({ label, key }) {
      const response = await send(lineItemsUrl, 'v2.lineitem', { label, scoreMaximum: 100, resourceId: key });
      return parseReply(lineItem, await jsonOf(await accepted(response)), sender);
    },
    async entries(column, subject) {
      const address = addressUnder(column.id, '/results', subject ? { user_id: subject } : paging);
      const entries = (await list(address, 'v2.resultcontainer', result)).map((one) => entryOf(one, column, product));
      return entries.filter((entry) => !subject || entry.subject === subject);
    },
    async post(column, score) {
      const response = await send(addressUnder(column.id, '/scores'), 'v1.score', scoreBody(score, product));
      if (response.ok) return null;
      const refusal = scoreRefusal(response.status, await response.clone().text(), product);
      if (refusal) return refusal;
      throw await gradebookError(response, product, sender);
    },
  };
}
