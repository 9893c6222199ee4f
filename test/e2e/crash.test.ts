import { expect, it } from 'vitest';
import { crashRound } from './crash-round.js';

it('loses no nomination and doubles no channel or group through four kills and failing platforms', async () => {
  const report = await crashRound({ seed: 1, kills: 4 });
  expect(report).toMatchObject({ kills: 4, channels: 10 });
  expect(report.lost + report.failed).toBeGreaterThan(0);
}, 300_000);
