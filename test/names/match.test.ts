import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { distinguish } from '../../src/names/distinguish.js';
import { createMatcher } from '../../src/names/match.js';
import { createTypoSearch, TWO_TYPOS, typoCost } from '../../src/names/typos.js';
import { generateClass, queriesFor, seeded } from './generated-class.js';

const classOf = (...names) => names.map((name, i) => ({ id: `p${i}`, name, email: `mail${i}@uni.example` }));

function ask(names, typed, options?) {
  const { verdict, candidates } = createMatcher(classOf(...names), options).match(typed);
  return [verdict, ...candidates.map((id) => names[Number(id.slice(1))])];
}

const names = [
  'Thomas Müller',
  'Jiawei Sun',
  "Siobhán O'Neill",
  'Ana Lucía van der Berg',
  'Okafor, Chidi',
  'Jiewei Hu',
  'Xin Lyu',
  'Yue Zeng',
  'Wenjun (Wendy) Wang',
  '欧阳明',
  'Иван Петров',
  'Martin King Jr.',
  'Daniel Weiß',
  'Liz Taylor',
];

describe('one classmate, however typed', () => {
  test.each([
    ['  thomas   MULLER ', 'exact', 'Thomas Müller'],
    ['Thomas Mueller', 'exact', 'Thomas Müller'],
    ['Müller, Thomas', 'exact', 'Thomas Müller'],
    ['@Thomas Müller', 'exact', 'Thomas Müller'],
    ['Thomas Mu\u0308ller', 'exact', 'Thomas Müller'],
    ['tom mueler', 'likely', 'Thomas Müller'],
    ['Thomas Edward Müller', 'likely', 'Thomas Müller'],
    ['tom m', 'likely', 'Thomas Müller'],
    ['T. Müller', 'likely', 'Thomas Müller'],
    ['Tohmas Mülelr', 'likely', 'Thomas Müller'],
    ['sunjiawei', 'exact', 'Jiawei Sun'],
    ['Sun Jia-Wei', 'exact', 'Jiawei Sun'],
    ['jia wei', 'likely', 'Jiawei Sun'],
    ['孙佳伟', 'likely', 'Jiawei Sun'],
    ['孫 佳偉', 'likely', 'Jiawei Sun'],
    ['佳伟', 'likely', 'Jiawei Sun'],
    ['吕欣', 'likely', 'Xin Lyu'],
    ['曾乐', 'likely', 'Yue Zeng'],
    ['欧阳明', 'exact', '欧阳明'],
    ['ming ouyang', 'likely', '欧阳明'],
    ['siobhan o’neill', 'exact', "Siobhán O'Neill"],
    ['ana vanderberg', 'likely', 'Ana Lucía van der Berg'],
    ['Chidi Okafor', 'exact', 'Okafor, Chidi'],
    ['Wendy Wang', 'exact', 'Wenjun (Wendy) Wang'],
    ['ivan petrov', 'exact', 'Иван Петров'],
    ['Martin King', 'exact', 'Martin King Jr.'],
    ['dan weiss', 'likely', 'Daniel Weiß'],
    ['Elizabeth Taylor', 'likely', 'Liz Taylor'],
    ['MAIL1@uni.example', 'exact', 'Jiawei Sun'],
    ['Jia <mail1@uni.example>', 'exact', 'Jiawei Sun'],
    ['mail1', 'likely', 'Jiawei Sun'],
    ['P1', 'exact', 'Jiawei Sun'],
  ])('%s', (typed, verdict, name) => {
    expect(ask(names, typed)).toEqual([verdict, name]);
  });

  test('by student id', () => {
    const matcher = createMatcher([{ id: 'x', name: 'Ada Byron', email: null, studentId: '001815' }]);
    expect(matcher.match('001815')).toEqual({ verdict: 'exact', candidates: ['x'] });
    expect(matcher.match('001816').verdict).toBe('none');
  });
});

describe('outsiders', () => {
  test.each(['Thomas Okafor', 'Grace Hopper', 'mail99@uni.example', '', '🙂', 'x', '李雷', 'a '.repeat(5000)])(
    'nobody is offered (%#)',
    (typed) => expect(ask(names, typed)).toEqual(['none']),
  );

  test.each([
    ['Jiewei Zhu', 'Jiewei Hu'],
    ['Daniela Weiß', 'Daniel Weiß'],
    ['欧阳鸣', '欧阳明'],
    ['mail1@other.example', 'Jiawei Sun'],
  ])('%s is only asked about, being another real name', (typed, nearest) => {
    expect(ask(names, typed)).toEqual(['ambiguous', nearest]);
  });

  test('a family name is not silently taken for the end of a given name', () => {
    expect(ask(['Junchen Ma', 'Bo Chen'], 'Jun Chen')).toEqual(['ambiguous', 'Junchen Ma']);
  });

  test('numbers are not misspelled', () => {
    expect(ask(['Student 12', 'Student 14'], 'Student 13')).toEqual(['none']);
  });
});

