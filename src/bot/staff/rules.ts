import { changeRules } from '../../course/collecting.js';
import { boards } from '../../course/drafts.js';
import type { Round } from '../../course/model.js';
import { currentRound } from '../../course/rounds.js';
import { FormteamsError } from '../../errors.js';
import { list, note, type Part } from '../message.js';
import { pin } from '../turn.js';
import { staffWords } from '../words/staff.js';
import { type Desk, misuse, namer, type Order, studentsIn } from './desk.js';

type Rules = Round['rules'];
type Rule = { kind: 'apart' | 'together'; ids: string[] } | { kind: 'pin'; ids: string[]; team: number };

const maxShown = 25;

function flattened(rules: Rules | undefined): Rule[] {
  return [
    ...(rules?.apart ?? []).map((ids): Rule => ({ kind: 'apart', ids })),
    ...(rules?.together ?? []).map((ids): Rule => ({ kind: 'together', ids })),
    ...(rules?.pins ?? []).map(({ studentId, team }): Rule => ({ kind: 'pin', ids: [studentId], team })),
  ];
}

function without(rules: Rules, unwanted: Rule): Rules {
  const differs = (kind: Rule['kind'], ids: string[]): boolean =>
    kind !== unwanted.kind || JSON.stringify(ids.toSorted()) !== JSON.stringify(unwanted.ids.toSorted());
  return {
    apart: rules.apart.filter((ids) => differs('apart', ids)),
    together: rules.together.filter((ids) => differs('together', ids)),
    pins: rules.pins.filter(({ studentId }) => differs('pin', [studentId])),
  };
}

async function describer(desk: Desk): Promise<(rule: Rule) => string> {
  const nameOf = await namer(desk);
  return (rule) => staffWords.rule(rule.kind === 'pin' ? rule.team : rule.kind, rule.ids.map(nameOf));
}

async function add(desk: Desk, kind: 'apart' | 'together', text: string): Promise<Part> {
  const { context, staff, platform } = desk;
  const ids = [...new Set((await studentsIn(desk, text)).map(({ id }) => id))];
  if (ids.length < 2) throw misuse(desk, 'rules');
  const round = await changeRules(context, staff, (rules) => {
    const others = without(rules, { kind, ids });
    return { ...others, [kind]: [...others[kind], ids] };
  });
  const hasTeams = (await boards.get(context.store, round.id)) !== null;
  return [
    staffWords.ruleAdded((await describer(desk))({ kind, ids })),
    hasTeams && staffWords.appliesNextTime(platform),
  ];
}

async function remove(desk: Desk, all: Rule[], number: number): Promise<Part> {
  const rule = await pin(desk, 'rule', all[number - 1] ?? null);
  if (!rule) throw new FormteamsError('not-found', staffWords.noSuchRule(number, desk.platform));
  await changeRules(desk.context, desk.staff, (rules) => without(rules, rule));
  return staffWords.ruleRemoved((await describer(desk))(rule));
}

export async function rules(desk: Desk, { text }: Order): Promise<Part> {
  const [, kind, names = ''] = /^(?:add |keep )?(apart|together)\b:?(.*)$/i.exec(text) ?? [];
  if (kind) return add(desk, kind.toLowerCase() === 'apart' ? 'apart' : 'together', names);
  const all = flattened((await currentRound(desk.context, desk.staff.course.id))?.rules);
  const number = /^(?:remove|delete) (\d+)$/i.exec(text)?.[1];
  if (number) return remove(desk, all, Number(number));
  if (text !== '') throw misuse(desk, 'rules');
  const describe = await describer(desk);
  return [
    all.length === 0 && staffWords.noRules,
    list(
      all.map((rule, i) => staffWords.numberedRule(i + 1, describe(rule))),
      maxShown,
    ),
    note(staffWords.rulesHint(desk.platform)),
  ];
}
