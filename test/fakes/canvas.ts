import { randomUUID } from 'node:crypto';
import { sendPaged, serveApi } from './canvas-api.js';
import { serveGradeService } from './canvas-grades.js';
import { serveOauth } from './canvas-oauth.js';
import {
  bearerOf,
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
import { visit } from './lms-visitor.js';

const assignmentLink = '9e1b3c52-7a40-4f6e-b1d2-5c8f0a6d4e73';

const courseRoles = {
  student: [`${lis}/membership#Learner`],
  teacher: [`${lis}/membership#Instructor`],
  ta: [`${lis}/membership#Instructor`, `${lis}/membership/Instructor#TeachingAssistant`],
  observer: [`${lis}/membership#Mentor`],
  designer: [`${lis}/membership#ContentDeveloper`],
  test: [`${lis}/membership#Learner`, 'http://purl.imsglobal.org/vocab/lti/system/person#TestUser'],
  admin: [],
};

/**
 * Canvas with one course. Roles are the keys above, and a person's `institution` lists roles held elsewhere in the school.
 * An admin has rights in the course only if they `administers` its account. `newFields: false` is a key from the first release.
 * `sameKeyAs` makes this a second school under another's developer key. `denied` holds missing permissions and scopes.
 */
export async function startFakeCanvas({ clientId = '10000000000007', sameKeyAs, ownKeys, ...firstCourse } = {}) {
  const site = await startSite();
  const school = createSchool();
  const course = school.addCourse(firstCourse);
  const settings = {
    privacy: 'public',
    customFields: true,
    newFields: true,
    allowIncludes: true,
    onlySection: null,
    denied: new Set(),
  };
  const paths = {
    auth: '/api/lti/authorize_redirect',
    keys: '/api/lti/security/jwks',
    token: '/login/oauth2/token',
    register: '/api/lti/registrations',
  };
  const signer =
    sameKeyAs?.signer ??
    (await createSigner(site, { issuer: 'https://canvas.instructure.com', clientId, ownKeys, paths }));
  const deploymentId = `7:${randomUUID()}`;
  const subjectOf = ({ id }) => `8b9f8327-4e31-4c07-9d3a-${String(id).padStart(12, '0')}`;
  const contextIdOf = ({ id }) => `4dde05e8ca1973bcca9bffc13e1548820eee93a${id}`;

  function personal({ name, email, sisId }) {
    const shows = (level) => ['public', level].includes(settings.privacy);
    return { ...(shows('name_only') && { name, lis_person_sourcedid: sisId }), ...(shows('email_only') && { email }) };
  }

  function permissionsOf({ role, deniedGrades, readOnly, administers }) {
    if (!['teacher', 'ta'].includes(role) && !administers) return '';
    if (readOnly) return 'view_all_grades,manage_groups_manage';
    return deniedGrades ? 'manage_groups_manage' : 'view_all_grades,manage_grades,manage_groups_manage';
  }

  /** The roster service expands only some variables, and leaves the others as they were written. */
  const newFieldsOf = (person, within, isLaunch) => ({
    canvas_section_restricted:
      person.role === 'admin' ? '$Canvas.course.sectionRestricted' : String(person.limited ?? false),
    canvas_permissions: isLaunch ? permissionsOf(person) : '$Canvas.membership.permissions<view_all_grades>',
    context_history: isLaunch ? within.history.map(contextIdOf).join() : '$Context.id.history',
  });

  const customOf = (person, within, isLaunch) =>
    settings.customFields
      ? {
          canvas_user_id: String(person.id),
          canvas_course_id: String(within.id),
          canvas_section_names: JSON.stringify(person.sections),
          ...(settings.newFields && newFieldsOf(person, within, isLaunch)),
        }
      : { canvas_user_id: '$Canvas.user.id' };

  site.app.get('/api/lti/security/openid-configuration', (request, response) => {
    const token = request.query.registration_token;
    if (!signer.registrationTokens.has(token) || bearerOf(request) !== token) return response.status(401).end();
    response.json({
      ...signer.endpoints,
      registration_endpoint: site.url + paths.register,
      authorization_server: 'canvas.instructure.com',
      [platformClaim]: { product_family_code: 'canvas', version: 'vCloud' },
    });
  });

  site.app.get('/api/lti/courses/:id/names_and_roles', (request, response) => {
    if (!signer.allows(request, rosterScope)) return response.status(401).json({ errors: { type: 'unauthorized' } });
    const asked = school.courseById(request.params.id);
    const { rlid } = request.query;
    if (rlid && ![contextIdOf(asked), assignmentLink].includes(rlid))
      return response.status(400).json({ errors: { type: 'bad_request' } });
    const members = (rlid === assignmentLink ? asked.audience() : asked.active()).map((person) => ({
      status: 'Active',
      user_id: subjectOf(person),
      roles: courseRoles[person.role],
      ...personal(person),
      ...(rlid && { message: [{ [claim('custom')]: customOf(person, asked) }] }),
    }));
    sendPaged(request, response, members, { usual: 50, most: 50, wrap: (page) => ({ members: page }) });
  });

  const lineItemsUrl = serveGradeService(site, school, signer, subjectOf);
  const oauth = serveOauth(site, settings);
  serveApi(site, school, settings, oauth);

  const actions = createActions(site, signer, {
    deploymentField: 'deployment_id',
    storageTarget: 'post_message_forwarding',
    configurationUrl: (token) => `${site.url}/api/lti/security/openid-configuration?registration_token=${token}`,
    claimsOf(person, within = course) {
      const { lis_person_sourcedid, ...shown } = personal(person);
      const elsewhere = person.institution ?? (person.role === 'admin' ? ['Administrator'] : []);
      const rosterUrl = `${site.url}/api/lti/courses/${within.id}/names_and_roles`;
      return {
        sub: subjectOf(person),
        ...shown,
        [claim('deployment_id')]: deploymentId,
        [claim('roles')]: [
          ...elsewhere.map((role) => `${lis}/institution/person#${role}`),
          ...courseRoles[person.role],
          `${lis}/system/person#User`,
        ],
        [claim('lis')]: { person_sourcedid: lis_person_sourcedid ?? null },
        [claim('context')]: {
          id: contextIdOf(within),
          label: 'PP101',
          title: within.title,
          type: [`${lis}/course#CourseOffering`],
        },
        [claim('resource_link')]: within.activityFor
          ? { id: assignmentLink, title: 'Teams' }
          : { id: contextIdOf(within), title: null },
        [claim('custom')]: customOf(person, within, true),
        ...(signer.rosterService && { [rosterClaim]: { context_memberships_url: rosterUrl } }),
        ...(signer.gradeScopes.length > 0 && {
          [gradesClaim]: { scope: signer.gradeScopes, lineitems: lineItemsUrl(within) },
        }),
      };
    },
  });

  return {
    ...site,
    ...actions,
    product: 'canvas',
    env: {
      CANVAS_URL: site.url,
      CANVAS_CLIENT_ID: signer.clientId,
      CANVAS_SELF_HOSTED: 'true',
      CANVAS_API_CLIENT_ID: oauth.key.clientId,
      CANVAS_API_CLIENT_SECRET: oauth.key.clientSecret,
    },
    signer,
    oauth,
    settings,
    course,
    teacher: course.teacher,
    students: course.students,
    addCourse: school.addCourse,
    copyCourse: (original, students) => school.copyCourse(original, { students, withGroups: false }),
    subjectOf,
    /** The person, signed in to Canvas, answers its consent page. */
    consent: (connectUrl, person, answer = 'authorize') =>
      visit(connectUrl, { headers: { 'x-user': person.id, 'x-answer': answer } }),
  };
}
