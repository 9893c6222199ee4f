import { createHash } from 'node:crypto';
import { platformOf } from '../../course/context.js';
import { type ImportOptions, type ImportPreview, importFiles, previewImport } from '../../course/import.js';
import { FormteamsError } from '../../errors.js';
import type { Opaque } from '../../ports/chat.js';
import { type ColumnChoice, type ColumnQuestion, roleLabels, roles } from '../../roster/reading.js';
import type { SourceFile } from '../../roster/table.js';
import type { Upload } from '../conversation.js';
import { heading, list, note, numbered, type Part } from '../message.js';
import { uploadWords } from '../words/upload.js';
import { ask, type Desk, misuse, type Order, offer, stale } from './desk.js';

const maxCandidates = 10;

const digestOf = ({ bytes }: SourceFile): string => createHash('sha256').update(bytes).digest('hex');

const download = ({ context, platform }: Desk, handle: Opaque): Promise<SourceFile> =>
  platformOf(context, platform).download(handle);

function askAboutColumn(desk: Desk, { message, candidates }: ColumnQuestion): Part {
  const options = [...candidates.slice(0, maxCandidates), uploadWords.noColumn];
  const buttons = options.map((label, i) =>
    offer(desk, label, 'import', { text: i === options.length - 1 ? 'none' : String(i), stamp: desk.turn.stamp }),
  );
  return [
    message,
    numbered(options),
    candidates.length > maxCandidates && note(uploadWords.howToOverride(desk.platform)),
    ask(desk, { numbered: buttons }),
  ];
}

function askToImport(desk: Desk, preview: ImportPreview): Part {
  const { reading, mode, sharplySmaller, leaving } = preview;
  const { stamp } = desk.turn;
  const hasGrades = reading.students.some(({ grade }) => grade !== null);
  const otherMode = mode === 'join' ? 'class-list' : 'join';
  const canSwitch = !desk.staff.course.lms && (mode === 'join' || leaving.length > 0);
  const yes = offer(desk, uploadWords.importLabel(sharplySmaller ? leaving.length : 0), 'import', {
    text: 'yes',
    stamp,
    primary: !sharplySmaller,
  });
  return [
    uploadWords.howRead,
    list(
      reading.columns.flatMap((table) => uploadWords.columns(table, reading.columns.length > 1)),
      20,
    ),
    uploadWords.contents(preview),
    uploadWords.effect(preview),
    hasGrades && preview.joining.length < reading.students.length && uploadWords.replacesGrades,
    reading.avoid.length > 0 && uploadWords.avoidUnused(desk.platform),
    reading.warnings.length > 0 && [uploadWords.toCheck, list(reading.warnings, 8)],
    uploadWords.confirm,
    note(uploadWords.howToOverride(desk.platform)),
    ask(desk, {
      yes,
      others: canSwitch ? [offer(desk, uploadWords.modeLabels[otherMode], 'import', { text: otherMode, stamp })] : [],
    }),
  ];
}

/** Shows how the file would be read, and asks the next question. Nothing changes yet. */
async function show(
  desk: Desk,
  source: Pick<Upload, 'name' | 'handle'>,
  file: SourceFile,
  options: ImportOptions,
): Promise<Part> {
  const preview = await previewImport(desk.context, desk.staff, [file], options);
  desk.seat.conversation.upload = {
    name: source.name,
    handle: source.handle,
    stamp: desk.turn.stamp,
    digest: digestOf(file),
    // The yes is to this mode and this loss of students, whatever the class is like by then.
    options: { ...options, mode: preview.mode, acceptSmaller: preview.sharplySmaller },
  };
  const [question] = preview.reading.questions;
  return [
    heading(uploadWords.title(source.name, desk.staff.course.title)),
    question ? askAboutColumn(desk, question) : askToImport(desk, preview),
  ];
}

export async function receiveFile(desk: Desk, source: Pick<Upload, 'name' | 'handle'>): Promise<Part> {
  desk.seat.conversation.upload = null;
  return show(desk, source, await download(desk, source.handle), {});
}

/** Reads "grade is Final exam" and "gender none". */
function typedChoice(text: string): ColumnChoice | null {
  const role = roles.find((candidate) => text.toLowerCase().startsWith(`${roleLabels[candidate].toLowerCase()} `));
  if (!role) return null;
  const header = text.slice(roleLabels[role].length).replace(/^\s*(?:is\s|=|:)?\s*["“]?|["”]?\s*$/g, '');
  return { role, headers: header.toLowerCase() === 'none' ? [] : [header] };
}

async function pressedChoice(
  desk: Desk,
  file: SourceFile,
  options: ImportOptions,
  value: string,
): Promise<ColumnChoice> {
  const [question] = (await previewImport(desk.context, desk.staff, [file], options)).reading.questions;
  const header = question?.candidates[Number(value)];
  if (!question || (header === undefined && value !== 'none')) throw stale();
  return { role: question.role, source: question.source, headers: header === undefined ? [] : [header] };
}

export async function continueImport(desk: Desk, { text, stamp }: Order): Promise<Part> {
  const { context, staff, seat, platform } = desk;
  const { upload } = seat.conversation;
  if (stamp !== undefined && stamp !== upload?.stamp) throw stale();
  if (!upload) return uploadWords.sendAFile(platform);
  const { options } = upload;
  const file = await download(desk, upload.handle);
  if (digestOf(file) !== upload.digest) throw new FormteamsError('conflict', uploadWords.fileChanged);
  if (text === '') return show(desk, upload, file, options);
  if (text === 'join' || text === 'class-list') return show(desk, upload, file, { ...options, mode: text });
  if (stamp !== undefined && text === 'yes') {
    const imported = await importFiles(context, staff, [file], options);
    seat.conversation.upload = null;
    return [uploadWords.imported(upload.name, staff.course.title), uploadWords.contents(imported)];
  }
  const choice = stamp === undefined ? typedChoice(text) : await pressedChoice(desk, file, options, text);
  if (!choice) throw misuse(desk, 'import');
  return show(desk, upload, file, { ...options, columns: [...(options.columns ?? []), choice] });
}
