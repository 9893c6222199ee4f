// Each feature, used by and about the marked student. A step runs once in each course, after those above it.
import { until } from '../support/server.js';
import { apiClient, encoded } from '../support/web-client.js';
import { classFile, everyone, ownWords } from './campus.js';

async function says({ settled }, person, ...lines) {
  for (const line of lines) {
    await person.say(line);
    await settled();
  }
}

const newEmail = 'zq.mark@other.example.edu';

export const steps = [
  {
    feature: 'the roster',
    fills: ['rosters', 'grants', 'audit'],
    async run({ staff, zelda, lms }) {
      if (lms) await lms.launch(lms.students[0]);
      await staff.upload(classFile, { mode: 'join' });
      // Her former name is kept, and so is the one in what was stored before.
      await staff.patch(`/members/${zelda.id}`, { name: 'Zéldara Q. Quistwörth' });
      await staff.patch(`/members/${zelda.id}`, { excluded: true });
      await staff.patch(`/members/${zelda.id}`, { excluded: false });
      await staff.get(`/members/${zelda.id}`);
    },
  },
  {
    feature: 'opening a team set',
    fills: ['identities', 'deliveries', 'jobs', 'slack-directs', 'teams-people'],
    async run(course) {
      const { staff, zelda } = course;
      const topics = ['Rover', 'Drone'].map((name) => ({ name, teams: 1, min: 2, max: 4 }));
      const { id } = await staff.post('/sets', { name: 'Project', settings: { size: 4, meet: 1, topics } });
      Object.assign(course, { setId: id, set: `/sets/${id}` });
      await staff.post(`${course.set}/open`, {});
      await until(async () => (await zelda.chat.read()).length > 0, 'her invitation');
    },
  },
  {
    feature: 'linking a chat account by hand',
    fills: ['link-searches'],
    async run({ staff, zelda, settled }) {
      await staff.patch(`/members/${zelda.id}`, { email: newEmail });
      await staff.post('/chat/accounts/search');
      await settled();
      await staff.post('/chat/accounts', { memberId: zelda.id, userId: zelda.chat.userId });
    },
  },
  {
    feature: 'choosing teammates',
    fills: ['answers', 'conversations', 'web-conversations', 'look-ups', 'profiles'],
    async run(course) {
      const { staff, zelda, classmates, set } = course;
      const [ada, tom, priya, jiawei, lena] = classmates;
      await says(course, zelda.page, 'Ada Lovelace', 'yes', 'woman');
      await says(course, ada.chat, 'Zeldara Quistworth', 'yes');
      await says(course, tom.page, 'zeldra');
      await says(course, priya.chat, 'quistwrth');
      await jiawei.page.post('/classmates', { typed: 'ZELDARA' });
      await staff.post(`${set}/choices`, { member: lena.id, nominations: [zelda.id] });
    },
  },
  {
    feature: 'times and topics',
    fills: [],
    async run({ zelda, setId }) {
      await zelda.page.post('/questions/availability', {
        setId,
        value: { free: [[600, 780]], timeZone: 'Atlantic/Faroe' },
      });
      await zelda.page.post('/questions/topics', { setId, value: ['Drone', 'Rover'] });
    },
  },
  {
    feature: 'the class link',
    fills: ['link-requests'],
    async run({ staff, server, store }) {
      const code = (await staff.get('/email')).classLink.split('/').at(-1);
      await apiClient(server.url).post(`/join/${code}`, { email: newEmail });
      await until(async () => (await store.count('link-requests', { scope: staff.id })) > 0, 'her link');
    },
  },
  {
    feature: 'rules, drafts and the board',
    fills: ['courses', 'team-sets', 'drafts', 'boards'],
    async run({ staff, zelda, classmates: [ada, , , jiawei], set }) {
      await staff.post(`${set}/rules`, { change: 'add', kind: 'apart', members: [zelda.id, jiawei.id] });
      await staff.post(`${set}/rules`, { change: 'add', kind: 'together', members: [zelda.id, ada.id] });
      // Sharing out topics takes seconds, and her ranking stays.
      await staff.patch(set, { settings: { topics: [] } });
      await staff.form();
      await staff.get(`${set}/board/options`);
      for (const edit of [{ kind: 'swap', studentId: jiawei.id, otherId: zelda.id }, { kind: 'undo' }])
        await staff.patch(`${set}/board`, { revision: (await staff.get(`${set}/board`)).revision, edit });
    },
  },
  {
    feature: 'publishing, twice',
    fills: ['rooms', 'lms-groups'],
    async run({ staff, set }) {
      await staff.publish();
      const { revision } = await staff.get(`${set}/board`);
      await staff.patch(`${set}/board`, { revision, edit: { kind: 'rename', team: 1, name: 'Otters' } });
      await staff.publish();
    },
  },
  {
    feature: 'the inbox',
    fills: ['notes'],
    async run(course) {
      const { staff, zelda, classmates } = course;
      await says(course, zelda.page, `I have a problem with my team: ${ownWords}`);
      await says(course, classmates[0].chat, `I have a problem with my team: zeldara (${zelda.email}) never comes`);
      const { notes } = await staff.get('/inbox');
      const hers = notes.find(({ memberId }) => memberId === zelda.id);
      await staff.post(`/inbox/${hers.id}/replies`, { id: 'first', text: `I am sorry about the ${ownWords}.` });
      await staff.patch(`/inbox/${hers.id}`, { isResolved: true });
    },
  },
  {
    feature: 'check-ins',
    fills: [],
    async run({ staff, zelda, set }) {
      const { id } = await staff.post(`${set}/check-ins`, {});
      await zelda.page.post(`/me/surveys/${id}/check-in`, { answer: 'help' });
      await zelda.page.post(`/me/surveys/${id}/comments`, { id: 'why', text: `It is the ${ownWords}.` });
    },
  },
  {
    feature: 'peer reviews',
    fills: ['surveys', 'survey-answers', 'feedback'],
    async run(course) {
      const { staff, zelda, classmates, set } = course;
      const { id } = await staff.post(`${set}/reviews`, {});
      course.reviewId = id;
      for (const student of [zelda, ...classmates]) {
        const { ratees, criteria } = (await student.page.get('/me')).surveys.find((survey) => survey.id === id);
        const ratings = ratees.map(({ key, name }) => ({
          key,
          scores: criteria.map(() => 4),
          comment: student === zelda || name.startsWith('Z') ? ownWords : 'Did more than Quistworth.',
        }));
        await student.page.post(`/me/surveys/${id}/ratings`, { ratings });
      }
      await staff.post(`${set}/surveys/${id}/close`);
      await staff.post(`${set}/reviews/${id}/release`);
    },
  },
  {
    feature: 'marks',
    fills: ['markbooks'],
    async run({ staff, zelda, classmates: [ada], set, reviewId }) {
      const at = `${set}/markbook`;
      await staff.patch(at, { scheme: 'team', reviewId });
      await staff.patch(`${at}/scores`, { changes: [1, 2].map((team) => ({ team, criterion: 'mark', score: 70 })) });
      await staff.patch(`${at}/students/${zelda.id}`, { mark: 41, reason: `Because of the ${ownWords}` });
      await staff.patch(`${at}/students/${ada.id}`, { mark: 90, reason: 'Covered for zeldara' });
    },
  },
  {
    feature: 'the gradebook',
    fills: ['gradebook'],
    async run({ staff, lms, set }) {
      if (!lms) return;
      await staff.post(`${set}/gradebook`, { seen: (await staff.get(`${set}/gradebook/preview`)).seen });
      await until(() => lms.course.gradebook()[0]?.scores[everyone[0].name] === 41, 'her mark to arrive');
    },
  },
  {
    feature: "the staff's conversations, uploads and downloads",
    fills: ['web-attachments', 'teams-file-offers'],
    async run(course) {
      const { staff, teacher } = course;
      await says(course, staff, '/formteams inbox', '/formteams why Zeldara', '/formteams export');
      await staff.post('/messages', { id: 'upload', event: { kind: 'file', file: encoded(classFile) } });
      await teacher.command('export');
    },
  },
  {
    feature: 'work that fails',
    fills: ['failed-jobs'],
    async run({ platform, fake, staff, zelda, store }) {
      if (platform !== 'slack') return;
      fake.fault = ({ method }) => (method === 'chat.postMessage' ? { error: 'user_disabled' } : undefined);
      const { id } = (await staff.get('/inbox')).notes.find(({ memberId }) => memberId === zelda.id);
      await staff.post(`/inbox/${id}/replies`, { id: 'second', text: 'Are you there?' });
      await until(async () => (await store.count('failed-jobs', { scope: staff.id })) > 0, 'the reply to fail');
    },
  },
  {
    feature: 'work that waits',
    fills: [],
    async run({ platform, fake, teacher, zelda, store }) {
      if (platform !== 'slack') return;
      fake.fault = ({ method }) => (/^(chat|files)\./.test(method) ? { error: 'invalid_auth' } : undefined);
      await teacher.command('export csv');
      await zelda.chat.say(`my ${ownWords} is broken`);
      await until(async () => (await store.count('held-jobs', {})) >= 2, 'two answers to be held');
    },
  },
];

const each = (reason, ...names) => Object.fromEntries(names.map((name) => [name, reason]));

/** The collections in which a student is never found, and why. Any other must be in the `fills` of a step. */
export const withoutStudents = {
  ...each('staff only', 'accounts', 'canvas-consents', 'room-staff', 'staff-contacts'),
  ...each(
    'credentials and their state',
    'connections',
    'lms-credential-checks',
    'lms-credentials',
    'lms-registrations',
  ),
  ...each('keys, tokens and nonces', 'lti-keys', 'lti-passing', 'slack-installations'),
  ...each('about a workspace', 'slack-events-seen', 'slack-listening', 'teams-class-teams'),
  ...each('about a room', 'teams-archivings', 'teams-round-plans'),
  ...each("a job's id only, and deleted with that job", 'held-jobs', 'teams-partly-sent'),
  ...each('people are there as hashes', 'lms-courses', 'pace'),
  'teams-rooms': "hashes, and one member's chat id from when a group chat is asked for until it exists",
  'class-links': "a course's code",
};
