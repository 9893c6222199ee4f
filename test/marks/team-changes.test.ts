import { expect, test } from 'vitest';
import { assess } from '../../src/marks/assess.js';
import { readMarksTables } from '../../src/marks/marks-table.js';
import { HEADER } from './sample.js';

/** Teams are written as "1:abc 2:def". */
const placings = (teams: string): { id: string; name: string; team: string }[] =>
  teams.split(' ').flatMap((text) => {
    const [team = '', ids = ''] = text.split(':');
    return [...ids].map((id) => ({ id, name: id, team }));
  });

test.each([
  ['the same teams', '1:abc 2:def', '1:abc 2:def', ''],
  ['renamed teams', '1:abc 2:def', 'Owls:abc Elks:def', ''],
  ['teams that exchanged numbers', '1:abc 2:def', '2:abc 1:def', ''],
  ['a move', '1:abc 2:def', '1:ab 2:cdef', 'c'],
  ['a swap and new names', '1:abc 2:def', 'x:abf y:dec', 'cf'],
  ['pairs that exchanged partners', '1:ab 2:cd', '1:ac 2:bd', 'bc'],
  ['the same, with no name to go by', '1:ab 2:cd', 'x:ac y:bd', 'abcd'],
  ['a team that was shared out', '1:abc 2:def 3:gh', '1:abcg 2:defh', 'gh'],
  ['a team that joined a larger one', '1:abc 2:de', '1:abcde', 'de'],
  ['a file of only the one who moved', '1:c', '1:ab 2:cdef', 'c'],
  ['a file of one student, with names of its own', 'A:c', '1:abc 2:def', ''],
])('finds who moved in %s', (_, inFile, now, moved) => {
  const rows = [HEADER.split(','), ...placings(inFile).map(({ id, team }) => [id, team, '50', '50', '50', '50', '50'])];
  const { students, warnings } = assess(readMarksTables([{ source: 'marks.csv', rows }]), { known: placings(now) });
  expect(students.flatMap(({ id, movedTo }) => (movedTo ? id : [])).join('')).toBe(moved);
  expect(warnings.some((warning) => warning.includes('their old team'))).toBe(moved !== '');
});
