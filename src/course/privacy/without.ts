import type { Team } from '../../formation/types.js';
import type { Board, Draft } from '../drafts.js';
import type { Member, Round } from '../model.js';

const idsWithout = (ids: string[], member: Member): string[] => ids.filter((id) => id !== member.id);

const teamsWithout = (teams: Team[], member: Member): Team[] =>
  teams.map((team) => ({ ...team, members: idsWithout(team.members, member) }));

const listsWithout = (lists: string[][], member: Member): string[][] =>
  lists.map((ids) => idsWithout(ids, member)).filter((ids) => ids.length > 1);

const textWithout = (text: string, member: Member): string => text.replaceAll(member.name, 'an erased student');

function rulesWithout({ apart, together, pins }: Round['rules'], member: Member): Round['rules'] {
  return {
    apart: listsWithout(apart, member),
    together: listsWithout(together, member),
    pins: pins.filter(({ studentId }) => studentId !== member.id),
  };
}

export function roundWithout({ rules, publication, held, taskError }: Round, member: Member): Partial<Round> {
  return {
    rules: rulesWithout(rules, member),
    publication: publication && { ...publication, teams: teamsWithout(publication.teams, member) },
    held: held && { ...held, detail: held.detail && textWithout(held.detail, member) },
    taskError: taskError && textWithout(taskError, member),
  };
}

export function boardWithout(board: Board, member: Member): Board {
  return {
    ...board,
    teams: teamsWithout(board.teams, member),
    revision: board.revision + 1,
    history: board.history.map((earlier) => ({ ...earlier, teams: teamsWithout(earlier.teams, member) })),
  };
}

export function draftWithout(draft: Draft, member: Member): Draft {
  const { students, rules, settings } = draft.problem;
  return {
    ...draft,
    problem: {
      settings,
      students: students
        .filter(({ id }) => id !== member.id)
        .map((student) => ({ ...student, nominations: idsWithout(student.nominations, member) })),
      rules: {
        ...rulesWithout(rules, member),
        locked: teamsWithout(rules.locked, member),
        earlier: listsWithout(rules.earlier, member),
      },
    },
    teams: teamsWithout(draft.teams, member),
    previous: draft.previous && teamsWithout(draft.previous, member),
    moves: draft.moves.filter(({ studentId }) => studentId !== member.id),
    warnings: draft.warnings.map((text) => textWithout(text, member)),
  };
}
