import { botScopes } from '../../adapters/slack/manifest.js';

/** What a fake workspace holds. Tests may read and change it. */
export function createWorkspace(now) {
  let lastId = 0;
  let lastMicros = 0;
  const newId = (prefix) => `${prefix}${String(++lastId).padStart(9, '0')}`;
  const directs = new Map();

  const workspace = {
    teamId: 'T0POLYMER',
    appId: 'A0FORMTEAMS',
    botId: 'B0FORMTEAMS',
    botUserId: 'U0FORMTEAMS',
    /** As granted by installing the manifest. */
    scopes: Object.keys(botScopes),
    /** What the workspace's settings forbid: any of create, kick, archive and upload. */
    restricted: new Set(),
    /** Whether a forced invitation leaves out its list of who was passed over. */
    invitesSilently: false,
    fileOrigin: '',
    users: new Map(),
    channels: new Map(),
    files: new Map(),

    nextTs() {
      lastMicros = Math.max(Math.floor(now() * 1000), lastMicros + 1);
      return String(lastMicros).replace(/\d{6}$/, '.$&');
    },

    addUser({ name, email, ...fields }) {
      const user = { id: newId('U'), team_id: workspace.teamId, real_name: name, profile: { email }, ...fields };
      workspace.users.set(user.id, user);
      return user;
    },

    addChannel({ members = [], ...fields }) {
      const channel = { id: newId('C'), is_private: true, is_archived: false, previous_names: [], ...fields };
      workspace.channels.set(channel.id, { ...channel, members: new Set([fields.creator, ...members]), messages: [] });
      return workspace.channels.get(channel.id);
    },

    addFile(fields) {
      const file = { id: newId('F'), mimetype: 'application/octet-stream', ...fields };
      workspace.files.set(file.id, file);
      return file;
    },

    /** The bot's conversation with a user. It holds the bot's messages only. */
    directOf(userId) {
      if (!directs.has(userId)) directs.set(userId, { id: `D${userId.slice(1)}`, messages: [] });
      return directs.get(userId);
    },
  };
  workspace.addUser({ id: 'USLACKBOT', name: 'Slackbot' });
  workspace.addUser({ id: workspace.botUserId, name: 'formteams', is_bot: true });
  return workspace;
}
