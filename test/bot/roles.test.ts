import { describe, expect, it } from 'vitest';
import { commandNames, isForStaff } from '../../src/bot/commands.js';
import { cast } from '../contracts/classroom.js';
import { classroomAt, contentsOf, heardAfter } from './scenes.js';

/** What follows each command. A new command fails the test until it is given here. */
const texts = {
  next: '',
  course: 'Polymer',
  sets: '',
  new: 'Lab pairs',
  sync: '',
  student: 'edit priya section B',
  import: '',
  set: 'strict on',
  open: '3 by friday',
  status: '',
  remind: '',
  email: 'off',
  extend: 'friday',
  close: '',
  rules: 'apart ada and lena',
  form: '',
  preview: '',
  move: 'ada to 2',
  swap: 'jiawei and lena',
  undo: '',
  rename: '1 to Otters',
  alternatives: '',
  takeback: '',
  groups: '',
  why: 'priya',
  publish: '',
  repair: '',
  inbox: '',
  choose: 'jo and lena for priya',
  checkin: 'now',
  peers: 'open',
  problems: '',
  export: '',
  accounts: '',
  channels: 'join',
  archive: '',
};
const staffCommands = commandNames.filter(isForStaff);
const lineOf = (name) => `${name} ${texts[name]}`.trim();
const refusal = "only this course's teaching staff can do that";
const classmates = /Lovelace|Jiawei Sun|Anand|Sanders|Haddad|91\.25/;

const someone = (id, more) => ({ id, name: `Pat ${id}`, email: `${id}@example.edu`, ...more });
const members = {
  ...cast,
  assistant: someone('assistant', { role: 'assistant' }),
  observer: someone('observer', { role: 'observer' }),
  'dropped student': someone('gone'),
  'excluded student': someone('excluded', { excluded: true }),
  'former instructor': someone('former', { role: 'instructor' }),
};

async function start() {
  const scene = await classroomAt('drafted', { members, present: Object.keys(members) });
  const { people, driver, addCourse, course } = scene;
  for (const id of ['former', 'gone']) await course.changeMember(id, { dropped: true });
  const other = someone('other', { role: 'instructor' });
  people["another course's instructor"] = await driver.addPerson(other);
  people.stranger = await driver.addPerson(someone('stranger'));
  people.student = people.Tom;
  const algebra = await addCourse('Algebra', [other, someone('one'), someone('two')]);
  await algebra.link();
  const forge = (name) => (person) =>
    person.send({ kind: 'button', action: JSON.stringify({ course: course.id, step: name, value: texts[name] }) });
  return { ...scene, algebra, forge };
}

describe('every staff command', () => {
  it('is in this test', () => expect(Object.keys(texts).sort()).toEqual(staffCommands.toSorted()));

  it.each(['student', 'observer', 'dropped student', 'excluded student', 'former instructor', 'stranger'])(
    'is refused to a %s, as a command, as a message and as a button',
    async (role) => {
      const scene = await start();
      const person = scene.people[role];
      const before = await contentsOf(scene.context.store);
      for (const name of staffCommands) {
        const asCommand = await heardAfter(scene, person, () => person.command(lineOf(name)));
        const asMessage = await heardAfter(scene, person, () => person.say(lineOf(name)));
        const asButton = await heardAfter(scene, person, scene.forge(name));
        expect(asCommand, name).toContain(role === 'stranger' ? "I don't know you from any course" : refusal);
        expect(asButton, name).toContain(refusal);
        expect(asMessage, name).not.toBe('');
        expect(asCommand + asMessage + asButton, name).not.toMatch(classmates);
      }
      expect(
        await heardAfter(scene, person, () => person.upload({ name: 'a.csv', bytes: Buffer.from('name\nEve\nMal') })),
      ).toContain("only a course's teaching staff can send me files");
      expect(await contentsOf(scene.context.store)).toEqual(before);
    },
  );

  it("is refused to another course's instructor, who names this course or forges its button", async () => {
    const scene = await start();
    const person = scene.people["another course's instructor"];
    const before = await contentsOf(scene.context.store);
    for (const name of staffCommands) {
      const named = await heardAfter(scene, person, () => person.command(`Polymer Physics: ${lineOf(name)}`));
      expect(named, name).toContain("You don't teach a course of that name");
      expect(await heardAfter(scene, person, scene.forge(name)), name).toContain(refusal);
    }
    expect(await contentsOf(scene.context.store)).toEqual(before);
  });

  it.each(['Grace', 'assistant'])('is open to %s', async (role) => {
    const scene = await start();
    const person = scene.people[role];
    for (const name of staffCommands) {
      const heard = await heardAfter(scene, person, () => person.command(lineOf(name)));
      expect(heard, name).not.toMatch(
        /^$|teaching staff can do that|didn't follow|don't know that command|don't teach/,
      );
    }
  });
});

it('keeps the two roles of someone who assists in one course and studies in another apart', async () => {
  const scene = await classroomAt('open');
  const algebra = await scene.addCourse('Algebra', [{ ...cast.Tom, role: 'assistant' }, cast.Jo, cast.Lena]);
  await algebra.link();
  await scene.play(`
    Tom: open 2 by friday
    Bot: Algebra Algebra is open: 2 students, in teams of 2. …
    Tom: ada and priya
    Bot: Polymer Physics Did you mean Ada Lovelace and Priya Anand? …
    Tom: yes
    Bot: Saved for Polymer Physics: …
    Tom: status
    Bot: Teams for Polymer Physics … You asked for Ada Lovelace and Priya Anand. …
    Bot: Algebra, Round 1 … 0 of 2 students have answered. …
    Tom: /formteams Polymer Physics: status
    Bot: You don't teach a course of that name here, …
    Tom: /formteams close in Polymer Physics
    Bot: I didn't follow that, so I changed nothing. …
  `);
  const action = JSON.stringify({ course: scene.course.id, step: 'preview' });
  expect(await heardAfter(scene, scene.people.Tom, (tom) => tom.send({ kind: 'button', action }))).toContain(refusal);
});

it("refuses a student's button from staff, and from a student who has since been dropped", async () => {
  const scene = await classroomAt('open');
  await scene.play(`
    Tom: ada
    Bot: Did you mean Ada Lovelace? [Yes] [Change]
  `);
  const { action } = scene.people.Tom.messages.at(-1).buttons[0];
  const press = (person) => person.send({ kind: 'button', action });
  await scene.course.changeMember('tom', { dropped: true });
  expect(await heardAfter(scene, scene.people.Tom, press)).toContain("not on this course's list of students");
  expect(await heardAfter(scene, scene.people.Grace, press)).toContain("not on this course's list of students");
  expect(await heardAfter(scene, scene.people.Jo, press)).toMatch(/^That button is from an earlier message(?!.*Ada)/s);
  expect([await scene.course.choicesOf('tom'), await scene.course.choicesOf('jo')]).toEqual([[], []]);
});
