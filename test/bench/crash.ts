// npm run bench -- crash [kills] [first seed]: rounds of ten kills each. It stops at the first thing lost or doubled.
import '../support/loopback-guard.mjs';
import { crashRound } from '../e2e/crash-round.js';

const [kills = 100, firstSeed = 1] = process.argv.slice(2).map(Number);
const total = { kills: 0 };
for (let seed = firstSeed; total.kills < kills; seed++) {
  const report = await crashRound({ seed, kills: Math.min(10, kills - total.kills), hangs: 1 });
  console.log(`seed ${seed}: ${JSON.stringify(report)}`);
  for (const [name, count] of Object.entries(report)) total[name] = (total[name] ?? 0) + count;
}
console.log(`total: ${JSON.stringify(total)}`);
