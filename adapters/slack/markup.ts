const mention = /<@([UW][A-Z0-9]+)(?:\|[^<>]*)?>/g;
const bracketed = /<([^<>|]+)(?:\|([^<>]*))?>/g;
/** A pair of marks around words, as left by pasting styled text. Those inside a word, as in an email, stay. */
const styled = /(?<![\p{L}\p{N}])([*_~`])(?=\S)([^\n]{1,300}?)(?<=\S)\1(?![\p{L}\p{N}@])/gu;
const entities: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

export const mentionedIds = (markup: string): string[] => [
  ...new Set([...markup.matchAll(mention)].flatMap(([, userId]) => userId ?? [])),
];

/** The text names an emoji by its code, such as `:+1:`. Only the message's blocks say which character that is. */
export function emojiIn(node: unknown): [code: string, character: string][] {
  if (typeof node !== 'object' || node === null) return [];
  const { type, name, unicode } = node as Record<string, unknown>;
  if (type !== 'emoji') return Object.values(node).flatMap(emojiIn);
  if (typeof unicode !== 'string' || !/^[0-9a-f]{2,5}(-[0-9a-f]{2,5})*$/.test(unicode)) return [];
  return [[`:${name}:`, String.fromCodePoint(...unicode.split('-').map((hex) => Number.parseInt(hex, 16)))]];
}

function unwrap(target: string, label: string | undefined, people: ReadonlyMap<string, string>): string {
  if (target.startsWith('@')) return people.get(target.slice(1)) ?? `@${label || target.slice(1)}`;
  if (target.startsWith('#')) return `#${label || target.slice(1)}`;
  if (target.startsWith('!')) return label || `@${target.slice(1)}`;
  if (target.startsWith('mailto:')) return target.slice('mailto:'.length);
  return label || target;
}

/** What the person typed. `people` gives the text for each mentioned user id. */
export function plainText(
  markup: string,
  people: ReadonlyMap<string, string>,
  emoji: ReadonlyMap<string, string> = new Map(),
): string {
  return (
    markup
      .replaceAll('```', '')
      .replace(styled, '$2')
      .replace(styled, '$2')
      .replace(/^(?:&gt;|[•◦▪]) /gm, '')
      .replace(/(:[\w+'-]{1,100}:)(?::skin-tone-\d:)?/g, (whole, code: string) => emoji.get(code) ?? whole)
      // Entities come last: a typed "<" must not be read as the start of a mention.
      .replace(bracketed, (_, target: string, label?: string) => unwrap(target, label, people))
      .replace(/&(?:amp|lt|gt);/g, (entity) => entities[entity] ?? entity)
      .trim()
  );
}
