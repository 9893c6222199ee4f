// Canvas's Assignment and Grade Services: short pages, results only where the tool has posted, and scores that are submissions.
import { sendPaged } from './canvas-api.js';
import { gradeScope } from './lms-platform.js';

const extension = 'https://canvas.instructure.com/lti/submission';

/**
 * Gives the address of a course's columns. A course may be `concluded`. A grade here also has `postedAt`, the date of the
 * tool's last score, `submissions`, and the tool's `comments`. One that is `locked` is in a closed grading period.
 */
export function serveGradeService(site, school, signer, subjectOf) {
  const root = '/api/lti/courses/:course/line_items';
  const listUrl = (course) => `${site.url}/api/lti/courses/${course.id}/line_items`;
  const asJson = (course, { id, label, max, resourceId }) => ({
    id: `${listUrl(course)}/${id}`,
    label,
    scoreMaximum: max,
    ...(resourceId && { resourceId }),
  });

  const route = (scope, serve) => (request, response) => {
    const refuse = (status, message) => response.status(status).json({ errors: { message } });
    if (!signer.allows(request, gradeScope(scope))) return refuse(401, 'Insufficient permissions');
    const course = school.courseById(request.params.course);
    if (course?.concluded)
      return refuse(422, 'This course has concluded. AGS requests will no longer be accepted for this course.');
    const column = course?.columns.find(({ id }) => String(id) === request.params.column);
    if (!course || (request.params.column && !column)) return refuse(404, 'The specified resource does not exist.');
    const sendList = (items) => sendPaged(request, response, items, { usual: request.query.limit ?? 10, most: 50 });
    serve({ request, response, course, column, refuse, sendList });
  };

  site.app.get(
    root,
    route('lineitem', ({ course, sendList }) => sendList(course.columns.map((column) => asJson(course, column)))),
  );

  site.app.post(
    root,
    route('lineitem', ({ request, response, course, refuse }) => {
      const { label, scoreMaximum: max, resourceId } = request.body ?? {};
      if (!label || typeof max !== 'number') return refuse(400, 'label is missing');
      course.columns.push({ id: school.nextId(), label, max, resourceId, grades: new Map() });
      response.status(201).json(asJson(course, course.columns.at(-1)));
    }),
  );

  site.app.get(
    `${root}/:column/results`,
    route('result.readonly', ({ request, column, sendList }) => {
      const { user_id: only } = request.query;
      const results = [...column.grades]
        .filter(([id, { postedAt }]) => postedAt && (!only || subjectOf({ id }) === only))
        .map(([id, { score }]) => ({
          userId: subjectOf({ id }),
          ...(score !== null && { resultScore: (100 * score) / column.max }),
          resultMaximum: 100,
        }));
      sendList(results);
    }),
  );

  site.app.post(
    `${root}/:column/scores`,
    route('score', ({ request, response, course, column, refuse }) => {
      const { body } = request;
      const student = course.active().find((person) => subjectOf(person) === body.userId && person.role === 'student');
      if (!student) return refuse(422, 'User not found in course or is not a student');
      const missing = ['activityProgress', 'gradingProgress', 'timestamp'].find((name) => !body[name]);
      if (missing) return refuse(400, `${missing} is missing`);
      if (column.unpublished) return refuse(422, 'This assignment is still unpublished');
      const before = { submissions: 0, comments: [], ...column.grades.get(student.id) };
      const at = Date.parse(body.timestamp);
      if (before.postedAt > at)
        return refuse(400, `Provided timestamp of ${body.timestamp} before last updated timestamp`);
      if (!body.scoreMaximum) return refuse(422, 'ScoreMaximum not supplied when ScoreGiven present.');
      if (before.locked) return refuse(422, 'Cannot grade this submission at this time');
      const isSubmission = body[extension]?.new_submission !== false && body[extension]?.submission_type !== 'none';
      const isGraded = body.gradingProgress === 'FullyGraded' && typeof body.scoreGiven === 'number';
      column.grades.set(student.id, {
        ...before,
        score: isGraded ? (body.scoreGiven * column.max) / body.scoreMaximum : null,
        at,
        postedAt: at,
        submissions: before.submissions + Number(isSubmission),
        comments: [...before.comments, ...(body.comment ? [body.comment] : [])],
      });
      response.json({ resultUrl: `${asJson(course, column).id}/results/${student.id}` });
    }),
  );

  return listUrl;
}
