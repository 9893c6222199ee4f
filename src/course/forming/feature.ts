import type { Feature } from '../feature.js';
import type { Member } from '../people/member.js';
import { idsWithout, listsWithout, pinsWithout, teamsWithout, textWithout } from '../people/without.js';
import { type Board, boards, type Draft, drafts } from './drafts.js';
import { alternativesHandler } from './options.js';
import type { Option } from './solve.js';
import { taskHandler } from './tasks.js';

function boardWithout(board: Board, member: Member): Board {
  return {
    ...board,
    teams: teamsWithout(board.teams, member),
    revision: board.revision + 1,
    history: board.history.map((earlier) => ({ ...earlier, teams: teamsWithout(earlier.teams, member) })),
  };
}

function draftWithout(draft: Draft, member: Member): Draft {
  const { students, rules } = draft.problem;
  const without = ({ teams, moves }: Pick<Option, 'teams' | 'moves'>): Pick<Option, 'teams' | 'moves'> => ({
    teams: teamsWithout(teams, member),
    moves: moves.filter(({ studentId }) => studentId !== member.id),
  });
  // The roster may have renamed them since.
  const { name } = students.find(({ id }) => id === member.id) ?? member;
  const unnamed = (text: string): string => textWithout(text, { ...member, name });
  return {
    ...draft,
    problem: {
      ...draft.problem,
      students: students
        .filter(({ id }) => id !== member.id)
        .map((student) => ({ ...student, nominations: idsWithout(student.nominations, member) })),
      rules: {
        apart: listsWithout(rules.apart, member),
        together: listsWithout(rules.together, member),
        pins: pinsWithout(rules.pins, member),
        locked: teamsWithout(rules.locked, member),
        earlier: listsWithout(rules.earlier, member),
      },
    },
    ...without(draft),
    previous: draft.previous && teamsWithout(draft.previous, member),
    warnings: draft.warnings.map(unnamed),
    options: draft.options?.map((option) => ({
      ...option,
      ...without(option),
      warnings: option.warnings?.map(unnamed),
    })),
  };
}

function purged(draft: Draft): Draft {
  const students = draft.problem.students.map((student) => ({
    ...student,
    grade: null,
    gender: null,
    nominations: [],
    attributes: {},
    availability: undefined,
    topics: undefined,
  }));
  const { paper, random } = draft.baselines;
  const baselines = { paper: paper && { ...paper, teamMeans: [] }, random: { ...random, teamMeans: [] } };
  return { ...draft, problem: { ...draft.problem, students }, warnings: [], baselines, options: [] };
}

export const formingFeature: Feature = {
  jobs: [alternativesHandler, taskHandler],
  ofSet: [drafts, boards],
  async eraseFromSet({ store }, { member }, set) {
    for (const draft of await drafts.find(store, { scope: set.id }))
      await drafts.update(store, draft.id, (latest) => latest && draftWithout(latest, member));
    await boards.update(store, set.id, (board) => board && boardWithout(board, member));
  },
  async purgeSet({ store }, set) {
    for (const draft of await drafts.find(store, { scope: set.id })) {
      if (JSON.stringify(purged(draft)) !== JSON.stringify(draft))
        await drafts.update(store, draft.id, (latest) => latest && purged(latest));
    }
  },
};