describe('namesakes are asked about', () => {
  test.each([
    [['Priya Shah', 'Priya Shah'], 'Priya Shah'],
    [['Priya Shah', 'Priya Shah'], 'Pirya Shah'],
    [['Priya Shah', 'Priya Devi Shah'], 'Priya Shah'],
    [['Chen Yang', 'Yang Chen'], 'Chen Yang'],
    [['Tom Reid', 'Thomas Young'], 'Tom'],
    [['Samantha Reid', 'Samuel Reid'], 'Sam Reid'],
    [['Noor Ida Øberg', 'Noor Okafor'], 'Noor Ø.'],
    [['Noor Okafor', 'Noor Øberg'], 'Noor O.'],
    [['Limeng Tang', 'Meng Li'], 'Limeng'],
  ])('%j as %s', (pair, typed) => {
    expect(ask(pair, typed)).toEqual(['ambiguous', ...pair]);
  });

  test('five at most', () => {
    expect(ask(Array(9).fill('Wei Wang'), 'wei')).toHaveLength(1 + 5);
    expect(ask(Array(9).fill('Wei Wang'), 'wei wang')).toHaveLength(1 + 5);
  });

  test('labels give the least that tells them apart, and can be typed back', () => {
    const people = [
      { id: 'a', name: 'Priya Shah', email: 'ps1@uni.example', section: 'A' },
      { id: 'b', name: 'Priya Shah', email: 'ps2@uni.example', section: 'B' },
      { id: 'c', name: 'Shah, Priyá', email: 'ps3@uni.example', section: 'B' },
      { id: 'd', name: 'Jo Reid', email: 'jo@uni.example', section: 'A' },
      { id: 'e', name: 'Li Na', email: null, section: null },
      { id: 'f', name: 'Li Na', email: null, section: null },
    ];
    expect([...distinguish(people).values()]).toEqual([
      'Priya Shah (section A)',
      'Priya Shah (ps2)',
      'Shah, Priyá (ps3)',
      'Jo Reid',
      'Li Na (no. 1)',
      'Li Na (no. 2)',
    ]);
    expect(createMatcher(people).match('Priya Shah (ps2)')).toEqual({ verdict: 'likely', candidates: ['b'] });
  });
});

describe('strict', () => {
  test.each(['thomas muller', 'Müller, Thomas', 'mail0@uni.example'])('accepts %s', (typed) => {
    expect(ask(names, typed, { strict: true })).toEqual(['exact', 'Thomas Müller']);
  });

  test.each(['Thomas', 'Tom Müller', 'Thomas Müler', 'p0', 'mail0', 'mail0@other.example'])('refuses %s', (typed) => {
    expect(ask(names, typed, { strict: true })).toEqual(['none']);
  });
});

test('generated classes: the person meant comes first, and outsiders are left alone', () => {
  const random = seeded(2024);
  const { people, outsiders } = generateClass(300, random);
  const matcher = createMatcher(people);
  const queries = queriesFor(people, random);
  const missed = queries.filter(({ typed, meant }) => matcher.match(typed).candidates[0] !== meant);
  expect(missed.length / queries.length).toBeLessThan(0.005);
  expect(outsiders.filter(({ name }) => /exact|likely/.test(matcher.match(name).verdict)).length).toBeLessThan(3);
});

test('the shortcuts of the typo search lose no word', () => {
  const word = fc.stringMatching(/^[a-e]{1,6}$/);
  fc.assert(
    fc.property(fc.uniqueArray(word, { minLength: 20, maxLength: 40 }), word, (words, typed) => {
      const found = [...createTypoSearch(words)(typed, TWO_TYPOS).keys()];
      expect(found.sort()).toEqual(words.filter((other) => typoCost(typed, other) <= TWO_TYPOS).sort());
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('any text gets a well-formed answer', () => {
  const matcher = createMatcher(classOf(...names, '', '???', 'a b c d e f g h i j k l'));
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (typed) => {
      const { verdict, candidates } = matcher.match(typed);
      expect(candidates.length === 0).toBe(verdict === 'none');
      expect(new Set(candidates).size).toBe(candidates.length);
    }),
    { seed: 1, numRuns: 300 },
  );
});
