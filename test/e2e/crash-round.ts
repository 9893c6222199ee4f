import { strict as assert } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openSqliteStore } from '../../adapters/sqlite/store.js';
import { seededRandom } from '../../src/formation/random.js';
import { isFinished, jobs } from '../../src/jobs/job.js';
import { startSmtp } from '../fakes/smtp.js';
import { generateCohort } from '../support/cohorts.js';
import { freePort, startServer, until } from '../support/server.js';
import { signIn } from '../support/web-client.js';
import { checkOldData, killDuringUpgrade, layOldData, moreAnswers } from './crash-upgrade.js';
import { launchAndLink, startClass } from './slack-class.js';

const patienceMs = 240_000;
const classSize = 24;
/** These many have no Slack account. They are emailed, and answer on their own page. */
const byEmail = 6;
/** Open at once, and published at once. Students name up to `choices` classmates for each. */
const sets = [
  { name: 'Project', teams: 6, choices: 2 },
  { name: 'Seminar', teams: 4, choices: 1 },
];

/** Kills the server with SIGKILL and starts it again on the same data, up to a budget. */
function createKiller(first) {
  const killer = { server: first, budget: 0, kills: 0, restarting: null, logs: '' };
  killer.kill = async () => {
    if (killer.budget === 0 || killer.restarting) return;
    killer.budget--;
    killer.kills++;
    const dead = killer.server.kill();
    killer.restarting = dead.then(async () => {
      killer.logs += killer.server.logs();
      killer.server = await startServer(first.env);
      killer.restarting = null;
    });
    await dead;
  };
  return killer;
}

/** Spoils about one outside call in six, and kills the server during some of the rest, before or after their effect. */
function injectFaults({ slack, moodle, smtp }, killer, random, { hangs }) {
  const counts = { throttled: 0, failed: 0, lost: 0, hung: 0, repeated: 0 };
  const tally = (kind, fault) => {
    counts[kind]++;
    return fault;
  };
  const killNow = () => random() < killer.chance;
  slack.fault = async ({ method }) => {
    // A server that cannot identify itself does not start, and here nothing would start it again.
    if (method === 'auth.test') return undefined;
    if (killNow()) return random() < 0.7 ? { after: killer.kill } : killer.kill().then(() => ({ status: 503 }));
    const draw = random();
    if (draw < 0.03) return tally('throttled', { status: 429, retryAfter: 1 });
    if (draw < 0.08) return tally('failed', { status: 503 });
    if (draw < 0.16) return tally('lost', { after: draw < 0.12 ? 'drop' : 500 });
    return draw < 0.17 && counts.hung < hangs ? tally('hung', { after: 'hang' }) : undefined;
  };
  moodle.fail(/core_group_(create|assign|add)/, (response, request) => {
    const draw = random();
    if (draw < 0.1) return tally('failed', response.status(503).end());
    const answer = response.json.bind(response);
    if (killNow()) response.json = (body) => killer.kill().then(() => answer(body));
    else if (draw < 0.25) response.json = () => tally('lost', response.destroy());
    return request.next();
  });
  smtp.faults.data = () => {
    if (killNow()) return void killer.kill();
    const draw = random();
    if (draw < 0.08) return tally('failed', '451 4.3.0 Try again later');
    return draw < 0.16 ? tally('lost', 'drop') : undefined;
  };
  return counts;
}

const persistently = (act, what) =>
  until(
    () =>
      act().then(
        (result) => result ?? true,
        () => false,
      ),
    what,
    patienceMs,
  );

const nomineesOf = ({ students }, { nominations }, { choices }) =>
  nominations.slice(0, choices).map((id) => students.find((student) => student.id === id));

/** The texts that reached a student, in chat or by email. */
const textsFor = ({ smtp }, { chat, email }) => (chat?.messages ?? smtp.to(email)).map(({ text }) => text);

