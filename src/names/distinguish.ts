import { groupBy } from '../collections.js';
import { wordsOf } from './spelling.js';

interface Labelled {
  id: string;
  name: string;
  email: string | null;
  section?: string | null;
}

const DETAILS: ((person: Labelled) => string | null | undefined)[] = [
  ({ section }) => section && (/^\S{1,3}$/.test(section) ? `section ${section}` : section),
  ({ email }) => email?.replace(/@.*/, ''),
  ({ email }) => email,
];

function namesakeLabels(namesakes: readonly Labelled[]): [string, string][] {
  const byId = namesakes.map(({ id }) => id).sort();
  return namesakes.map((person) => {
    // The least revealing detail that none of the others has. A number, unlike an id, gives nothing away.
    const detailOf = DETAILS.find((of) => of(person) && namesakes.every((o) => o === person || of(o) !== of(person)));
    return [person.id, `${person.name} (${detailOf?.(person) ?? `no. ${byId.indexOf(person.id) + 1}`})`];
  });
}

/** A label for each id: the name, and for namesakes their section or the start of their email. */
export function distinguish(people: readonly Labelled[]): Map<string, string> {
  const labels = new Map(people.map(({ id, name }) => [id, name]));
  const distinct = new Map(people.map((person) => [person.id, person])).values();
  for (const namesakes of groupBy(distinct, ({ name }) => wordsOf(name).sort().join('')).values()) {
    if (namesakes.length > 1) for (const [id, label] of namesakeLabels(namesakes)) labels.set(id, label);
  }
  return labels;
}
