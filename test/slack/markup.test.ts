import { expect, it } from 'vitest';
import { mentionedIds, plainText } from '../../adapters/slack/markup.js';

const people = new Map([['U123', 'tom_m_@example.edu']]);

it.each([
  ['<mailto:a@b.edu|a@b.edu>', 'a@b.edu'],
  ['<mailto:ada@b.edu|Ada Lovelace>', 'ada@b.edu'],
  ['<mailto:_a_@b.edu|_a_@b.edu>, <mailto:a_b_c@d.edu|a_b_c@d.edu>', '_a_@b.edu, a_b_c@d.edu'],
  ['<@U123> or <@U123|tom>', 'tom_m_@example.edu or tom_m_@example.edu'],
  ['<@U999|jo>', '@jo'],
  ['<http://j.li|j.li>', 'j.li'],
  ['<https://moodle.example.edu/user?id=1&amp;course=2|Tom Miller>', 'Tom Miller'],
  ['<tel:20261234|20261234>', '20261234'],
  ['<#C1|general> <!here>', '#general @here'],
  ['Tom &amp; Jo', 'Tom & Jo'],
  ['&lt;@U123&gt; &amp;lt;', '<@U123> &lt;'],
  ['link `ABCDE-23456`', 'link ABCDE-23456'],
  ['*Tom Miller* and *_Jo_*', 'Tom Miller and Jo'],
  ['2 * 3 * 4', '2 * 3 * 4'],
  ['• Tom\n• Jo', 'Tom\nJo'],
])('reads %j as %j', (markup, typed) => {
  expect(plainText(markup, people)).toBe(typed);
});

it('finds each real mention once', () => {
  expect(mentionedIds('<@U1> <@W2|jo> <@U1> &lt;@U3&gt;')).toEqual(['U1', 'W2']);
});
