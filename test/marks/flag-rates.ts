import { flagKinds } from '../../src/marks/peers/types.js';
import { textTable } from '../../src/reports/text-table.js';
import { flagRates } from './simulated-teams.js';

// Prints the table of docs/peer-factors.md.
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
for (const [criteria, noise] of [
  [4, 0.35],
  [1, 0.6],
] as const) {
  const rows = [2, 3, 4, 5, 6].map((size) => {
    const { hits, falseAlarms } = flagRates({ size, criteria, noise }, 2000);
    const cells = flagKinds.map((kind) => `${percent(hits[kind])} / ${percent(falseAlarms[kind])}`);
    return [String(size), ...cells, percent(falseAlarms.any)];
  });
  console.log(`\nHits / false alarms, with ${criteria} criteria and an error of ${noise} points`);
  console.log(textTable([['Size', ...flagKinds, 'any false alarm'], ...rows]).join('\n'));
}
