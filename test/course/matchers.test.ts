import { expect, it } from 'vitest';
import { matcherOf } from '../../src/course/people/matchers.js';
import { newMember } from '../../src/course/people/member.js';
import { indexRoster } from '../../src/course/people/roster.js';

it("keeps the name indexes of the courses in use, and not a whole campus's", () => {
  const members = Array.from({ length: 500 }, (_, i) => newMember({ id: `s${i}`, name: `S ${i}`, role: 'student' }));
  const [busy, quiet, ...others] = Array.from({ length: 40 }, () => indexRoster(1, members));
  const first = [busy, quiet].map((roster) => matcherOf(roster, false));
  for (const other of others) for (const roster of [other, busy]) matcherOf(roster, false);
  expect([matcherOf(busy, false) === first[0], matcherOf(quiet, false) === first[1]]).toEqual([true, false]);
});
