import type { Feature } from '../../feature.js';
import { idsWithout, nameEraser } from '../../people/without.js';
import { fewestRaters } from '../feedback.js';
import { keepClosedFactors, markingOf } from './factors.js';
import { blankMarkbook, markbooks } from './markbook.js';
import { markedClassOf } from './marked-class.js';
import { isTraceable, workOutMarks } from './student-marks.js';

/** It must come before the ratings' feature, so that a closed review's factors are kept before any rating is erased. */
export const marksFeature: Feature = {
  ofSet: [markbooks],
  async exportFromSet(context, { member }, set) {
    if (!(await markbooks.get(context.store, set.id))) return {};
    const marking = await markingOf(context, set.id);
    const { book, isProvisional, factors: inUse } = marking;
    const worked = workOutMarks(await markedClassOf(context, set), marking);
    const { mark = null, group = null, peer = null } = worked.find(({ memberId }) => memberId === member.id) ?? {};
    // Read apart from the mark, since a student who has dropped has none.
    const { scores = {}, override } = book.students.find(({ id }) => id === member.id) ?? {};
    // A factor from fewer raters could be traced to them.
    const factors = [...book.kept.flatMap((kept) => kept.factors), ...(isProvisional ? inUse : [])].filter(
      ({ id, raters }) => id === member.id && raters >= fewestRaters,
    );
    return {
      marks: {
        mark,
        // Beside the mark, it would give the factor away.
        groupMark: isTraceable(peer) ? null : group,
        scores,
        peerFactors: factors.map(({ factor }) => factor),
        override: override ? { mark: override.mark, reason: override.reason, at: override.at } : null,
      },
    };
  },
  async eraseFromSet(context, { member }, set) {
    await keepClosedFactors(context, set.id);
    const withoutName = nameEraser(member);
    const isOther = ({ id }: { id: string }): boolean => id !== member.id;
    await markbooks.update(
      context.store,
      set.id,
      (book) =>
        book && {
          ...book,
          teams: book.teams.map((team) => ({ ...team, members: idsWithout(team.members, member) })),
          students: book.students.filter(isOther).map(({ override, ...entry }) => ({
            ...entry,
            override: override && { ...override, reason: withoutName(override.reason) },
          })),
          kept: book.kept.map((kept) => ({ ...kept, factors: kept.factors.filter(isOther) })),
        },
    );
  },
  async purgeSet(context, set) {
    await markbooks.update(context.store, set.id, (book) => {
      if (!book) return null;
      const { scheme, weights, peer, reviewId, teams, students, kept } = book;
      if (reviewId === null && teams.length + students.length + kept.length === 0) return null;
      return { ...blankMarkbook(set.id), scheme, weights, peer, purgedAt: context.now() };
    });
  },
};
