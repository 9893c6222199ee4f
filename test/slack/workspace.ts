import { onTestFinished } from 'vitest';
import { startSlackDriver } from '../fakes/slack-driver.js';
import { createCore } from '../support/core.js';

export const text = (words) => ({ blocks: [{ kind: 'text', text: words }] });

/** The adapter on a fake workspace that holds Ada. Events are kept in `received`, after `hooks.store` has run. */
export async function startWorkspace(options = {}) {
  const core = createCore();
  const received = [];
  const hooks = { store: async () => {} };
  const receive = async (inbound) => {
    await hooks.store(inbound);
    received.push(inbound);
  };
  const { slack, link, integration, stop } = await startSlackDriver(core, receive, options);
  onTestFinished(stop);
  const { platform } = integration;
  const addressOf = ({ userId }) => ({ platform: 'slack', space: link.space, userId });
  return {
    core,
    slack,
    link,
    integration,
    platform,
    received,
    hooks,
    addressOf,
    ada: slack.addPerson({ name: 'Ada Lovelace', email: 'ada@example.edu' }),
    texts: () => received.map(({ event }) => event.text),
    send: (person, message, bulk = false) => platform.send(addressOf(person), message, { key: 'key', bulk }),
  };
}

/** A promise, and the function that resolves it. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}
