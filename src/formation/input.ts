import { z } from 'zod';
import { FormteamsError } from '../errors.js';
import { quoted } from '../roster/text.js';
import { checkSettings, defaultGradeLimit, defaultSettings, type SettingsChange } from './settings.js';
import { readWeek } from './times/typed.js';
import { merged, WEEK } from './times/week.js';
import { timeZoneNamed, unknownZone } from './times/zones.js';
import { topicOf } from './topics/topic.js';
import type { Availability, Problem, Rules, Student, Topic } from './types.js';

export type StudentInput = Pick<Student, 'id'> &
  Partial<Omit<Student, 'availability'>> & {
    /** As text, such as "Mon 09:00-12:00; Thu 17:00-20:00", it is in `timeZone`. */
    availability?: Availability | string | null;
    timeZone?: string | null;
  };

export interface ProblemInput {
  students: StudentInput[];
  settings?: Omit<SettingsChange, 'topics'> & { topics?: (Pick<Topic, 'name'> & Partial<Topic>)[] };
  rules?: Partial<Rules>;
}

const ids = z.array(z.string());
const optionalText = z.string().nullable().default(null);

const zone = z
  .string()
  .refine(timeZoneNamed, { error: ({ input }) => unknownZone(String(input)) })
  .transform(timeZoneNamed)
  .nullable();

const minute = z
  .int()
  .min(0)
  .max(2 * WEEK);
export const availabilitySchema = z.object({
  free: z
    .array(z.tuple([minute, minute]).refine(([from, to]) => from < to, 'A span must end after it begins.'))
    .max(700)
    .transform(merged),
  timeZone: zone.default(null),
});

export const topicSchema = z.strictObject({
  name: z.string().trim(),
  teams: z.number().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  required: z.boolean().optional(),
  sections: z.array(z.string()).optional(),
  formerNames: z.array(z.string()).optional(),
});

const student = z.object({
  id: z.string().min(1),
  name: z.string().optional(),
  email: optionalText,
  gender: z.enum(['woman', 'man', 'nonbinary']).nullable().default(null),
  grade: z.number().nullable().default(null),
  nominations: ids.default([]),
  section: optionalText,
  attributes: z.record(z.string(), z.string()).default({}),
  availability: z.union([z.string(), availabilitySchema]).nullish(),
  timeZone: zone.optional(),
  topics: ids.optional(),
});

// Settings and rules are strict, since a misspelt one would otherwise be ignored in silence.
const settings = z.strictObject({
  method: z.enum(['best', 'paper']).default(defaultSettings.method),
  size: z.number().default(defaultSettings.size),
  teamCount: z.number().nullable().default(defaultSettings.teamCount),
  seed: z.number().default(defaultSettings.seed),
  isolation: z.enum(['auto', 'both', 'women', 'off']).default(defaultSettings.isolation),
  protectNonbinary: z.boolean().default(defaultSettings.protectNonbinary),
  gradeSpread: z.union([z.number(), z.literal('auto')]).default('auto'),
  defaultGradeSpread: z.number().nullable().default(null),
  allowOutsiders: z.boolean().default(false),
  preferMixed: z.boolean().default(false),
  bySection: z.boolean().default(defaultSettings.bySection),
  spreadBy: z.array(z.string()).default([]),
  groupBy: z.array(z.string()).default([]),
  meet: z.number().nullable().optional(),
  timeZone: zone.optional(),
  termStart: z.string().nullable().optional(),
  topics: z.array(topicSchema).optional(),
  friendsFirst: z.boolean().optional(),
});

const teamNumber = z.int().min(1);
const rules = z.strictObject({
  apart: z.array(ids).default([]),
  together: z.array(ids).default([]),
  pins: z.array(z.object({ studentId: z.string(), team: teamNumber })).default([]),
  locked: z
    .array(
      z.object({
        number: teamNumber,
        name: z.string(),
        section: optionalText,
        members: ids,
        topic: z.string().optional(),
      }),
    )
    .default([]),
  earlier: z.array(ids).default([]),
});

const problem = z.strictObject({
  students: z.array(student),
  settings: settings.prefault({}),
  rules: rules.prefault({}),
});

/** Checks the shape of outside data and fills in every default. Throws `bad-input`. */
export function problemOf(input: ProblemInput): Problem {
  const { data, error } = problem.safeParse(input);
  if (error) throw new FormteamsError('bad-input', z.prettifyError({ issues: error.issues.slice(0, 10) }));
  const { topics, ...others } = data.settings;
  const given = { ...others, ...(topics && { topics: topics.map((topic) => topicOf(topic, others.size)) }) };
  // Not marked as a default, so that a program which then sets a limit gets that limit, even if it is the same.
  const usual = defaultGradeLimit({ ...given, gradeSpread: 0 }, data.students.length);
  const filled = {
    ...given,
    gradeSpread: data.settings.gradeSpread === 'auto' ? usual : data.settings.gradeSpread,
  };
  checkSettings(filled);
  return { ...data, settings: filled, students: data.students.map(studentOf) };
}

function studentOf({ availability, timeZone = null, ...rest }: z.infer<typeof student>): Student {
  const named = { ...rest, name: rest.name ?? rest.id };
  if (!availability) return named;
  if (typeof availability !== 'string')
    return { ...named, availability: { ...availability, timeZone: availability.timeZone ?? timeZone } };
  const free = readWeek(availability);
  if (free) return { ...named, availability: { free, timeZone } };
  throw new FormteamsError(
    'bad-input',
    `The availability of student "${rest.id}", ${quoted(availability)}, was not understood. Write it as in "Mon 09:00-12:00; Thu 17:00-20:00".`,
  );
}
