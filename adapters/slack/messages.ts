import { createHash } from 'node:crypto';
import type { WebClient } from '@slack/web-api';
import { FormteamsError } from '../../src/errors.js';
import type { Message, SendOptions } from '../../src/ports/chat.js';
import type { SlackApi } from './api.js';
import { reasonFor, refusalIn } from './failures.js';
import { render } from './render.js';

export interface Messages {
  toUser(userId: string, message: Message, options: SendOptions): Promise<void>;
  toChannel(channelId: string, message: Message): Promise<void>;
  /** Whether this is known to be the user's conversation with the bot. */
  isDirect(userId: string, channelId: string): boolean;
}

const mostUnfinished = 500;

export function createMessages(api: SlackApi): Messages {
  const directChannels = new Map<string, string>();
  /** How many posts of a message went out before a failure, so that the next try does not repeat them. */
  const unfinished = new Map<string, number>();

  function noteUnfinished(key: string, sent: number): void {
    unfinished.set(key, sent);
    const [oldest] = unfinished.keys();
    if (oldest && unfinished.size > mostUnfinished) unfinished.delete(oldest);
  }

  async function upload(target: string, { name, base64 }: NonNullable<Message['file']>): Promise<void> {
    const file = Buffer.from(base64, 'base64');
    if (file.length === 0) throw new FormteamsError('refused', `${name} is empty, and Slack takes no empty files.`);
    // Unlike a message, a file cannot be addressed to a user id.
    const channel = /^[UW]/.test(target)
      ? (directChannels.get(target) ??
        (await api.call(({ conversations }) => conversations.open({ users: target }))).channel?.id)
      : target;
    if (!channel) throw new FormteamsError('unavailable', 'Slack did not open the conversation.');
    await api.call((client) => client.filesUploadV2({ channel_id: channel, file, filename: name, title: name }));
  }

  async function deliver(target: string, message: Message, { key, bulk }: SendOptions): Promise<void> {
    const posts = render(message);
    const progressKey = createHash('sha256')
      .update(JSON.stringify([target, key, posts]))
      .digest('base64');
    for (const [index, post] of posts.entries()) {
      if (index < (unfinished.get(progressKey) ?? 0)) continue;
      // An unfurl would have Slack open a personal link.
      const request = ({ chat }: WebClient): ReturnType<typeof chat.postMessage> =>
        chat.postMessage({ ...post, channel: target, mrkdwn: false, unfurl_links: false, unfurl_media: false });
      const lane = index > 0 ? 'chat.postMessage:part' : bulk ? 'chat.postMessage' : null;
      const { channel } = await (lane ? api.paced(lane, request) : api.call(request));
      if (channel && channel !== target) directChannels.set(target, channel);
      noteUnfinished(progressKey, index + 1);
    }
    if (message.file) await upload(target, message.file);
    unfinished.delete(progressKey);
  }

  return {
    toUser: (userId, message, options) =>
      deliver(userId, message, options).catch((cause: unknown) => {
        if (refusalIn(cause)?.error !== 'channel_not_found') throw cause;
        throw new FormteamsError('refused', reasonFor('user_not_found'), { cause });
      }),
    toChannel: (channelId, message) => deliver(channelId, message, { key: '', bulk: true }),
    isDirect: (userId, channelId) => directChannels.get(userId) === channelId,
  };
}
