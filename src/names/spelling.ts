import anyAscii from 'any-ascii';

/** A name as comparable words, given name first: lower case, without accents or punctuation. */
export interface Spelling {
  words: string[];
  /** `words[0..givenEnd)` are the given name, `words[familyStart..]` the family name, and the rest middle names. */
  givenEnd: number;
  familyStart: number;
}

export const HANZI = /\p{Script=Han}/u;
const HANZI_RUNS = /\p{Script=Han}+(?:\s+\p{Script=Han}+)*/gu;
const NOT_ASCII = /[^ -~]/;
const BRACKETED = /[(（["“]([^()（）[\]"“”]*)[)）\]"”]/g;
const HAS_VARIANTS = /[(（["“äöüøå\p{M}\p{Script=Han}]/iu;
const SUFFIX = /[\s,]+(?:jr|sr|ii|iii|iv)\.?\s*$/i;
export const PARTICLES = new Set(
  'abu al bin bint binti da das de dei del della den der di do dos du el ibn la las le los mac mc st ten ter van von zu'.split(
    ' ',
  ),
);
const SPELLED_OUT: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ø: 'oe', å: 'aa' };

/** Hanzi are kept as they are, since different characters share a reading. */
export function wordsOf(text: string): string[] {
  const plain = NOT_ASCII.test(text)
    ? text
        .replace(/[’‘ʼʻ´\u00ad\u200b-\u200d]/g, '')
        .normalize('NFKC')
        .replace(/[^\p{L}\p{M}\p{N}'`]+/gu, ' ')
        .replace(/[^ -~\p{Script=Han}]+/gu, (letters) => anyAscii(letters))
    : text;
  return (
    plain
      .toLowerCase()
      .replace(/['`]/g, '')
      .match(/[a-z0-9]+|\p{Script=Han}+/gu) ?? []
  );
}

function chunksOf(text: string): string[][] {
  return text
    .split(/\s+/)
    .map(wordsOf)
    .filter((words) => words.length > 0);
}

function spell(name: string): Spelling {
  const [beforeComma = '', ...afterComma] = name.split(/[,，]/);
  const first = chunksOf(beforeComma);
  const rest = chunksOf(afterComma.join(' '));
  const chunks = [...rest, ...first];
  let family = rest.length > 0 ? rest.length : Math.max(1, chunks.length - 1);
  while (rest.length === 0 && family > 1 && PARTICLES.has(chunks[family - 1]?.join('') ?? '')) family--;
  return { words: chunks.flat(), givenEnd: chunks[0]?.length ?? 0, familyStart: chunks.slice(0, family).flat().length };
}

/** Every way in which a name is written: "Jürgen (Joe) Weiß" is also "Juergen Weiss" and "Joe Weiss". */
export function spellingsOf(name: string): Spelling[] {
  if (!HAS_VARIANTS.test(name) && !SUFFIX.test(name)) return [spell(name)].filter(({ words }) => words.length > 0);

  const lower = name.normalize('NFC').toLowerCase();
  const latin = lower.replace(HANZI_RUNS, ' ');
  const bare = latin.replace(BRACKETED, ' ').replace(SUFFIX, '');
  const texts = new Set([
    bare,
    bare.replace(/[äöüøå]/g, (letter) => SPELLED_OUT[letter] ?? letter),
    // Chinese passports write lü as lyu, and keyboards as lv.
    bare.replace(/\b([ln])ü(?!\p{L})/gu, '$1v'),
    bare.replace(/\b([ln])ü(?!\p{L})/gu, '$1yu'),
    ...(lower.match(HANZI_RUNS) ?? []),
  ]);
  if (SUFFIX.test(latin)) texts.add(latin.replace(SUFFIX, (suffix) => suffix.replace(',', ' ')));

  for (const [, aside = ''] of latin.matchAll(BRACKETED)) {
    const isPronouns = aside.includes('/');
    if (isPronouns || wordsOf(aside).length === 0) continue;
    const main = spell(bare);
    const isWholeName = /\S\s+\S/.test(aside);
    texts.add(isWholeName ? aside : `${main.words.slice(main.familyStart).join(' ')}, ${aside}`);
  }
  return [...texts].map(spell).filter(({ words }) => words.length > 0);
}

/** The name without spaces, in both orders. */
export function wholeKeys({ words, givenEnd, familyStart }: Spelling): string[] {
  // A roster may itself put the family name first, so the name is turned at both ends.
  const turns = new Set([0, familyStart % words.length, givenEnd % words.length]);
  return [...turns].map((turn) => words.slice(turn).join('') + words.slice(0, turn).join(''));
}

/** The same without the middle names, if there are any. */
export function shortKeys({ words, givenEnd, familyStart }: Spelling): string[] {
  if (givenEnd >= familyStart) return [];
  const given = words.slice(0, givenEnd).join('');
  const family = words.slice(familyStart).join('');
  return [given + family, family + given];
}
