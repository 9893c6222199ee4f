import { onTestFinished } from 'vitest';
import { startTeamsDriver } from '../fakes/teams-driver.js';
import { createCore } from '../support/core.js';

export const text = (words) => ({ blocks: [{ kind: 'text', text: words }] });

/** The adapter alone, with one student, for the length of the current test. */
export async function setUp(options = {}) {
  const core = createCore();
  const received = [];
  const driver = await startTeamsDriver(core, async (inbound) => void received.push(inbound), options);
  onTestFinished(driver.stop);
  const { platform } = driver.integration;
  const addressOf = ({ userId }) => ({ platform: 'teams', space: driver.link.space, userId });
  return {
    ...driver,
    core,
    platform,
    received,
    addressOf,
    tenant: driver.teams.tenant,
    ada: await driver.addPerson({ name: 'Ada Lovelace', email: 'ada@example.edu' }),
    events: () => received.map(({ event }) => event),
    send: (person, message, key = 'key') => platform.send(addressOf(person), message, { key, bulk: true }),
  };
}
