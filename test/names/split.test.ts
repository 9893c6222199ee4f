import { describe, expect, test, vi } from 'vitest';
import { createMatcher } from '../../src/names/match.js';
import { splitNames } from '../../src/names/split.js';

const classOf = (...names) => names.map((name, i) => ({ id: `U0${i}X`, name, email: `mail${i}@uni.example` }));
const people = classOf(
  'Thomas Müller',
  'Priya Sanders',
  'Anand Rao',
  'Jo Smith',
  'Jiawei Sun',
  'Daniel van der Berg',
  'Marco Rossi',
  'Jiahe Wang',
  'Bo Li',
  'Tom Adler',
);
const matcher = createMatcher(people);

test.each([
  ["hi! I'd like to work with tom m and maybe priya, thanks", ['tom m', 'priya']],
  ['jia wei and tom mueler', ['jia wei', 'tom mueler']],
  ['Priya Sanders & Anand', ['Priya Sanders', 'Anand']],
  ['Sanders; Anand Rao', ['Sanders', 'Anand Rao']],
  ['Priya\r\nAnand', ['Priya', 'Anand']],
  ['1. Priya 2. Anand', ['Priya', 'Anand']],
  ['- Priya\n- Anand', ['Priya', 'Anand']],
  ['Priya, Anand, Marco', ['Priya', 'Anand', 'Marco']],
  ['Priya and Priya', ['Priya', 'Priya']],
  ['Smith, Jo', ['Smith, Jo']],
  ['Smith, Jo, Rao, Anand', ['Smith, Jo', 'Rao, Anand']],
  ['Müller, Tom and van der Berg, Dan', ['Müller, Tom', 'van der Berg, Dan']],
  ['Jo Smith, Anand', ['Jo Smith', 'Anand']],
  ['Thomas Müller Priya Sanders', ['Thomas Müller', 'Priya Sanders']],
  ['priya anand', ['priya', 'anand']],
  ['tom m priya', ['tom m', 'priya']],
  ['sun jia wei li bo', ['sun jia wei', 'li bo']],
  ['tom a and Priya S.', ['tom a', 'Priya S.']],
  ['priya n anand', ['priya', 'anand']],
  ["Priya's my pick", ['Priya']],
  ['Priya instead of Anand', ['Priya']],
  ['Priya I think', ['Priya']],
  ['孙佳伟、李博', ['孙佳伟', '李博']],
  ['孙佳伟 李博', ['孙佳伟', '李博']],
  ['老师你好，我想和王家和还有李博一组，谢谢', ['王家和', '李博']],
  ['李博文和张三', ['李博文', '张三']],
  ['@Thomas Müller @Jo Smith', ['Thomas Müller', 'Jo Smith']],
  ['mail1@uni.example mail2@uni.example.', ['mail1@uni.example', 'mail2@uni.example']],
  ['<@U01X> and U02X please', ['U01X', 'U02X']],
  ['Priya Sanders <mail1@uni.example>', ['Priya Sanders <mail1@uni.example>']],
  ['Priya Sanders (mail1), Jo Smith (section B)', ['Priya Sanders (mail1)', 'Jo Smith (section B)']],
  ['Priya (Anand is fine too)', ['Priya', 'Anand']],
  ['Priya 🎉 Anand :tada:', ['Priya', 'Anand']],
  ['my 2 picks are priya and anand because we live in the same dorm', ['priya', 'anand']],
  ["Anand please, but I don't want to work with Marco Rossi", ['Anand']],
  ['anyone but Marco', []],
  ["I can't work with Marco", []],
  ['keep me away from Marco, Priya is fine', ['Priya']],
  ["can't wait to work with Marco", ['Marco']],
  ['我不想和李博一组，我想和孙佳伟', ['孙佳伟']],
  ['Tom Adler 和 李博', ['Tom Adler', '李博']],
  ['Bo Li 李博', ['Bo Li 李博']],
  ['Priya, if not then Anand', ['Priya', 'Anand']],
  ['Priya и Anand', ['Priya', 'Anand']],
  ['not Marco and not Anand, Priya please', ['Priya']],
  ['not sure, maybe Priya', ['Priya']],
  ["I don't mind Priya", ['Priya']],
  ['I will work with Priya, I hope that is ok', ['Priya']],
  ['can I have priya', ['priya']],
  ['Hope Priya Sanders is ok', ['Priya Sanders']],
])('%j', (text, names) => {
  expect(splitNames(text, matcher)).toEqual(names);
});

test.each([
  '',
  ' \n',
  '🙂',
  '👍🏽👨‍👩‍👧',
  ':smile:',
  'hi there, thanks!',
  'N/A',
  '-',
  'no preference',
  'I will',
  '谢谢',
])('%j names nobody', (text) => expect(splitNames(text, matcher)).toEqual([]));

test.each(['Daniel Rossi', 'Marco van der Berg', 'Rossi, Priya', 'Will Smith', 'grace hopper', 'Pirya'])(
  'the unknown %s stays in one piece',
  (name) => expect(splitNames(`I'd like ${name} and Anand`, matcher)).toEqual([name, 'Anand']),
);

test('a double given name stays whole, even where two people bear it', () => {
  const others = createMatcher(classOf('María José García López', 'José María García Pérez', 'María José Vega'));
  expect(splitNames('maria jose', others)).toEqual(['maria jose']);
});

describe('filler that is also a name in the class', () => {
  const others = classOf('William Cole', 'May Tan', 'Hope Obi', 'An Tran', 'Xiaoan He', 'Do Thi My', 'Priya Rao');

  test.each([
    ['will and may', ['will', 'may']],
    ['I will go with Will', ['Will']],
    ['may I work with hope please', ['hope']],
    ['I hope May is free', ['May']],
    ['an tran and xiaoan he', ['an tran', 'xiaoan he']],
    ['he xiao an', ['he xiao an']],
    ['would May be ok', ['May']],
    ['An, He', ['An', 'He']],
    ['do thi my is my pick', ['do thi my']],
    ['will c and priya', ['will c', 'priya']],
    ['Priya, he is an old friend', ['Priya']],
    ['priya will be fine', ['priya']],
  ])('%j', (text, names) => {
    expect(splitNames(text, createMatcher(others))).toEqual(names);
  });

  test('survives in strict matching', () => {
    const strict = createMatcher(others, { strict: true });
    expect(splitNames('with may tan hope obi thanks', strict)).toEqual(['may tan', 'hope obi']);
  });
});

test('a long paste costs a bounded number of look-ups, and a name at its end is found', () => {
  const match = vi.fn(matcher.match);
  const paste = Array.from({ length: 1200 }, (_, i) => `marco q${i.toString(26)}`).join(' ');
  expect(splitNames(`${paste} Priya Sanders`, { ...matcher, match }).at(-1)).toBe('Priya Sanders');
  expect(match.mock.calls.length).toBeLessThan(150);
  expect(splitNames('lorem ipsum dolor sit amet '.repeat(370), matcher)).toEqual([]);
});
