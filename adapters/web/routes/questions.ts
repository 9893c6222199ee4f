import { z } from 'zod';
import type { Enrolled } from '../../../src/course/access/authority.js';
import { saveAnswer } from '../../../src/course/questions/answering.js';
import { getAnswer } from '../../../src/course/questions/answers.js';
import { availability } from '../../../src/course/questions/availability.js';
import type { Question } from '../../../src/course/questions/question.js';
import { maxRanked, rankedNow, topicRanking, topicsFor } from '../../../src/course/questions/topics.js';
import { isInSet } from '../../../src/course/team-sets/students.js';
import { isOpen, needsName, setsOf } from '../../../src/course/team-sets/team-set.js';
import { availabilitySchema } from '../../../src/formation/input.js';
import type { Availability } from '../../../src/formation/types.js';
import { decodeFile, encodedFileSchema, uploadBytes } from '../encoded-file.js';
import { type Call, forAnyStaff, forStudent, type Route } from '../route.js';

/** The open questions besides teammates, with the student's own answers. */
export interface QuestionsView {
  /** One answer serves every set. `hours` is the longest meeting that any of them asks for. */
  times: { setId: string; hours: number; isAnswered: boolean; value: Availability | null } | null;
  topics: {
    setId: string;
    setName: string | null;
    offered: string[];
    most: number;
    isAnswered: boolean;
    value: string[];
  }[];
}

async function viewFor({ context }: Call, { course, member }: Enrolled): Promise<QuestionsView> {
  const sets = await setsOf(context, course.id);
  const open = sets.filter((set) => isOpen(set, context.now()) && isInSet(set, member));
  const answerTo = async <Value>(
    question: Question<Value>,
    setId: string,
  ): Promise<{ setId: string; isAnswered: boolean; value: Value }> => {
    const { value, answeredAt } = await getAnswer(context, setId, question, member.id);
    return { setId, isAnswered: answeredAt !== null, value };
  };
  const meeting = open.findLast(availability.isAsked);
  const hours = Math.max(0, ...open.map(({ settings }) => settings.meet ?? 0));
  const topics = open.filter(topicRanking.isAsked).map(async (set) => {
    const answer = await answerTo(topicRanking, set.id);
    return {
      ...answer,
      value: rankedNow(set.settings)(answer.value),
      setName: needsName(set, sets) ? set.name : null,
      offered: topicsFor(set, member),
      most: maxRanked,
    };
  });
  return {
    times: meeting ? { ...(await answerTo(availability, meeting.id)), hours } : null,
    topics: await Promise.all(topics),
  };
}

function answering<Value>(question: Question<Value>, value: z.ZodType<Value>): Route {
  return forStudent(`POST /courses/:course/questions/${question.id}`, async (call, student) => {
    const given = await call.body(z.object({ setId: z.string().max(200), value }));
    await saveAnswer(call.context, student, given.setId, question, given.value as Value);
    return viewFor(call, student);
  });
}

export const questionRoutes: Route[] = [
  forStudent('GET /courses/:course/questions', viewFor),
  answering(availability, availabilitySchema.nullable()),
  answering(topicRanking, z.array(z.string().max(200)).max(50)),
  // It stores nothing: the list is saved with the set's other settings.
  forAnyStaff('POST /courses/:course/topic-list', async ({ context, body }) => {
    const { file, size } = await body(z.object({ file: encodedFileSchema, size: z.int().min(2).max(12) }), uploadBytes);
    return context.files.readTopics(decodeFile(file), size);
  }),
];
