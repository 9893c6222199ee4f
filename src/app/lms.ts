import type { RequestHandler } from 'express';
import { canvasCourse } from '../../adapters/canvas/canvas.js';
import { askConsent, consentState, readAnswer, storeConsent, withdrawConsent } from '../../adapters/canvas/consents.js';
import { checkCanvasKey } from '../../adapters/canvas/oauth.js';
import { createLti } from '../../adapters/lti/lti.js';
import { checkMoodleToken, moodleCourse } from '../../adapters/moodle/moodle.js';
import { peekGrant, redeemGrant } from '../course/access/grants.js';
import type { Context } from '../course/context.js';
import { courses } from '../course/courses/course.js';
import { acceptConsent } from '../course/lms/course-access.js';
import { linkChoices, linkChosen } from '../course/lms/deep-links.js';
import { checkLms } from '../course/lms/health.js';
import { acceptLaunch } from '../course/lms/launch.js';
import { createRegistry, credentialFor, type Presets } from '../course/lms/registry.js';
import { FormteamsError } from '../errors.js';
import type { Integration, Services } from '../ports/integration.js';
import type { CanvasCredential, Lms } from '../ports/lms.js';

/** Joins LTI, which gives launches and rosters and takes marks, to the two REST APIs, which give grades and take groups. */
export async function connectLms(
  settings: Presets | null,
  services: Services,
  getContext: () => Context,
): Promise<{ lms: Lms; integration: Integration<RequestHandler> }> {
  const presets = settings ?? { registrations: [], credentials: [] };
  const registry = createRegistry(services, presets);

  async function canvasKeyOf(courseId: string): Promise<CanvasCredential | null> {
    const link = (await courses.get(services.store, courseId))?.lms;
    const credential = link && (await credentialFor(registry, link));
    return credential?.product === 'canvas' ? credential : null;
  }

  const lti = createLti(services, {
    registry,
    launched: (launch) => acceptLaunch(getContext(), launch),
    linkChoices: (launch) => linkChoices(getContext(), launch),
    linkChosen: (chooser, target) => linkChosen(getContext(), chooser, target),
    admitsRegistration: async (token, spend) =>
      (await (spend ? redeemGrant : peekGrant)(getContext(), 'registration', token)) !== null,
    async consented(query) {
      const { courseId, memberId, code } = readAnswer(services, query);
      const answer = { courseId, memberId };
      const key = await canvasKeyOf(courseId);
      if (!key)
        throw new FormteamsError('refused', "This Canvas no longer has an API key here. Ask the server's owner.");
      if (code === null) return askConsent(services, key, { ...answer, withExtras: false });
      await acceptConsent(getContext(), answer, (userId) => storeConsent(services, key, { ...answer, code }, userId));
      return null;
    },
  });

  const lms: Lms = {
    registry,
    roster: lti.roster,
    audience: lti.audience,
    gradeService: lti.gradeService,
    fingerprint: (courseId, memberId) => services.secrets.hash(JSON.stringify([courseId, memberId])),
    async api({ id: courseId, lms: link }) {
      const { restCourseId } = link;
      const credential = await credentialFor(registry, link);
      if (!credential || restCourseId === null) return null;
      return credential.product === 'moodle'
        ? moodleCourse(services, credential, restCourseId)
        : canvasCourse(services, credential, { courseId, restCourseId });
    },
    async consent(courseId, memberId) {
      const key = await canvasKeyOf(courseId);
      if (!key) return null;
      const given = (await consentState(services, key, courseId)) === 'given';
      return { url: askConsent(services, key, { courseId, memberId, withExtras: true }), given };
    },
    withdrawConsent: async (courseId) =>
      withdrawConsent(services, await canvasKeyOf(courseId).catch(() => null), courseId),
    checkCredential: async (credential) => ({
      name: credential.siteUrl,
      ...(credential.product === 'moodle'
        ? await checkMoodleToken(services.http, credential)
        : await checkCanvasKey(services, credential)),
    }),
  };

  const nothingToDo = async (): Promise<void> => {};
  const check = (): ReturnType<typeof checkLms> => checkLms(getContext(), presets, lti.tryRegistration);
  return { lms, integration: { handler: lti.handler, start: nothingToDo, stop: nothingToDo, check } };
}
