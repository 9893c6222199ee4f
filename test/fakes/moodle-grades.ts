// Moodle's Assignment and Grade Services: dates in whole seconds, errors without a reason, and scores that wipe feedback.
import { gradeScope } from './lms-platform.js';

const typeOf = (name) => `application/vnd.ims.lis.${name}+json`;
const seconds = (at) => Math.floor(at / 1000);

/** Gives the address of a course's columns. */
export function serveGradeService(site, school, signer) {
  const root = '/mod/lti/services.php/:course/lineitems';
  const listUrl = (course) => `${site.url}/mod/lti/services.php/${course.id}/lineitems`;
  const columnUrl = (course, { id }) => `${listUrl(course)}/${id}/lineitem?type_id=2`;
  const asJson = (course, column) => ({
    id: columnUrl(course, column),
    label: column.label,
    scoreMaximum: column.max,
    resourceId: column.resourceId ?? '',
    tag: '',
  });

  const route = (scope, serve) => (request, response) => {
    const refuse = (status) => response.status(status).json({ status, reason: '' });
    if (!signer.allows(request, gradeScope(scope))) return refuse(401);
    const course = school.courseById(request.params.course);
    const column = course?.columns.find(({ id }) => String(id) === request.params.column);
    if (!course || (request.params.column && !column)) return refuse(404);
    serve({ request, response, course, column, refuse });
  };

  /** Only a `limit` makes pages, and their links have typographic quotes and HTML's ampersands. */
  function sendList({ request, response }, container, items) {
    const limit = Number(request.query.limit ?? Infinity);
    if (limit < items.length)
      response.set(
        'Link',
        Buffer.from(`<${site.url}${request.path}?limit=${limit}&amp;from=${limit}>; rel=“next”`).toString('latin1'),
      );
    response.type(typeOf(container)).send(JSON.stringify(items.slice(0, limit)));
  }

  site.app.get(
    root,
    route('lineitem', (call) => {
      const { request, course, refuse } = call;
      if (request.get('accept') !== typeOf('v2.lineitemcontainer')) return refuse(400);
      sendList(
        call,
        'v2.lineitemcontainer',
        course.columns.map((column) => asJson(course, column)),
      );
    }),
  );

  site.app.post(
    root,
    route('lineitem', ({ request, response, course, refuse }) => {
      const { label, scoreMaximum: max, resourceId } = request.body ?? {};
      if (!request.is(typeOf('v2.lineitem')) || label === undefined || typeof max !== 'number') return refuse(400);
      course.columns.push({ id: school.nextId(), label, max, resourceId, grades: new Map() });
      response.status(201).json({ ...request.body, id: columnUrl(course, course.columns.at(-1)) });
    }),
  );

  site.app.get(
    `${root}/:column/lineitem/results`,
    route('result.readonly', (call) => {
      const { user_id: only } = call.request.query;
      const results = [...call.column.grades]
        .filter(([id, { at }]) => at !== null && (!only || String(id) === only))
        .map(([id, { score, max = call.column.max, at, feedback }]) => ({
          userId: String(id),
          ...(score !== null && {
            resultScore: score,
            resultMaximum: max,
            ...(feedback && { comment: feedback }),
            timestamp: new Date(seconds(at) * 1000).toISOString().replace('.000Z', '+00:00'),
          }),
        }));
      sendList(call, 'v2.resultcontainer', results);
    }),
  );

  site.app.post(
    `${root}/:column/lineitem/scores`,
    route('score', ({ request, response, course, column, refuse }) => {
      if (!request.is(typeOf('v1.score'))) return refuse(400);
      const answer = (status) => response.status(status).send('[]');
      const { userId, scoreGiven, scoreMaximum, timestamp, comment, gradingProgress, activityProgress } = request.body;
      const student = course.people.find(({ id, role }) => String(id) === userId && role === 'student');
      const at = Date.parse(timestamp);
      if (!student || !at || !gradingProgress || !activityProgress || !scoreMaximum) return answer(400);
      const before = column.grades.get(student.id);
      if (before?.at && seconds(before.at) >= seconds(at)) return answer(409);
      if (column.locked || before?.locked) return answer(500);
      const scaled = Math.min(column.max, Number(((scoreGiven * column.max) / scoreMaximum).toFixed(5)));
      const score = gradingProgress === 'FullyGraded' && typeof scoreGiven === 'number' ? scaled : null;
      column.grades.set(student.id, { score, max: column.max, at, feedback: comment });
      response.status(200).end();
    }),
  );

  return (course) => `${listUrl(course)}?type_id=2`;
}
