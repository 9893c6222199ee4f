import { owner, requireStaff, requireStudent } from '../../src/course/access/authority.js';
import { saveRatings } from '../../src/course/assessment/answer-review.js';
import { closeSurvey } from '../../src/course/assessment/change.js';
import { ownRatees, ownSurvey } from '../../src/course/assessment/own-surveys.js';
import { startReview } from '../../src/course/assessment/start.js';
import { requireSet } from '../../src/course/team-sets/set-staff.js';
import { generateCohort } from '../support/cohorts.js';
import { startSite } from '../web/site.js';

/** A course with published teams of six, and shorthands for its stored marks. */
export async function markedCourse({ size = 18, isLive = false } = {}) {
  const site = await startSite({ isLive });
  const { context } = site;
  const course = await site.addClass({ students: generateCohort({ size, seed: 3 }), until: 'published' });
  const { round: set } = await course.statusWhen(({ round }) => round.state === 'published');
  const [setAt, at] = [`/sets/${set.id}`, `/sets/${set.id}/markbook`];
  const staff = await requireSet(context, await requireStaff(context, owner, course.id), set.id);
  const view = () => course.get(at);
  const first = await view();
  const teams = first.teams.map(({ key, name }) => ({
    key,
    name,
    members: first.students.filter(({ team }) => team.key === key).map(({ memberId }) => memberId),
  }));

  /** A peer review on one criterion, with self-ratings. */
  async function review() {
    const { id } = await startReview(context, staff, { criteria: [{ name: 'Effort' }], selfRatings: true });
    return {
      id,
      /** The student gives 4 to everyone who is not in `scores`. */
      async rate(memberId, scores = {}) {
        const student = await requireStudent(context, { kind: 'member', courseId: course.id, memberId }, course.id);
        const ratees = ownRatees(await ownSurvey(context, student, id));
        const given = ratees.map(({ key, memberId: ratee }) => ({ key, scores: [scores[ratee] ?? 4] }));
        await saveRatings(context, student, id, given);
      },
      close: () => closeSurvey(context, staff, id).then(() => site.settle()),
    };
  }

  async function publish() {
    await course.post(`${setAt}/publish`, { revision: (await course.get()).board.revision });
    await site.settle();
    await course.statusWhen(({ round }) => round.state === 'published');
  }

  return {
    ...{ site, context, course, staff, setAt, at, teams, view, review, publish },
    nameOf: (id) => first.students.find(({ memberId }) => memberId === id).name,
    student: async (id) => (await view()).students.find(({ memberId }) => memberId === id),
    marks: async (ids) => {
      const { students } = await view();
      return ids.map((id) => students.find(({ memberId }) => memberId === id)?.mark);
    },
    type: async (...changes) => (await course.patch(`${at}/scores`, { changes })).clashes,
    markTeams: (...marks) =>
      course.patch(`${at}/scores`, {
        changes: marks.map((score, i) => ({ team: teams[i].key, criterion: 'mark', score })),
      }),
    async edit(edit) {
      await course.patch(`${setAt}/board`, { edit, revision: (await course.get()).board.revision });
      await publish();
    },
  };
}
