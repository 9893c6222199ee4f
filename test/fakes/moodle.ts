import {
  claim,
  createActions,
  createSigner,
  gradesClaim,
  lis,
  platformClaim,
  rosterClaim,
  rosterScope,
  startSite,
} from './lms-platform.js';
import { createSchool } from './lms-school.js';
import { serveGradeService } from './moodle-grades.js';
import { serveWebService } from './moodle-service.js';

const launchRoles = {
  student: [`${lis}/membership#Learner`],
  none: [`${lis}/membership#Learner`],
  teacher: [`${lis}/membership#Instructor`],
  ta: [`${lis}/membership#Instructor`],
  tutor: [`${lis}/membership#Instructor`],
  manager: [`${lis}/membership#Instructor`],
  admin: [
    `${lis}/institution/person#Administrator`,
    `${lis}/system/person#Administrator`,
    `${lis}/membership#Instructor`,
  ],
};

/**
 * Moodle 4.3 with one course. Roles are `student`, `teacher`, `ta` (non-editing teacher), `tutor` (the site's own
 * role, based on that), `none`, and the unenrolled `manager` and `admin`.
 * `settings` may be changed at any time. `denied` holds the capabilities and functions that the token lacks.
 */
export async function startFakeMoodle({ pageSize = 50, ownKeys, ...firstCourse } = {}) {
  const site = await startSite();
  const school = createSchool();
  const course = school.addCourse(firstCourse);
  const settings = {
    pageSize,
    shareNames: 'always',
    shareEmails: 'always',
    separateGroups: false,
    showRanges: true,
    customFields: true,
    token: 'valid',
    denied: new Set(),
  };
  const token = 'f3b1c9d27a5e4b60a8d1e2f3c4b5a697';
  const signer = await createSigner(site, {
    issuer: site.url,
    clientId: 'MEtL84sRGhYUi4k',
    ownKeys,
    grantsPart: true,
    paths: {
      auth: '/mod/lti/auth.php',
      keys: '/mod/lti/certs.php',
      token: '/mod/lti/token.php',
      register: '/mod/lti/openid-registration.php',
    },
  });
  const rosterUrl = ({ id }) => `${site.url}/mod/lti/services.php/CourseSection/${id}/bindings/2/memberships`;

  /** Under `delegate`, the activity shares them, so only a call that names the activity gets them. */
  function personal({ name, email }, namesActivity) {
    const shares = (setting) => setting === 'always' || (setting === 'delegate' && namesActivity);
    return {
      ...(shares(settings.shareNames) && { name }),
      ...(shares(settings.shareEmails) && { email: email ?? '' }),
    };
  }

  site.app.get('/mod/lti/openid-configuration.php', (_request, response) =>
    response.json({
      ...signer.endpoints,
      registration_endpoint: `${site.url}/mod/lti/openid-registration.php`,
      [platformClaim]: { product_family_code: 'moodle', version: '4.3' },
    }),
  );

  site.app.get('/mod/lti/services.php/CourseSection/:id/bindings/2/memberships', (request, response) => {
    if (!signer.allows(request, rosterScope)) return response.status(401).end();
    const asked = school.courseById(request.params.id);
    if (!asked) return response.status(404).end();
    const { rlid, from = 0, limit = settings.pageSize } = request.query;
    const end = Number(from) + Number(limit);
    const people = rlid ? asked.audience() : asked.active();
    if (end < people.length) {
      const next = new URLSearchParams({ limit, from: end, ...(rlid && { rlid }) });
      response.set('Link', `<${rosterUrl(asked)}?${next}>; rel="next"`);
    }
    const members = people.slice(Number(from), end).map((person) => ({
      status: 'Active',
      roles: [person.role === 'teacher' ? 'Instructor' : 'Learner'],
      user_id: String(person.id),
      lis_person_sourcedid: person.sisId ?? '',
      ...personal({ ...person, name: person.name.replaceAll('&', '&amp;') }, rlid !== undefined),
    }));
    response.type('application/vnd.ims.lti-nrps.v2.membershipcontainer+json').send(JSON.stringify({ members }));
  });

  const lineItemsUrl = serveGradeService(site, school, signer);
  serveWebService(site, school, settings, token);

  const actions = createActions(site, signer, {
    deploymentField: 'lti_deployment_id',
    configurationUrl: () => `${site.url}/mod/lti/openid-configuration.php`,
    claimsOf: (person, within = course) => ({
      sub: String(person.id),
      ...personal(person, true),
      [claim('deployment_id')]: '2',
      [claim('roles')]: launchRoles[person.role],
      [claim('lis')]: { person_sourcedid: person.sisId ?? '', course_section_sourcedid: '' },
      [claim('context')]: { id: String(within.id), label: 'PP101', title: within.title, type: ['CourseSection'] },
      [claim('resource_link')]: { id: '2', title: 'Teams' },
      [claim('custom')]: settings.customFields ? { context_history: within.history.map(({ id }) => id).join() } : {},
      ...(signer.rosterService && { [rosterClaim]: { context_memberships_url: rosterUrl(within) } }),
      ...(signer.gradeScopes.length > 0 && {
        [gradesClaim]: { scope: signer.gradeScopes, lineitems: lineItemsUrl(within) },
      }),
    }),
  });

  return {
    ...site,
    ...actions,
    product: 'moodle',
    env: { MOODLE_URL: site.url, MOODLE_CLIENT_ID: signer.clientId, MOODLE_TOKEN: token },
    signer,
    settings,
    course,
    teacher: course.teacher,
    students: course.students,
    addCourse: school.addCourse,
    copyCourse: (original, students) => school.copyCourse(original, { students, withGroups: true }),
    /** Their member id in formteams. */
    subjectOf: (person) => String(person.id),
  };
}
