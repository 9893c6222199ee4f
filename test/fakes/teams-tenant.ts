import { randomUUID } from 'node:crypto';

/** An error reply, in the shape that the connector and Graph share unless `body` says otherwise. */
export class Failure extends Error {
  constructor(status, code, message, body = { error: { code, message } }) {
    super(message);
    this.status = status;
    this.body = body;
  }
}

export const allPermissions = [
  'Channel.Create',
  'Channel.ReadBasic.All',
  'ChannelMember.ReadWrite.All',
  'ChannelSettings.ReadWrite.All',
  'Chat.Create',
  'Chat.ReadBasic.All',
  'ChatMember.ReadWrite.All',
  'AppCatalog.Read.All',
  'TeamsAppInstallation.ReadWriteSelfForChat.All',
];

export const threadId = (suffix) => `19:${randomUUID().replaceAll('-', '')}@thread.${suffix}`;

/** One organisation, with one class team that has the bot. Tests may change any of it. */
export function createTenant(origin) {
  const appId = randomUUID();
  return {
    origin,
    serviceUrl: `${origin}/emea/`,
    tenantId: randomUUID(),
    appId,
    botId: `28:${appId}`,
    secret: 'secret-for-tests',
    permissions: [...allPermissions],
    /** Null when the app is not in the organisation's catalog. */
    catalogId: randomUUID(),
    teamId: threadId('tacv2'),
    groupId: randomUUID(),
    botInTeam: true,
    /** By Entra object id. */
    users: new Map(),
    /** The same users, by `29:` id and by the id of their 1:1 chat. */
    aliases: new Map(),
    /** Private channels and group chats. `hidden` ones are not in Graph's lists yet; `deleted` ones still count. */
    rooms: new Map(),
    privateChannelCap: 1000,
    /** Microsoft documents no error for the cap. Users have reported 403 and a bare 502. */
    capStatus: 400,
    /** What the bot said in the class team's public channels. */
    publicMessages: [],
    files: new Map(),
    /** The claims of each token that is still good. */
    tokens: new Map(),
  };
}