/** Takes both sets from opening to published, with half of the kills in collecting and half in publishing. */
async function play(school, course, { killer, faults, random, kills }) {
  const { instructor, students, smtp } = school;
  let events = 0;

  /** Delivers as Slack does, until acknowledged and sometimes once more. */
  async function deliver(act) {
    const id = `event-${events++}`;
    await persistently(() => act(id), 'an acknowledgement');
    if (random() < killer.chance) await sleep(random() * 10).then(killer.kill);
    if (random() < 0.2) await persistently(() => act(id), 'an acknowledgement').then(() => faults.repeated++);
  }
  const hears = (person, answer, from = 0) =>
    until(() => answer.test(JSON.stringify(person.messages.slice(from))), `${answer}`, patienceMs);
  async function exchange(person, method, text, answer) {
    const from = person.messages.length;
    await deliver((id) => person[method](text, { id }));
    await hears(person, answer, from);
  }
  const command = (text, answer) => exchange(instructor, 'command', text, answer);
  const choicesOf = (student, set) =>
    nomineesOf(school, student, set)
      .map(({ email }) => email)
      .join(' and ');

  async function answerInChat(student) {
    for (const set of sets) {
      await exchange(student.chat, 'say', choicesOf(student, set), /Which team set/);
      await exchange(student.chat, 'press', set.name, new RegExp(`Saved for ${set.name}`));
    }
  }

  async function answerOnPage(student) {
    const [link] = smtp.to(student.email).at(-1).links;
    const page = (await persistently(() => signIn(link), 'the link to work')).course();
    const { open } = await persistently(() => page.get('/me'), 'their page');
    for (const set of sets) {
      const { setId } = open.find(({ name }) => name === set.name);
      await deliver((id) =>
        page.post('/messages', { id, setId, event: { kind: 'text', text: choicesOf(student, set) } }),
      );
      const shown = () => sleep(300).then(() => persistently(page.messages, 'their page'));
      await until(async () => JSON.stringify(await shown()).includes(`Saved for ${set.name}`), 'Saved', patienceMs);
    }
  }

  const isTold = (student, words) =>
    until(
      () => sets.every((set) => textsFor(school, student).some((text) => words.test(text) && text.includes(set.name))),
      `${words} for each set`,
      patienceMs,
    );

  /** Spends whatever is left of the budget at random moments, so that each phase has exactly its kills. */
  async function phase(budget, calls, work) {
    Object.assign(killer, { budget, chance: (2 * budget) / calls });
    await work();
    while (killer.budget > 0 || killer.restarting) await (killer.restarting ?? sleep(random() * 300).then(killer.kill));
  }

  await phase(Math.floor(kills / 2), 300, async () => {
    for (const { name, teams } of sets) {
      await command(`new ${name}, size ${classSize / teams}`, new RegExp(`Started ${name}`));
      await command('open', new RegExp(`${name}[^"]* is open`));
    }
    await Promise.all(
      students.map(async (student) => {
        await isTold(student, /Teams for/);
        if (student.nominations.length > 0) await (student.chat ? answerInChat : answerOnPage)(student);
      }),
    );
  });
  await phase(Math.ceil(kills / 2), 140, async () => {
    for (const { name } of sets) await command(`form ${name}`, new RegExp(`Draft teams for ${name}`));
    for (const { name } of sets) await deliver((id) => instructor.command(`publish ${name}`, { id }));
    for (const { teams } of sets) await hears(instructor, new RegExp(`Published ${teams} teams`));
    await Promise.all(students.map((student) => isTold(student, /You're in/)));
  });
  const listed = (await course.get('/sets')).sets;
  return Promise.all(sets.map(({ name }) => course.get(`/sets/${listed.find((set) => set.name === name).id}/board`)));
}

/** Throws if anything was lost, doubled or misplaced, and otherwise counts what was kept. */
function check(school, boards) {
  const { slack, moodle, students } = school;
  const nominators = students.filter(({ nominations }) => nominations.length > 0);
  const sorted = (groups) => groups.map((ids) => ids.map(String).sort().join()).sort();
  for (const [i, { teams, problem }] of boards.entries()) {
    assert.deepEqual(
      nominators.map(({ memberId }) => problem.students.find(({ id }) => id === memberId).nominations.toSorted()),
      nominators.map((student) =>
        nomineesOf(school, student, sets[i])
          .map(({ memberId }) => memberId)
          .sort(),
      ),
      'a confirmed nomination was lost',
    );
    assert.equal(teams.flatMap(({ members }) => members).length, classSize);
  }
  const teams = boards.flatMap((board) => board.teams).map(({ members }) => members);
  const accountOf = (id) => students.find(({ memberId }) => memberId === id).chat?.userId ?? [];
  assert.deepEqual(
    sorted(slack.rooms().map(({ members }) => members)),
    sorted(teams.map((members) => members.flatMap(accountOf))),
    'the channels are not the teams',
  );
  assert.deepEqual(
    sorted(moodle.course.groups.map(({ members }) => members)),
    sorted(teams),
    'the groups are not the teams',
  );
  assert.equal(moodle.course.sets.length, sets.length, 'a grouping was doubled');
  assert.ok(
    slack.rooms().every(({ messages }) => messages.length > 0),
    'a channel has no welcome',
  );
  const repeatsIn = (all) => all.length - new Set(all).size;
  const posts = students.map(({ chat }) => chat?.messages.map(({ blocks }) => JSON.stringify(blocks)) ?? []);
  const mails = school.smtp.mails.map(({ messageId }) => messageId);
  return {
    answers: nominators.length * sets.length,
    channels: slack.rooms().length,
    emails: new Set(mails).size,
    repeatedMessages: posts.reduce((sum, all) => sum + repeatsIn(all), 0),
    repeatedEmails: repeatsIn(mails),
  };
}

async function whereItStood({ instructor }, killer, folder) {
  const store = openSqliteStore(join(folder, 'formteams.sqlite'));
  const unfinished = (await jobs.find(store, {})).filter((job) => !isFinished(job));
  await store.close();
  const toStaff = instructor.messages.slice(-6).map(({ text }) => text.slice(0, 300));
  return JSON.stringify({ toStaff, unfinished, logs: killer.server.logs().split('\n').slice(-10) }, null, 2);
}

/**
 * One class with two team sets, on the built server between the fake Slack, the fake Moodle and a mail server. With
 * `upgradeKills`, it starts on data of format 1, and is killed that often while it upgrades them.
 * The seed fixes the class and the draws; which call meets which draw also depends on timing.
 * Throws if anything was lost, doubled or misplaced, and otherwise says what the server went through.
 */
export async function crashRound({ seed, kills, upgradeKills = 0, hangs = 0 }) {
  const random = seededRandom(seed);
  const folder = mkdtempSync(join(tmpdir(), 'formteams-'));
  const smtp = await startSmtp();
  let school;
  let killer;
  async function stopServer() {
    if (!killer) return;
    killer.budget = 0;
    await killer.restarting;
    await killer.server.stop();
  }
  try {
    const data = upgradeKills > 0 ? layOldData(folder) : { FORMTEAMS_DATA: folder };
    for (let kill = 0; kill < upgradeKills; kill++)
      assert.ok(await killDuringUpgrade(data, random), 'the upgrade had finished before the kill');
    const settings = { ...data, ...smtp.env, PORT: String(await freePort()), FORMTEAMS_LEASE_SECONDS: '1' };
    const cohort = generateCohort({ size: classSize, seed, participation: 1 });
    school = { ...(await startClass(cohort, { settings, inChat: (_, i) => i >= byEmail })), smtp };
    killer = createKiller(school.server);
    const course = await launchAndLink(school);
    const faults = injectFaults(school, killer, random, { hangs });
    const kept = check(school, await play(school, course, { killer, faults, random, kills }));
    await stopServer();
    assert.doesNotMatch(killer.logs + killer.server.logs(), /gave up a job/, 'a job was blamed for the kills');
    if (upgradeKills > 0) await checkOldData(folder);
    const upgradedAnswers = upgradeKills > 0 ? moreAnswers : 0;
    return { kills: killer.kills + upgradeKills, upgradeKills, upgradedAnswers, ...kept, ...faults };
  } catch (error) {
    if (killer) console.error(await whereItStood(school, killer, folder));
    throw error;
  } finally {
    await stopServer();
    await Promise.all([school?.stop(), smtp.stop()]);
    rmSync(folder, { recursive: true, force: true });
  }
}
