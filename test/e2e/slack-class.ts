import { startFakeMoodle } from '../fakes/moodle.js';
import { startFakeSlack } from '../fakes/slack.js';
import { startServer, until } from '../support/server.js';
import { signIn } from '../support/web-client.js';

const genderButtons = { woman: 'Woman', man: 'Man', nonbinary: 'Non-binary' };

/** Waits for a message that matches, passing over any before it. */
export async function hears(person, pattern = /./) {
  person.heard ??= [];
  const matches = ({ text }) => pattern.test(text);
  const message = await until(() => {
    person.heard.push(...person.read());
    return person.heard.find(matches);
  }, String(pattern)).catch((error) => {
    throw new Error(`${error.message}, and heard only: ${JSON.stringify(person.heard, null, 2)}`);
  });
  person.heard.splice(0, person.heard.indexOf(message) + 1);
  return message;
}

/**
 * The built server between a Moodle course and a Slack workspace that both hold `students` (grades out of 4).
 * Moodle knows the gender only of those who nominate nobody, so the others are asked for theirs.
 */
export async function startClass(
  students,
  { mode = 'http', rateScale = 100, settings = {}, inChat = () => true } = {},
) {
  const slack = await startFakeSlack({ rateScale });
  const moodle = await startFakeMoodle({
    students: students.map(({ id, name, email, grade, gender, nominations }) => ({
      name,
      email,
      sisId: id,
      grade: grade === null ? null : grade * 25,
      gender: nominations.length === 0 ? gender : null,
    })),
  });
  const server = await startServer({ ...slack.env(mode), ...moodle.env, MOODLE_GENDER_FIELD: 'gender', ...settings });
  moodle.install(server.url);
  if (mode === 'http') slack.events.target = server.url;

  const join = ({ name, email }) => slack.addPerson({ name, email });
  return {
    slack,
    moodle,
    server,
    instructor: join(moodle.teacher),
    /** Each student, with their Slack account as `chat` and their id in formteams as `memberId`. */
    students: students.map((student, i) => ({
      ...student,
      chat: inChat(student, i) ? join(student) : null,
      memberId: moodle.subjectOf(moodle.students[i]),
    })),
    async stop() {
      await server.stop();
      await Promise.all([slack.stop(), moodle.stop()]);
    },
  };
}

/** The instructor opens the tool in Moodle and types its code into Slack. Gives the client of the course's pages. */
export async function launchAndLink({ moodle, instructor, students }) {
  const course = (await signIn(await moodle.launch(moodle.teacher))).course();
  await course.statusWhen(({ counts, sync }) => counts.students === students.length && sync);
  await instructor.command(`link ${await course.chatCode()}`);
  await hears(instructor, /Linked/);
  return course;
}

export async function open({ instructor, students }, options = '') {
  await instructor.command(`open ${options}`);
  await hears(instructor, /is open/);
  for (const { chat } of students) await hears(chat, /Name up to two classmates/);
}

/** Types the nominees' names, answers any question about them by word or by button, and answers the gender question if it comes. */
export async function nominate({ chat, gender }, nominees, { byWord = false } = {}) {
  await chat.say(`${nominees.map(({ name }) => name).join(' and ')}${byWord ? ' please' : ''}`);
  let reply = await hears(chat);
  for (let questions = 0; !reply.text.includes('Saved'); questions++) {
    const yes = reply.buttons.find((label) => label.startsWith('Yes'));
    const namesake = reply.buttons.find((label) => nominees.some(({ email }) => label.includes(email.split('@')[0])));
    if (questions > 2 || !(yes ?? namesake)) throw new Error(`No answer to: ${JSON.stringify(reply)}`);
    await (yes && byWord ? chat.say('yes') : chat.press(yes ?? namesake));
    reply = await hears(chat);
  }
  if (!reply.text.includes('your gender')) await hears(chat, /your gender/);
  await chat.press(genderButtons[gender] ?? 'Prefer not to say');
  await hears(chat);
}

/** Everyone who has nominees answers, all at once. */
export async function answerAll({ students }) {
  const byId = new Map(students.map((student) => [student.id, student]));
  const nominators = students.filter(({ nominations }) => nominations.length > 0);
  const nomineesOf = ({ nominations }) => nominations.map((id) => byId.get(id));
  await Promise.all(nominators.map((student, i) => nominate(student, nomineesOf(student), { byWord: i % 2 === 1 })));
  return nominators;
}

/** A bare `/formteams`. Gives the preview. */
export async function form({ instructor }) {
  await instructor.command('');
  return hears(instructor, /Draft teams/);
}

/** Presses the preview's button, and gives the report once every student has heard of their team. */
export async function publish({ instructor, students }) {
  await instructor.press('Publish');
  const report = await hears(instructor, /Published/);
  for (const student of students) student.teamMessage = await hears(student.chat, /You're in/);
  return report;
}
