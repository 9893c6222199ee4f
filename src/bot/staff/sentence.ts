import { type Command, type CommandName, commandNames, isCommandName, parseCommand } from '../commands.js';
import { nearest } from '../typos.js';
import { type Phrasing, phrasings, questions, sentenceWords } from '../words/sentences.js';

/**
 * A command, as a hurried sentence gives it. Only words that are known to change nothing are dropped: the rest is left
 * in `text`, where the command's own reader refuses what it cannot read.
 */
export interface Reading extends Command {
  /** It is a `guess` when it rests on a synonym or a typo, and `negated` when they asked for it not to be done. */
  doubt?: 'guess' | 'negated' | undefined;
}

const phrasesIn = (list = ''): string[] => list.split(', ').filter(Boolean);

/** What follows the longest of these phrases, if the text starts with one. "Team 3" and "teams of 4" stay whole. */
function after(text: string, phrases: string[]): string | null {
  const lower = text.toLowerCase();
  const [phrase] = phrases
    .filter((one) => lower.startsWith(one) && !/^[\p{L}\p{N}'@]|^\.\S/u.test(lower.slice(one.length)))
    .sort((a, b) => b.length - a.length);
  return phrase === undefined ? null : text.slice(phrase.length).replace(/^[\s,:=]+/, '');
}

const counted = /^(?:(?:round|team|group)s? (?:of )?\d|an? (?:hour|day|week))/i;

function readAs(line: string, { command, sure, likely, needs, about, text = '' }: Phrasing): Reading | null {
  const certain = after(line, phrasesIn(sure));
  let rest = certain ?? after(line, phrasesIn(likely));
  if (rest === null) return null;
  let lacks = needs !== undefined;
  for (let next: string | null = rest; next !== null; ) {
    rest = next;
    const needed = after(rest, phrasesIn(needs));
    lacks &&= needed === null;
    next = counted.test(rest)
      ? null
      : (needed ?? after(rest, [...phrasesIn(about), ...phrasesIn(sentenceWords.filler)]));
  }
  return lacks
    ? null
    : { name: command, text: `${text} ${rest}`.trim(), doubt: certain === null ? 'guess' : undefined };
}

/** "Keep Jack and Hannah apart", "don't put Ada with Tom" and their like. */
function readRelation(line: string): Reading | null {
  const { apart, together, negation, ruling, aroundNames } = sentenceWords;
  const isNegated = negation.test(line);
  const plain = line.replace(negation, ' ').trim();
  if (!apart.test(plain) && !together.test(plain)) return null;
  const names = plain.replace(aroundNames, ' ').replace(/\s+/g, ' ').trim();
  const kind = apart.test(plain) ? 'apart' : 'together';
  const isLifted = isNegated && (kind === 'apart' || /\b(?:no longer|stop|any ?more)\b/i.test(line));
  const text = isLifted ? `remove ${kind} ${names}` : `${isNegated ? 'apart' : kind} ${names}`;
  return { name: 'rules', text, doubt: ruling.test(plain) ? undefined : 'guess' };
}

/** Sentences whose parts come in another order than the command's. `$1` is the first part. */
const reorderings: [RegExp, CommandName, string, Reading['doubt']?][] = [
  [/^(?:move|put|place|shift) (.+?) (?:(?:to|in|into|on) )?(?:team|group) ?(\d+)$/i, 'move', '$1 to $2'],
  [/^(?:turn|switch|set) (on|off) (.+)$/i, 'set', '$2 $1'],
  [/^(?:turn|switch) (.+) (on|off)$/i, 'set', '$1 $2'],
  [/^enable (.+)$/i, 'set', '$1 on'],
  [/^disable (.+)$/i, 'set', '$1 off'],
  [/^(?:we(?:'?re| are) [io]n|i'?m [io]n|use) (.+) time$/i, 'set', 'timezone $1'],
  [
    /^(?:give (?:them|everyone|the \w+)|add|allow) ((?:another |an extra )?(?:\w+ )?(?:more |extra )?(?:hour|day|week)s?)$/i,
    'extend',
    '$1',
    'guess',
  ],
  [
    /^(?:change|update|set|correct|fix) (.+?)'?s (email|name|section)(?: address)? (?:to )?(.+)$/i,
    'student',
    'edit $1 $2 $3',
  ],
  [
    /^(?:start|open|run|send(?: out)?|do|launch) (?:an? |the )?(?:new )?peer[- ](?:review|assessment|evaluation|ratings?)\b(.*)$/i,
    'peers',
    'open$1',
  ],
  [
    /^(?:start|open|run|send(?: out)?|do|launch) (?:an? |the )?(?:new )?check[- ]?in(?: now)?$/i,
    'checkin',
    'now',
    'guess',
  ],
  [/^(?:start|run|send(?: out)?|do) (?:an? )?(daily|weekly|fortnightly) check[- ]?ins?$/i, 'checkin', '$1', 'guess'],
  [/^stop (?:the )?(?:weekly )?check[- ]?ins$/i, 'checkin', 'stop'],
  [/^(close|extend) (?:the )?peer[- ]review\b(.*)$/i, 'peers', '$1$2'],
  [/^(close|extend) (?:the )?check[- ]?in\b(.*)$/i, 'checkin', '$1$2'],
  [/^release (?:the )?(?:peer )?feedback$/i, 'peers', 'release'],
  [
    /^give (?!(?:them|everyone|everybody|the|students)\b)(.+) (?:until|till) (.+)$/i,
    'peers',
    'extend $1 until $2',
    'guess',
  ],
  [/^take (.+) (?:off|out of) the (?:roster|class|course|list)$/i, 'student', 'drop $1', 'guess'],
  [/^(?:i want |make it |use )?(?:teams|groups) of (\d+)$/i, 'set', 'size $1'],
  [/^(canvas|moodle|csv|excel) export$/i, 'export', '$1'],
  [/^(?:team|group) ?(\d+)$/i, 'preview', '$1'],
];

/** These start with a name, so a command's own text must not be taken for one. */
const aboutStudents: typeof reorderings = [
  [
    /^(.+?) (?:has |have )?(?:left|dropped out|dropped|withdrawn|withdrew)(?: from)?(?: the (?:course|class|module))?$/i,
    'student',
    'drop $1',
    'guess',
  ],
];

const askedOfTeams: [RegExp, CommandName, string][] = [
  [/^who(?: is| are)? [io]n (?:team|group) ?(\d+)$/i, 'preview', '$1'],
  [/^why (?:is|was|did)(?:n'?t)? (.+?) (?:put |placed |end up |not )?(?:in|on|with|there|here)\b.*$/i, 'why', '$1'],
  [/^(?:which|what) (?:team|group) is (.+?)(?: [io]n)?$/i, 'why', '$1'],
  [/^where is (.+)$/i, 'why', '$1'],
  [/^which (?:teams|groups) (?:are struggling|need (?:help|attention))$/i, 'checkin', ''],
];

function reordered(line: string, forms: typeof reorderings): Reading | null {
  const [pattern, name, text = '', doubt] = forms.find(([one]) => one.test(line)) ?? [];
  return pattern && name ? { name, text: line.replace(pattern, text), doubt } : null;
}

const commandIn = (line: string): CommandName | undefined =>
  line
    .toLowerCase()
    .split(/[^a-z]+/)
    .find(isCommandName);

/** A question changes nothing, whatever it names. */
function readQuestion(line: string): Reading | null {
  const lower = line.toLowerCase();
  const named = commandIn(line);
  const [, topic] = questions.find(([pattern]) => pattern.test(lower)) ?? [];
  if (named === 'why') return reordered(line, askedOfTeams) ?? parseCommand(line);
  return (
    reordered(line, askedOfTeams) ?? (topic ? { name: topic, text: '' } : named ? { name: 'help', text: named } : null)
  );
}

function readOrder(line: string): Reading | null {
  const command = parseCommand(line);
  const found =
    reordered(line, reorderings) ?? (command ? null : (reordered(line, aboutStudents) ?? readRelation(line)));
  if (found) return found;
  for (const phrasing of phrasings) {
    const reading = readAs(line, phrasing);
    if (reading) return reading;
  }
  return null;
}

/** These change nothing, so they answer a question too. */
const looks: CommandName[] = ['status', 'preview', 'export', 'sets'];

/** Null when the line asks for no command. What is already a command with nothing to drop is left as typed. */
export function readSentence(typed: string): Reading | null {
  const { before, request, after: courtesy, question, negation } = sentenceWords;
  const opened = typed
    .trim()
    .replace(/’/g, "'")
    .replace(/^(who|what|when|where|how)'?s\b/i, '$1 is')
    .replace(before, '');
  const line = opened
    .replace(request, '')
    .replace(/[?？][\s!?]*$/, '')
    .replace(courtesy, '')
    .replace(/\sw\/\s?/g, ' with ');
  const isRequest = request.test(opened);
  const isAsked = /[?？][\s!?]*$/.test(typed) && !isRequest;
  const exact = parseCommand(isRequest ? line : opened);
  if (exact?.name === 'help' || line === '') return parseCommand(typed) ?? exact;
  if (question.test(line)) return readQuestion(line);
  const order = readOrder(line);
  const reading = order ?? exact;
  if (order && isAsked && !looks.includes(order.name)) return { name: 'help', text: order.name };
  if (order?.name === 'extend' && order.text === 'deadline') return { name: 'status', text: '' };
  if (reading) return isRequest ? { ...reading, doubt: 'guess' } : reading;
  const negated = negation.test(line) && readOrder(line.replace(negation, '').trim());
  return negated ? { ...negated, doubt: 'negated' } : isAsked ? readQuestion(line) : null;
}

/** The same with its first word mended, as in "pubilsh it". */
export function readMistyped(typed: string): Reading | null {
  const [word = '', ...rest] = typed.trim().split(/\s+/);
  const name = word.length > 3 ? nearest(word.toLowerCase(), commandNames) : null;
  const reading = name && readSentence([name, ...rest].join(' '));
  return reading && { ...reading, doubt: 'guess' };
}
