import { randomUUID } from 'node:crypto';
import { sendPaged, serveApi } from './canvas-api.js';
import { serveOauth } from './canvas-oauth.js';
import {
  bearerOf,
  claim,
  createActions,
  createSigner,
  lis,
  platformClaim,
  rosterClaim,
  startSite,
} from './lms-platform.js';
import { createSchool } from './lms-school.js';
import { visit } from './lms-visitor.js';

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
 * `sameKeyAs` makes this a second school under another's developer key. `denied` holds missing permissions and scopes.
 */
export async function startFakeCanvas({ clientId = '10000000000007', sameKeyAs, ownKeys, ...firstCourse } = {}) {
  const site = await startSite();
  const school = createSchool();
  const course = school.addCourse(firstCourse);
  const settings = { privacy: 'public', customFields: true, allowIncludes: true, onlySection: null, denied: new Set() };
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

  const customOf = (person, within) =>
    settings.customFields
      ? {
          canvas_user_id: String(person.id),
          canvas_course_id: String(within.id),
          canvas_section_names: JSON.stringify(person.sections),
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
    if (!signer.serviceTokens.has(bearerOf(request)))
      return response.status(401).json({ errors: { type: 'unauthorized' } });
    const asked = school.courseById(request.params.id);
    const { rlid } = request.query;
    if (rlid && rlid !== contextIdOf(asked)) return response.status(400).json({ errors: { type: 'bad_request' } });
    const members = asked.people.map((person) => ({
      status: 'Active',
      user_id: subjectOf(person),
      roles: courseRoles[person.role],
      ...personal(person),
      ...(rlid && { message: [{ [claim('custom')]: customOf(person, asked) }] }),
    }));
    sendPaged(request, response, members, { usual: 50, most: 50, wrap: (page) => ({ members: page }) });
  });

  const oauth = serveOauth(site, settings);
  serveApi(site, school, settings, oauth);

  const actions = createActions(site, signer, {
    deploymentField: 'deployment_id',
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
        [claim('resource_link')]: { id: contextIdOf(within), title: null },
        [claim('custom')]: customOf(person, within),
        ...(signer.rosterService && { [rosterClaim]: { context_memberships_url: rosterUrl } }),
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
    subjectOf,
    /** The person, signed in to Canvas, answers its consent page. */
    consent: (connectUrl, person, answer = 'authorize') =>
      visit(connectUrl, { headers: { 'x-user': person.id, 'x-answer': answer } }),
  };
}
