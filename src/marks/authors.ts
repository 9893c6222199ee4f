import { groupBy } from '../collections.js';
import { createMatcher, type Match } from '../names/match.js';
import { quoted } from '../roster/text.js';
import type { Edit, EditLog, ScoredStudent, UnmatchedAuthor } from './types.js';
import { tidy } from './weights.js';

export interface Attribution {
  editsById: Map<string, Edit[]>;
  unmatchedAuthors: UnmatchedAuthor[];
  warnings: string[];
}

function createAuthorMatcher(students: readonly ScoredStudent[]): (author: string) => Match {
  const ids = new Set(students.map(({ id }) => id));
  const matcher = createMatcher(
    students.map(({ id, name, email, lmsIds }) => ({
      id,
      // An id that stands in for a missing name must not be matched loosely.
      name: name === id ? '' : name,
      email: email ?? null,
      studentId: lmsIds?.sis ?? null,
    })),
  );
  return (author) => {
    if (ids.has(author)) return { verdict: 'exact', candidates: [author] };
    const match = matcher.match(author);
    // People commit from private addresses, which say nothing against the name beside them.
    return match.verdict === 'exact' || !author.includes('<') ? match : matcher.match(author.replace(/\s*<.*/s, ''));
  };
}

/** Gives each edit to a student. A doubtful author is listed, never guessed. */
export function attribute(logs: readonly EditLog[], students: readonly ScoredStudent[]): Attribution {
  const byId = new Map(students.map((student) => [student.id, student]));
  const inClass = createAuthorMatcher(students);
  const editsById = new Map<string, Edit[]>();
  const unmatchedWords = new Map<string, number>();
  const warnings: string[] = [];

  for (const { source, edits } of logs) {
    const authors = [...groupBy(edits, ({ author }) => author)].map(([author, own]) => ({
      author,
      own,
      ...inClass(author),
    }));
    const certain = authors.filter(({ verdict }) => verdict === 'exact');
    const [team, ...otherTeams] = new Set(certain.map(({ candidates }) => byId.get(candidates[0] ?? '')?.team));
    // In one team's document, "Tom" is that team's Tom, and not a Tom from elsewhere in the class.
    const isOneTeam = team !== undefined && otherTeams.length === 0;
    const inTeam = isOneTeam ? createAuthorMatcher(students.filter((student) => student.team === team)) : undefined;

    for (const { author, own, ...classMatch } of authors) {
      const { verdict, candidates } = classMatch.verdict !== 'exact' && inTeam ? inTeam(author) : classMatch;
      const student = verdict === 'exact' || verdict === 'likely' ? byId.get(candidates[0] ?? '') : undefined;
      if (!student) {
        unmatchedWords.set(
          author,
          own.reduce((sum, { words }) => sum + words, unmatchedWords.get(author) ?? 0),
        );
        continue;
      }
      editsById.set(student.id, [...(editsById.get(student.id) ?? []), ...own]);
      if (classMatch.verdict !== 'exact') {
        warnings.push(`${source}: the author ${quoted(author)} was taken for ${student.name} (${student.id}).`);
      }
    }
  }
  const unmatchedAuthors = [...unmatchedWords].map(([author, words]) => ({ author, words: tidy(words) }));
  return { editsById, unmatchedAuthors: unmatchedAuthors.sort((a, b) => b.words - a.words), warnings };
}
