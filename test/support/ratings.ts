import { defaultCriteria } from '../../src/course/assessment/criteria.js';

/** What to choose in a peer review's form: for each name, one score for all the default criteria, or one for each. */
export const ratingsOf = (scores) =>
  Object.fromEntries(
    Object.entries(scores).flatMap(([name, given]) =>
      defaultCriteria.flatMap(({ name: criterion, levels }, i) => {
        const score = Array.isArray(given) ? given[i] : given;
        return score ? [[`${name}: ${criterion}`, `${score}: ${levels[score - 1]}`]] : [];
      }),
    ),
  );

/** Has one member of a team fill in the form that they were sent last. `scores` goes by full name, and is 3 for the rest. */
export async function rate({ core }, person, form, scores = {}) {
  const names = new Set(form.inputs.map(({ label }) => label.slice(0, label.lastIndexOf(':'))));
  await person.submit('Save', ratingsOf(Object.fromEntries([...names].map((name) => [name, scores[name] ?? 3]))));
  await core.settle();
  return (await person.read()).at(-1);
}
