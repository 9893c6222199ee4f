import type { Services } from '../../src/ports/integration.js';
import type { CanvasCredential, CourseApi } from '../../src/ports/lms.js';
import { createClient } from './client.js';
import { accessTokenFor, consentState } from './consents.js';
import { listAssignments, readScores, totalsOf } from './grades.js';
import { openGroupSet } from './groups.js';
import { type Enrolment, listEnrolments, readPeople } from './people.js';

/** Null until a teacher has given consent. After Canvas has withdrawn it, every call says so. */
export async function canvasCourse(
  services: Services,
  key: CanvasCredential,
  { courseId, restCourseId }: { courseId: string; restCourseId: string },
): Promise<CourseApi | null> {
  if ((await consentState(services, key, courseId)) === 'none') return null;
  const client = createClient(services, key.siteUrl, accessTokenFor(services, key, courseId));
  let rows: Enrolment[] | undefined;
  async function enrolments(): Promise<Enrolment[]> {
    rows ??= await listEnrolments(client, restCourseId);
    return rows;
  }

  return {
    people: async () => readPeople(client, restCourseId, await enrolments()),
    gradeItems: async () => (await listAssignments(client, restCourseId)).map(({ id, name }) => ({ id, name })),
    async grades(itemIds) {
      const percentages =
        itemIds.length === 0 ? totalsOf(await enrolments()) : await readScores(client, restCourseId, itemIds);
      return { percentages, warnings: [] };
    },
    groupSet: (tag, name) => openGroupSet(client, restCourseId, tag, name),
  };
}
