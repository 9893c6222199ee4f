import fc from 'fast-check';
import { expect, it } from 'vitest';
import { nearestCommand } from '../../src/bot/commands.js';
import { readIntent } from '../../src/bot/student/intents.js';

const examples = {
  yes: ['Yes!', 'yes please', 'yes, both', "Yep, that's right. Thanks!", 'ok', ':+1::skin-tone-3:', '👍🏽', '对'],
  no: ['No.', 'nope', "no, that's wrong", 'none of these', 'no thanks'],
  change: ['change', 'Can I change my answer?', 'I changed my mind', 'start over'],
  'no-preference': ["I don't mind", 'anyone is fine, thanks', 'No preference', 'nobody', "i don't know anyone", 'idk'],
  status: ['status?', 'when is the deadline', 'did it save?', 'when do I get my team?'],
  help: ['Help!', 'what is this', 'can I pick three?'],
  'class-list': ['who is in the class?', 'list all students'],
  'my-team': ['My team', "who's in my group?", 'which team am I in'],
  problem: ["I'm having trouble with my group", 'there is a serious problem in our team: nobody replies', 'complaint'],
  how: ['how are the teams formed?', "why didn't I get Tom?"],
  privacy: ['what data do you have on me', "what's my grade?", 'who can see my answer'],
  'who-chose': ['who picked me?', 'did Tom choose me'],
  reminders: ['STOP', 'please stop reminding me', 'start reminders'],
  gender: ["I'm a woman", 'I am non-binary', 'prefer not to say'],
  remove: ['remove Tom', 'please drop Tom'],
  replace: ['replace Tom with Priya', 'Priya instead of Tom'],
  unclear: ['🦆', ':smile:', '???', ''],
  // Names that start or end like something else.
  names: [
    'Noah',
    'No Eun-ji',
    'Yesenia',
    'Ty',
    'Hope Stopford',
    'Addison',
    'Andy',
    'Justin',
    'Man Li',
    'Tom, I have no problem with my team',
  ],
};

it.each(Object.entries(examples))('hears %s', (kind, texts) => {
  expect(Object.fromEntries(texts.map((text) => [text, readIntent(text).kind]))).toEqual(
    Object.fromEntries(texts.map((text) => [text, kind])),
  );
});

it('never takes a yes with more to it for a plain yes', () => {
  const tail = fc.constantFrom('but Priya', 'and Tom', 'no', 'not both', 'except Jo');
  fc.assert(
    fc.property(fc.constantFrom(...examples.yes), tail, (yes, more) => readIntent(`${yes} ${more}`).kind !== 'yes'),
    { seed: 1 },
  );
});

it('suggests the command behind a typo, and none for other words', () => {
  expect(['stauts', 'pubish', 'from', 'remnid me', 'banana', 'x'].map(nearestCommand)).toEqual([
    'status',
    'publish',
    'form',
    'remind',
    null,
    null,
  ]);
});
