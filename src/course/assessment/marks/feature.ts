import type { Feature } from '../../feature.js';
import { idsWithout, textWithout } from '../../people/without.js';
import { markingOf } from './factors.js';
import { blankMarkbook, markbooks } from './markbook.js';
import { studentMarks } from './student-marks.js';

/** It must come before the ratings' feature, so that a closed review's factors are kept before any rating is erased. */
export const marksFeature: Feature = {
  ofSet: [markbooks],
  async exportFromSet(context, { member }, set) {
    const book = await markbooks.get(context.store, set.id);
    if (!book) return { marks: null };
    const { mark = null, group = null } =
      (await studentMarks(context, set)).find((it) => it.memberId === member.id) ?? {};
    // Read apart from the mark, since a student who has dropped has none.
    const { scores = {}, override } = book.students.find(({ id }) => id === member.id) ?? {};
    const factors = book.kept.flatMap((kept) => kept.factors.filter(({ id }) => id === member.id));
    return {
      marks: {
        mark,
        groupMark: group,
        scores,
        peerFactors: factors.map(({ factor }) => factor),
        override: override ? { mark: override.mark, reason: override.reason, at: override.at } : null,
      },
    };
  },
  async eraseFromSet(context, { member }, set) {
    await markingOf(context, set.id);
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
            override: override && { ...override, reason: textWithout(override.reason, member) },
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
