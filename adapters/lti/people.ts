import { z } from 'zod';
import type { LmsPerson, LmsProduct, LmsRole } from '../../src/ports/lms.js';

const vocabulary = 'http://purl.imsglobal.org/vocab/lis/v2';
const membership = (name: string): string[] => [`${vocabulary}/membership#${name}`, name];

/**
 * The first line that matches decides, and only whole URIs match: the institution's Student and Instructor roles say
 * nothing about this course. Canvas designers cannot see grades there, so they are not staff here. An admin is staff only
 * where they have no other part.
 */
const rolesInOrder: [LmsRole, string[]][] = [
  ['observer', ['http://purl.imsglobal.org/vocab/lti/system/person#TestUser']],
  ['assistant', [`${vocabulary}/membership/Instructor#TeachingAssistant`]],
  ['instructor', membership('Instructor')],
  ['student', membership('Learner')],
  ['observer', [...membership('Mentor'), ...membership('ContentDeveloper')]],
  [
    'instructor',
    [
      ...membership('Administrator'),
      `${vocabulary}/institution/person#Administrator`,
      `${vocabulary}/system/person#Administrator`,
    ],
  ],
];

export function roleOf(roles: string[]): LmsRole {
  return rolesInOrder.find(([, uris]) => uris.some((uri) => roles.includes(uri)))?.[0] ?? 'observer';
}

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

/** A variable that the LMS does not know comes back as its own text, which is no number. */
export function customId(custom: Custom, name: string): string | null {
  const value = String(custom?.[name] ?? '');
  return /^\d+$/.test(value) ? value : null;
}

function sectionOf(custom: Custom): string | null {
  try {
    const names = z.array(z.string()).parse(JSON.parse(String(custom?.canvas_section_names)));
    return [...new Set(names)].sort().join(', ') || null;
  } catch {
    return null;
  }
}

export interface Claims extends z.infer<typeof personalFields> {
  subject: string;
  roles: string[];
  sisId: string | null;
  login: string | null;
  custom: Custom;
}

export function personOf(claims: Claims, product: LmsProduct): LmsPerson {
  const { subject, email, sisId, login, custom } = claims;
  const restIds = { moodle: subject, canvas: customId(custom, 'canvas_user_id'), other: null };
  return {
    subject,
    role: roleOf(claims.roles),
    name: claims.name ?? ([claims.given_name, claims.family_name].filter(Boolean).join(' ') || null),
    email,
    restId: restIds[product],
    sisId,
    login,
    section: product === 'canvas' ? sectionOf(custom) : null,
  };
}
