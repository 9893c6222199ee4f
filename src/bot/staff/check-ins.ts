import { seesAllOf } from '../../course/access/seen.js';
import { repeatCheckIns } from '../../course/assessment/change.js';
import { type Repeat, requireTeams, startCheckIn } from '../../course/assessment/start.js';
import { type CheckIn, isCheckIn, isSurveyOpen, surveysOf } from '../../course/assessment/survey.js';
import { isLive } from '../../course/team-sets/team-set.js';
import type { Part } from '../message.js';
import { pin } from '../turn.js';
import { withDigits } from '../words/heard.js';
import { staffSurveyLabels as labels, staffSurveyWords as words } from '../words/staff-surveys.js';
import { misuse, offer, onSetMeant, type StaffCommand, type StaffTurn, setMeant, stale } from './staff-turn.js';
import { checkInNews, schedule } from './survey-news.js';
import { begun, begunBefore, sharedSteps, surveyDeadlineIn, takeStep } from './survey-steps.js';

const once = /^(?:now|once|start|open|ask)(?: now| once)?$/;
const repeating =
  /^(?:(?:start|open|ask|repeat) )?(daily|weekly|fortnightly|every (?:(\d{1,2}|other) )?(day|week)s?)(?:,? (?:until|till) (.+))?$/;
const daysIn: Record<string, number> = { daily: 1, weekly: 7, fortnightly: 14, day: 1, week: 7 };

function repeatIn(turn: StaffTurn, text: string): Repeat | null {
  const [, word = '', amount = '1', unit, until] = repeating.exec(withDigits(text)) ?? [];
  const days = daysIn[unit ?? word];
  if (!days) return null;
  return {
    days: days * (amount === 'other' ? 2 : Number(amount)),
    until: until === undefined ? undefined : surveyDeadlineIn(turn, until),
  };
}

async function show(turn: StaffTurn, latest: CheckIn | undefined): Promise<Part> {
  const { context, staff } = turn;
  const set = setMeant(turn);
  const step = (label: string, text: string): Part =>
    isLive(set) && seesAllOf(staff, set) && offer(turn, label, 'checkin', { text, stamp: latest?.id ?? '' });
  if (!latest) {
    if (seesAllOf(staff, set)) await requireTeams(context, onSetMeant(turn));
    return [words.aboutCheckIns, step(labels.once, 'now'), step(labels.weekly, 'weekly')];
  }
  return [
    await checkInNews(turn, latest),
    !isSurveyOpen(latest, set, context.now()) && step(labels.again, 'now'),
    latest.repeat && step(labels.stop, 'stop'),
  ];
}

export async function checkIns(turn: StaffTurn, { text: typed, stamp }: StaffCommand): Promise<Part> {
  const { context, platform } = turn;
  const set = setMeant(turn);
  const all = (await surveysOf(context, set.id)).filter(isCheckIn);
  const text = typed.toLowerCase();
  if (text === '' || text === 'status') return show(turn, all.at(-1));
  const staff = onSetMeant(turn);
  const count = await pin(turn, 'check-ins', all.length);
  const [latest, started] = [all[count - 1], all[count]];
  // Stopping is right whichever check-in the button came with.
  if (/^(?:stop|off)(?: repeating)?$/.test(text)) return repeatCheckIns(context, staff, null).then(() => words.stopped);
  if (stamp !== undefined && stamp !== (latest?.id ?? '')) throw stale();

  const step = sharedSteps.find((one) => text.split(' ')[0] === one);
  if (step) return latest ? takeStep(turn, latest, step, typed.slice(step.length).trim()) : words.noCheckIn(platform);
  const repeat = repeatIn(turn, text);
  if (!repeat && !once.test(text)) throw misuse(turn, 'checkin');
  if (started) return [await begunBefore(turn, started), schedule(turn, started)];
  if (repeat && latest && isSurveyOpen(latest, set, context.now()))
    return schedule(turn, await repeatCheckIns(context, staff, repeat));
  const checkIn = await startCheckIn(context, staff, { repeat: repeat ?? undefined });
  return [await begun(turn, checkIn), schedule(turn, checkIn)];
}
