// npm run bench -- crash [kills] [first seed]: rounds of ten kills each, two of them during an upgrade.
// It stops at the first thing lost or doubled.
import '../support/loopback-guard.mjs';
import { crashRound } from '../e2e/crash-round.js';

const [kills = 100, firstSeed = 1] = process.argv.slice(2).map(Number);
const total = { kills: 0 };
for (let seed = firstSeed; total.kills < kills; seed++) {
  const inRound = Math.min(10, kills - total.kills);
  const upgradeKills = Math.floor(inRound / 5);
  const report = await crashRound({ seed, kills: inRound - upgradeKills, upgradeKills, hangs: 1 });
  console.log(`seed ${seed}: ${JSON.stringify(report)}`);
  for (const [name, count] of Object.entries(report)) total[name] = (total[name] ?? 0) + count;
}
console.log(`total: ${JSON.stringify(total)}`);
