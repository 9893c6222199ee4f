import type { Context } from '../context.js';
import type { Feature } from '../feature.js';
import type { Member } from '../people/member.js';
import { idsWithout, nameEraser } from '../people/without.js';
import { latestOf, type Note, notes, notesFrom, startOf, textOf } from './notes.js';
import { replyHandler } from './replies.js';

const dayMs = 24 * 3_600_000;

/** Writes only the notes that change. */
async function changeAll(context: Context, courseId: string, change: (note: Note) => Note): Promise<void> {
  for (const note of await notes.find(context.store, { scope: courseId })) {
    if (JSON.stringify(change(note)) !== JSON.stringify(note))
      await notes.update(context.store, note.id, (latest) => latest && change(latest));
  }
}

function withoutMember(note: Note, member: Member, withoutName: (text: string) => string): Note {
  const from = idsWithout(note.request?.from ?? [], member);
  return {
    ...note,
    messages: note.messages.map((message) => ({ ...message, text: withoutName(message.text) })),
    about: idsWithout(note.about, member),
    request: note.request && from.length > 0 ? { ...note.request, from } : null,
  };
}

/** What was said goes, and the count stays. A note that is still being written to is younger than its set. */
function purge(context: Context, courseId: string, isCovered: (note: Note) => boolean): Promise<void> {
  const cutoff = context.now() - context.retentionDays * dayMs;
  return changeAll(context, courseId, (note) =>
    isCovered(note) && latestOf(note) < cutoff
      ? {
          ...note,
          messages: note.messages.map((message) => ({ ...message, text: '', checkIn: undefined })),
          ...{ about: [], request: null, isUrgent: false, isResolved: true },
        }
      : note,
  );
}

export const inboxFeature: Feature = {
  jobs: [replyHandler],
  ofCourse: [notes],
  async exportFromCourse(context, { course, member, roster }) {
    const sent = (await notesFrom(context, course.id, member.id)).map(({ messages, request, isResolved }) => ({
      messages: messages.map(({ staffId, text, at }) => ({ from: staffId === null ? 'student' : 'staff', text, at })),
      request: request && { ...request, from: request.from.map((id) => roster.byId.get(id)?.name ?? id) },
      isResolved,
    }));
    return { notes: sent };
  },
  async exportFromSet(context, { course, member }, set) {
    const sent = (await notesFrom(context, course.id, member.id)).filter(({ setId }) => setId === set.id);
    return { concerns: sent.map((note) => ({ text: textOf(note), at: startOf(note) })) };
  },
  async eraseFromCourse(context, { course, member }) {
    await notes.deleteAll(context.store, { scope: course.id, tag: member.id });
    const withoutName = nameEraser(member);
    await changeAll(context, course.id, (note) => withoutMember(note, member, withoutName));
  },
  purgeSet: (context, set) => purge(context, set.courseId, ({ setId }) => setId === set.id || setId === null),
  purgeCourse: (context, courseId) => purge(context, courseId, () => true),
};
