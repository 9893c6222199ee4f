import { z } from 'zod';
import type { Check } from '../../src/ports/integration.js';
import type { CourseApi, MoodleCredential } from '../../src/ports/lms.js';
import type { Http } from '../../src/ports/services.js';
import { capabilitiesOf, createClient } from './client.js';
import { readGradeItems, readGrades } from './grades.js';
import { openGrouping } from './groups.js';
import { readPeople } from './people.js';

export function moodleCourse(http: Http, credential: MoodleCredential, courseId: string): CourseApi {
  const call = createClient(http, credential);
  return {
    people: () => readPeople(call, courseId, credential.genderField),
    gradeItems: () => readGradeItems(call, courseId),
    grades: (itemIds) => readGrades(call, courseId, itemIds),
    groupSet: (tag, name) => openGrouping(call, courseId, tag, name),
  };
}

const siteInfo = z.object({ release: z.string().optional(), functions: z.array(z.object({ name: z.string() })) });

/** Throws when the token is turned down. */
export async function checkMoodleToken(http: Http, credential: MoodleCredential): Promise<Omit<Check, 'name'>> {
  const { release, functions } = await createClient(http, credential)('core_webservice_get_site_info', {}, siteInfo);
  const missing = Object.keys(capabilitiesOf).filter((needed) => !functions.some(({ name }) => name === needed));
  if (missing.length > 0) return { ok: false, detail: `Add these functions to its service: ${missing.join(', ')}.` };
  return { ok: true, detail: `Moodle ${release ?? ''} accepts the token, and its service has every function needed.` };
}
