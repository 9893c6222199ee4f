import { changeCourse } from '../courses/course.js';
import type { Feature } from '../feature.js';
import { restIdOf } from '../people/member.js';
import { textWithout } from '../people/without.js';
import { credentialCheckHandler } from './credential-checks.js';
import { rememberErased } from './erased.js';
import { groupRecords, type Placed } from './groups/record.js';
import { lmsStates } from './state.js';
import { syncHandler } from './sync.js';

export const lmsFeature: Feature = {
  jobs: [syncHandler, credentialCheckHandler],
  ofCourse: [lmsStates],
  ofSet: [groupRecords],
  async eraseFromSet(context, { course, member }, set) {
    const restId = restIdOf(course, member);
    const without = (teams: Placed[]): Placed[] =>
      teams.map((team) => ({ ...team, members: team.members.filter((id) => id !== restId) }));
    await groupRecords.update(
      context.store,
      set.id,
      (record) =>
        record && {
          ...record,
          generations: record.generations.map((one) => ({
            ...one,
            written: without(one.written),
            pending: without(one.pending),
          })),
        },
    );
  },
  async eraseFromCourse(context, { course, member }) {
    if (course.lms) await rememberErased(context, course.id, member.lmsMemberId ?? member.id);
    await changeCourse(context, course.id, ({ sync }) => ({
      sync: sync && {
        ...sync,
        error: sync.error && textWithout(sync.error, member),
        warnings: sync.warnings.filter((text) => textWithout(text, member) === text),
      },
    }));
  },
};
