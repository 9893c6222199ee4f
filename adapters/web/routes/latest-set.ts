import type { Staff } from '../../../src/course/access/authority.js';
import { nothingToMark } from '../../../src/course/assessment/marks/marked-class.js';
import { onLatestOrNewSet, onLatestSet, openLatestSet, startNextSet } from '../../../src/course/team-sets/latest.js';
import { onSet, type SetStaff } from '../../../src/course/team-sets/set-staff.js';
import { requireStudents } from '../../../src/course/team-sets/students.js';
import { setsOf } from '../../../src/course/team-sets/team-set.js';
import { type Call, type Endpoint, forStaff, type Route } from '../route.js';
import { setView } from '../set-view.js';
import { boardSteps, exporting } from './board.js';
import { markedWorkbook, markingWorkbook } from './marks.js';
import { ruleChange, type SetHandler, setSteps, settingsIn, solving } from './sets.js';

// The routes that name no team set. Each does what its twin under /sets/:set does, to the course's latest set.

type Finder = (call: Call, staff: Staff) => Promise<SetStaff>;

const existing: Finder = ({ context }, staff) => onLatestSet(context, staff);

/** A set is started if there is none, once the request is known to be sound. */
const orNew =
  (check: (call: Call, staff: Staff) => Promise<unknown>): Finder =>
  async (call, staff) => {
    await check(call, staff);
    return onLatestOrNewSet(call.context, staff);
  };

const canSolve = orNew(async ({ context, body }, { course }) => {
  await body(solving);
  await requireStudents(context, course.id);
});

/** Marking goes on after the next set has begun. */
const lastPublished: Finder = async ({ context }, staff) => {
  const set = (await setsOf(context, staff.course.id)).findLast(({ publication }) => publication);
  if (!set) throw nothingToMark();
  return onSet(staff, set);
};

const onLatest = (endpoint: Endpoint, handle: SetHandler, find = existing): Route =>
  forStaff(endpoint, async (call, staff) => handle(call, await find(call, staff)));

const at = '/courses/:course';

export const latestSetRoutes: Route[] = [
  onLatest(`PATCH ${at}/round`, setSteps.configure, orNew(settingsIn)),
  onLatest(
    `POST ${at}/round/rules`,
    setSteps.rules,
    orNew(({ body }) => body(ruleChange)),
  ),
  ...(['form', 'repair'] as const).map((step) => onLatest(`POST ${at}/round/${step}`, setSteps[step], canSolve)),
  ...(['remind', 'close', 'publish', 'retry', 'archive'] as const).map((step) =>
    onLatest(`POST ${at}/round/${step}`, setSteps[step]),
  ),
  onLatest(`GET ${at}/round/concerns`, setSteps.concerns),
  forStaff(`POST ${at}/round/open`, async (call, staff) =>
    setView(staff.course, await openLatestSet(call.context, staff, await settingsIn(call, staff))),
  ),
  forStaff(`POST ${at}/round/next`, async ({ context }, staff) =>
    setView(staff.course, await startNextSet(context, staff)),
  ),

  onLatest(`GET ${at}/board`, boardSteps.view),
  onLatest(`PATCH ${at}/board`, boardSteps.edit),
  onLatest(`GET ${at}/board/reasons/:member`, boardSteps.reasons),
  onLatest(`GET ${at}/board/exports/:format`, exporting(false)),
  onLatest(`GET ${at}/marks`, markingWorkbook(false), lastPublished),
  onLatest(`POST ${at}/marks`, markedWorkbook(false), lastPublished),
];
