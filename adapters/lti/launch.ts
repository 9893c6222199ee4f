import { z } from 'zod';
import { registrationIdOf } from '../../src/course/lms/ids.js';
import { customFieldsFor, gradeScopes, setField } from '../../src/course/lms/tool.js';
import { FormteamsError } from '../../src/errors.js';
import type { Launch, Registry } from '../../src/ports/lms.js';
import {
  customFields,
  customId,
  customList,
  customText,
  isOnlyAdmin,
  optionalText,
  personalFields,
  personOf,
} from './people.js';

const id = z.union([z.string().min(1), z.number()]).transform(String);

/** A verified launch, as ltijs rearranges it. */
const launchToken = z.object({
  iss: z.string(),
  clientId: z.string(),
  deploymentId: id,
  user: id,
  userInfo: personalFields,
  platformContext: z.object({
    roles: z.array(z.string()),
    context: z.object({ id, label: optionalText, title: optionalText, type: z.array(z.string()).nullish() }),
    resource: z.object({ id, title: optionalText }).nullish(),
    custom: customFields,
    lis: z.object({ person_sourcedid: optionalText }).nullish(),
    namesRoles: z.object({ context_memberships_url: z.url() }).nullish(),
    // A claim that cannot be read costs the gradebook, and not the launch.
    endpoint: z
      .object({ scope: z.array(z.string()), lineitems: z.url() })
      .nullish()
      .catch(null),
  }),
});

const notACourse = /#(Account|Group)$|^(Account|Group|User)$/;

/** Canvas calls anyone an administrator who is one of any account in the school, even of another faculty. */
function requireAdminOfCourse(permissions: string[] | undefined): void {
  if (permissions?.length) return;
  throw new FormteamsError(
    'forbidden',
    permissions
      ? 'You are an admin in Canvas, but it lets you neither see grades nor manage groups in this course.'
      : `You have no role in this course, and Canvas did not say what you may do in it. Enrol as a teacher, or add the custom field canvas_permissions=${customFieldsFor.canvas.canvas_permissions} to the LTI key.`,
  );
}

export async function readLaunch(token: unknown, registry: Registry): Promise<Launch> {
  const parsed = launchToken.safeParse(token).data;
  const registration = parsed && (await registry.get(registrationIdOf({ ...parsed, issuer: parsed.iss })));
  if (!parsed || !registration || parsed.platformContext.context.type?.some((type) => notACourse.test(type)))
    throw new FormteamsError('bad-input', 'This launch did not come from a course. Open formteams from inside one.');

  const { product, issuer, clientId } = registration;
  const { roles, context, resource, custom, lis, namesRoles, endpoint } = parsed.platformContext;
  if (product === 'canvas' && isOnlyAdmin(roles)) requireAdminOfCourse(customList(custom, 'canvas_permissions'));
  const membershipsUrl = namesRoles?.context_memberships_url ?? null;
  // A teacher can edit a link's custom fields but not its roster address, so that comes first.
  const canvasCourseId =
    membershipsUrl?.match(/\/api\/lti\/courses\/(\d+)\//)?.[1] ?? customId(custom, 'canvas_course_id');
  const sisId = lis?.person_sourcedid?.startsWith('$') ? null : (lis?.person_sourcedid ?? null);
  return {
    link: {
      issuer,
      clientId,
      deploymentId: parsed.deploymentId,
      contextId: context.id,
      product,
      label: context.label,
      membershipsUrl,
      lineItemsUrl:
        endpoint && gradeScopes.every((scope) => endpoint.scope.includes(scope)) ? endpoint.lineitems : null,
      resourceLinkId: resource?.id ?? null,
      resourceLinkTitle: resource?.title ?? null,
      restCourseId: { moodle: context.id, canvas: canvasCourseId, other: null }[product],
      customFields: Object.keys(customFieldsFor[product]).filter((name) => custom?.[name] !== undefined),
    },
    title: context.title,
    history: customList(custom, 'context_history') ?? [],
    setId: customText(custom, setField),
    person: personOf({ ...parsed.userInfo, subject: parsed.user, roles, sisId, login: null, custom }, product),
  };
}
