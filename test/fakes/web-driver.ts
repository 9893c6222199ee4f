import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import express from 'express';
import * as marks from '../../adapters/files/marks.js';
import { limitByAddress } from '../../adapters/web/limits/by-address.js';
import { createWeb } from '../../adapters/web/web.js';
import { issueGrant } from '../../src/course/access/grants.js';
import { entryUrl } from '../../src/course/access/links.js';
import { decoded, encoded, signIn } from '../support/web-client.js';
import { inputsOf, shownForm, submission } from './forms.js';

/**
 * The web adapter on loopback, in front of a core. Handlers that must come before it go on `first`. Rate limits go by
 * the real clock, so they hold only when it `isLive`: other tests send a term's requests in a second.
 */
export async function serveWeb(core, receive, { isLive = false } = {}) {
  const limitPerson = isLive ? undefined : async () => {};
  const web = await createWeb(core.context, { ...core.services, receive, marks }, limitPerson);
  core.context.chat.web = web.platform;
  const first = express.Router();
  if (isLive) first.use(limitByAddress());
  const server = express().use(first, web.handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    first,
    platform: web.platform,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

function linesOf(block) {
  if (block.kind === 'list') return block.items;
  return [block.kind === 'link' ? `${block.label}: ${block.url}` : block.text];
}

export async function startWebDriver(core, receive) {
  const { url, platform, stop } = await serveWeb(core, receive);

  async function addPerson({ email, courseId, memberId }) {
    const token = await issueGrant(core.context, 'personal', { kind: 'member', courseId, memberId });
    let session = await signIn(entryUrl(url, 'personal', token));
    let lastRead = 0;

    /** Days pass in a test, and a person whose session has ended opens their link again. */
    async function onPage(act) {
      return act(session.course()).catch(async (error) => {
        if (error.status !== 401) throw error;
        session = await signIn(entryUrl(url, 'personal', token));
        return act(session.course());
      });
    }
    const post = (event, id = randomUUID()) => onPage((course) => course.post('/messages', { id, event }));
    const messages = () => onPage((course) => course.messages());

    return {
      userId: memberId,
      mention: email,
      say: (text, { id } = {}) => post({ kind: 'text', text }, id),
      command: (text) => post({ kind: 'text', text: `/formteams ${text}` }),
      upload: (file) => post({ kind: 'file', file: encoded(file) }),
      async press(label) {
        const button = (await messages()).flatMap(({ buttons = [] }) => buttons).findLast((one) => one.label === label);
        if (!button) throw new Error(`There is no button "${label}".`);
        await post({ kind: 'button', action: button.action });
      },
      submit: async (label, answers = {}) => post(submission(await messages(), label, answers)),
      async read() {
        const unread = (await messages()).filter(({ from, number }) => from === 'bot' && number > lastRead);
        lastRead = unread.at(-1)?.number ?? lastRead;
        return unread.map(({ blocks, buttons = [], form, file }) => ({
          text: blocks.flatMap(linesOf).join('\n'),
          buttons: buttons.map(({ label }) => label),
          ...(form && { form: shownForm(form.submit.label, inputsOf(form)) }),
          ...(file && { file: decoded(file) }),
        }));
      },
    };
  }

  return { platform, link: null, addPerson, rooms: () => [], stop };
}
