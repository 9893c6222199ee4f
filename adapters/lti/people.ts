import { z } from 'zod';
import type { LmsPerson, LmsProduct, LmsRole } from '../../src/ports/lms.js';

const vocabulary = 'http://purl.imsglobal.org/vocab/lis/v2';
const membership = (name: string): string[] => [`${vocabulary}/membership#${name}`, name];

/**
 * The first line that matches decides, and only whole URIs match: the institution's Student and Instructor roles say
 * nothing about this course. Canvas designers cannot see grades there, so they are not staff here.
 */
const rolesInOrder: [LmsRole, string[]][] = [
  ['observer', ['http://purl.imsglobal.org/vocab/lti/system/person#TestUser']],
  ['assistant', [`${vocabulary}/membership/Instructor#TeachingAssistant`]],
  ['instructor', membership('Instructor')],
  ['student', membership('Learner')],
  ['observer', [...membership('Mentor'), ...membership('ContentDeveloper')]],
  ['instructor', membership('Administrator')],
];

const siteAdmin = `${vocabulary}/system/person#Administrator`;

const partIn = (roles: string[]): LmsRole | undefined =>
  rolesInOrder.find(([, uris]) => uris.some((uri) => roles.includes(uri)))?.[0];

/** An admin with no other part in the course. */
export const isOnlyAdmin = (roles: string[]): boolean =>
  !partIn(roles) && [siteAdmin, `${vocabulary}/institution/person#Administrator`].some((uri) => roles.includes(uri));

/** Moodle sends "" for what is unset, and Canvas leaves it out. */
export const optionalText = z
  .union([z.string(), z.number()])
  .nullish()
  .transform(
    (value) =>
      String(value ?? '')
        .replace(/\s+/g, ' ')
        .trim() || null,
  );

export const personalFields = z.object({
  name: optionalText,
  given_name: optionalText,
  family_name: optionalText,
  email: optionalText,
});

export const customFields = z.record(z.string(), z.unknown()).nullish();
type Custom = z.infer<typeof customFields>;

/** A variable that the LMS does not know comes back as its own text. */
export function customText(custom: Custom, name: string): string | null {
  const value = custom?.[name];
  return value === undefined || value === null || String(value).startsWith('$') ? null : String(value);
}

export const customList = (custom: Custom, name: string): string[] | undefined =>
  customText(custom, name)
    ?.split(/[,\s]+/)
    .filter(Boolean);

export const customId = (custom: Custom, name: string): string | null =>
  customText(custom, name)?.match(/^\d+$/)?.[0] ?? null;

function sectionsOf(custom: Custom): string[] {
  try {
    return [...new Set(z.array(z.string()).parse(JSON.parse(String(custom?.canvas_section_names))))].sort();
  } catch {
    return [];
  }
}

type Standing = Pick<LmsPerson, 'sections' | 'seesGrades' | 'editsGrades' | 'seesEveryone'>;

function standingInCanvas(custom: Custom): Standing {
  const restricted = customText(custom, 'canvas_section_restricted');
  const permissions = customList(custom, 'canvas_permissions');
  return {
    sections: sectionsOf(custom),
    seesGrades: permissions?.some((name) => name.endsWith('_grades')) ?? null,
    editsGrades: permissions?.includes('manage_grades') ?? null,
    seesEveryone: restricted === null ? null : restricted !== 'true',
  };
}

/** Moodle's site admins may do anything. For anyone else only its web service knows. */
function standingElsewhere(roles: string[]): Standing {
  const may = roles.includes(siteAdmin) || null;
  return { sections: [], seesGrades: may, editsGrades: may, seesEveryone: may };
}

export interface Claims extends z.infer<typeof personalFields> {
  subject: string;
  roles: string[];
  sisId: string | null;
  login: string | null;
  custom: Custom;
}

export function personOf(claims: Claims, product: LmsProduct): LmsPerson {
  const { subject, roles, email, sisId, login, custom } = claims;
  const restIds = { moodle: subject, canvas: customId(custom, 'canvas_user_id'), other: null };
  return {
    subject,
    role: partIn(roles) ?? (isOnlyAdmin(roles) ? 'instructor' : 'observer'),
    name: claims.name ?? ([claims.given_name, claims.family_name].filter(Boolean).join(' ') || null),
    email,
    restId: restIds[product],
    sisId,
    login,
    ...(product === 'canvas' ? standingInCanvas(custom) : standingElsewhere(roles)),
  };
}
