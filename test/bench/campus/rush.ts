// The busy minute: deadlines pass while students answer, a large class is published, and one student floods the bot.
import { setTimeout as sleep } from 'node:timers/promises';
import { patiently } from './build.js';

/** Students write from the start. The deadlines are spread over a minute from here, and the last gets a minute more. */
const firstDeadlineMs = 15_000;
const minuteMs = 60_000;
export const rushMs = firstDeadlineMs + 2 * minuteMs;

const untilTime = (at) => sleep(Math.max(0, at - Date.now()));
const said = ({ messages }, pattern, from = 0) => messages.slice(from).filter(({ text }) => pattern.test(text)).length;

/** Gives what people saw. A time is Infinity for what had not happened by `patienceMs` after the rush. */
export async function playRush(classes, { onEnd, patienceMs }) {
  const having = (role) => classes.filter((one) => one.role === role);
  const [[large], small, others] = ['large', 'small', 'other'].map(having);
  const start = Date.now() + 100 * small.length + 1000;
  const seen = { acknowledgements: [], floodAcknowledgements: [], replies: [], firstChannels: [], held: 0 };
  async function secondsUntil(probe, since) {
    for (; Date.now() < start + rushMs + patienceMs; await sleep(100)) if (probe()) return (Date.now() - since) / 1000;
    return Infinity;
  }

  async function say(chat, text, times) {
    const sent = performance.now();
    times.push(
      await chat.say(text).then(
        () => performance.now() - sent,
        () => Infinity,
      ),
    );
  }

  /** A draft that falls short of an aim waits for the staff, who here publish it as soon as they hear. */
  async function publishIfHeld({ course, teacher }, hasChannel) {
    const isHeld = () => said(teacher, /Draft teams/) > 0;
    await secondsUntil(() => isHeld() || hasChannel(), 0);
    if (!isHeld()) return;
    seen.held++;
    const { revision } = (await patiently(course.get)).board;
    await patiently(() => course.post('/round/publish', { revision }));
  }

  async function nominate({ students }, { chat, nominations }, at) {
    await untilTime(at);
    const emails = nominations.map((id) => students.find((other) => other.id === id).email);
    const before = chat.messages.length;
    await say(chat, emails.join(' and ') || 'no preference', seen.acknowledgements);
    seen.replies.push(await secondsUntil(() => said(chat, /Saved/, before), at));
  }

  async function meetDeadline(one, i) {
    const deadline = Math.round(start + firstDeadlineMs + (i * minuteMs) / small.length);
    await sleep(100 * i);
    await patiently(() => one.course.patch('/round', { deadline: new Date(deadline).toISOString() }));
    const late = one.students.filter((_, n) => n % 3 > 0);
    const answers = late.map((student, n) =>
      nominate(one, student, start + ((n + i / small.length) * (deadline - 3000 - start)) / late.length),
    );
    await untilTime(deadline);
    const accounts = new Set(one.students.map(({ chat }) => chat.userId));
    const hasChannel = () =>
      [...one.space.workspace.channels.values()].some(({ members }) => [...members].some((id) => accounts.has(id)));
    const [seconds] = await Promise.all([
      secondsUntil(hasChannel, deadline),
      publishIfHeld(one, hasChannel),
      ...answers,
    ]);
    seen.firstChannels.push(seconds);
  }

  /** Two messages for each course of the campus, over a minute, from the large class's workspace. */
  async function flood() {
    const { chat } = others.find(({ space }) => space === large.space).students.at(-1);
    const count = 2 * classes.length;
    const sending = (_, n) =>
      untilTime(start + firstDeadlineMs + (n * minuteMs) / count).then(() =>
        say(chat, 'status', seen.floodAcknowledgements),
      );
    await Promise.all(Array.from({ length: count }, sending));
    return chat;
  }

  const { revision } = (await patiently(large.course.get)).board;
  const [flooder] = await Promise.all([
    flood(),
    untilTime(start).then(() => patiently(() => large.course.post('/round/publish', { revision }))),
    untilTime(start + rushMs).then(onEnd),
    ...small.map(meetDeadline),
    // One student of every other course answers too.
    ...others.map((one, i) =>
      nominate(one, one.students[1], start + (i * (firstDeadlineMs + minuteMs)) / others.length),
    ),
  ]);
  const inLarge = new Set(large.students.map(({ chat }) => chat.userId));
  return {
    ...seen,
    floodNotices: said(flooder, /faster than I could answer/),
    largeChannels: large.space.rooms().filter(({ members }) => members.some((id) => inLarge.has(id))).length,
  };
}
