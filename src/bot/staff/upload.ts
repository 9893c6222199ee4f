import { createHash } from 'node:crypto';
import { unlimited } from '../../course/access/authority.js';
import { platformOf } from '../../course/context.js';
import { type ImportOptions, type ImportPreview, importFiles, previewImport } from '../../course/people/import.js';
import { isLive } from '../../course/team-sets/team-set.js';
import { FormteamsError } from '../../errors.js';
import type { Opaque } from '../../ports/chat.js';
import { type ColumnChoice, type ColumnQuestion, roleLabels, roles } from '../../roster/reading.js';
import type { SourceFile } from '../../roster/table.js';
import type { Upload } from '../conversation.js';
import { heading, list, note, numbered, type Part } from '../message.js';
import { setWords } from '../words/sets.js';
import { uploadWords } from '../words/upload.js';
import { ask, misuse, offer, type StaffCommand, type StaffTurn, stale } from './staff-turn.js';
import { takeTopicFile } from './topic-list.js';

const maxCandidates = 10;

const digestOf = ({ bytes }: SourceFile): string => createHash('sha256').update(bytes).digest('hex');

const download = ({ context, platform }: StaffTurn, handle: Opaque): Promise<SourceFile> =>
  platformOf(context, platform).download(handle);

function askAboutColumn(turn: StaffTurn, { message, candidates }: ColumnQuestion): Part {
  const options = [...candidates.slice(0, maxCandidates), uploadWords.noColumn];
  const buttons = options.map((label, i) =>
    offer(turn, label, 'import', { text: i === options.length - 1 ? 'none' : String(i), stamp: turn.stamp }),
  );
  return [
    message,
    numbered(options),
    candidates.length > maxCandidates && note(uploadWords.howToOverride(turn.platform)),
    ask(turn, { numbered: buttons }),
  ];
}

/** Each is a button, and can be typed after `import`. */
const switches = { 'add new': 'addNew', 'keep grades': 'keepGrades', 'keep apart': 'keepAvoidedApart' } as const;

function askToImport(turn: StaffTurn, preview: ImportPreview, options: ImportOptions): Part {
  const { reading, mode, sharplySmaller, leaving, grades } = preview;
  const offered: (keyof typeof switches | false)[] = [
    preview.newPeople.length > 0 && !options.addNew && 'add new',
    grades.lost > 0 && grades.keepable > 0 && 'keep grades',
    preview.avoided.length > 0 && !options.keepAvoidedApart && 'keep apart',
  ];
  const { stamp } = turn;
  const otherMode = mode === 'join' ? 'class-list' : 'join';
  const canSwitch = !turn.staff.course.lms && (mode === 'join' || leaving.length > 0);
  const yes = offer(turn, uploadWords.importLabel(sharplySmaller ? leaving.length : 0), 'import', {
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
    preview.keptByHand.length > 0 && uploadWords.keptByHand(preview.keptByHand),
    grades.lost + grades.keepable > 0 && uploadWords.grades(grades),
    turn.set &&
      turn.sets.filter(isLive).length > 1 &&
      reading.students.some(({ nominations }) => nominations.length > 0) &&
      setWords.nominationsGoTo(turn.set.name, turn.platform),
    preview.avoided.length > 0 && uploadWords.avoided(preview.avoided, options.keepAvoidedApart),
    reading.warnings.length > 0 && [uploadWords.toCheck, list(reading.warnings, 8)],
    uploadWords.confirm,
    note(uploadWords.howToOverride(turn.platform)),
    ask(turn, {
      yes,
      others: [
        ...offered.flatMap((text) =>
          text ? offer(turn, uploadWords.switchLabels[text], 'import', { text, stamp }) : [],
        ),
        ...(canSwitch ? [offer(turn, uploadWords.modeLabels[otherMode], 'import', { text: otherMode, stamp })] : []),
      ],
    }),
  ];
}

/** Shows how the file would be read, and asks the next question. Nothing changes yet. */
async function show(
  turn: StaffTurn,
  source: Pick<Upload, 'name' | 'handle'>,
  file: SourceFile,
  options: ImportOptions,
): Promise<Part> {
  const preview = await previewImport(turn.context, unlimited(turn.staff), [file], options);
  turn.membership.conversation.upload = {
    name: source.name,
    handle: source.handle,
    stamp: turn.stamp,
    digest: digestOf(file),
    // The yes is to this mode and this loss of students, whatever the class is like by then.
    options: { ...options, setId: turn.set?.id, mode: preview.mode, acceptSmaller: preview.sharplySmaller },
  };
  const [question] = preview.reading.questions;
  return [
    heading(uploadWords.title(source.name, turn.staff.course.title)),
    question ? askAboutColumn(turn, question) : askToImport(turn, preview, options),
  ];
}

export async function receiveFile(turn: StaffTurn, source: Pick<Upload, 'name' | 'handle'>): Promise<Part> {
  turn.membership.conversation.upload = null;
  const file = await download(turn, source.handle);
  return (await takeTopicFile(turn, file)) ?? show(turn, source, file, {});
}

/** Reads "grade is Final exam" and "gender none". */
function typedChoice(text: string): ColumnChoice | null {
  const role = roles.find((candidate) => text.toLowerCase().startsWith(`${roleLabels[candidate].toLowerCase()} `));
  if (!role) return null;
  const header = text.slice(roleLabels[role].length).replace(/^\s*(?:is\s|=|:)?\s*["“]?|["”]?\s*$/g, '');
  return { role, headers: header.toLowerCase() === 'none' ? [] : [header] };
}

async function pressedChoice(
  turn: StaffTurn,
  file: SourceFile,
  options: ImportOptions,
  value: string,
): Promise<ColumnChoice> {
  const [question] = (await previewImport(turn.context, unlimited(turn.staff), [file], options)).reading.questions;
  const header = question?.candidates[Number(value)];
  if (!question || (header === undefined && value !== 'none')) throw stale();
  return { role: question.role, source: question.source, headers: header === undefined ? [] : [header] };
}

export async function continueImport(turn: StaffTurn, { text, stamp }: StaffCommand): Promise<Part> {
  const { context, staff, membership, platform } = turn;
  const { upload } = membership.conversation;
  if (stamp !== undefined && stamp !== upload?.stamp) throw stale();
  if (!upload) return uploadWords.sendAFile(platform);
  const { options } = upload;
  const file = await download(turn, upload.handle);
  if (digestOf(file) !== upload.digest) throw new FormteamsError('conflict', uploadWords.fileChanged);
  if (text === '') return show(turn, upload, file, options);
  if (text === 'join' || text === 'class-list') return show(turn, upload, file, { ...options, mode: text });
  const [, option] = Object.entries(switches).find(([words]) => words === text.toLowerCase()) ?? [];
  if (option) return show(turn, upload, file, { ...options, [option]: true });
  if (stamp !== undefined && text === 'yes') {
    const imported = await importFiles(context, unlimited(staff), [file], options);
    membership.conversation.upload = null;
    return [
      uploadWords.imported(upload.name, staff.course.title),
      uploadWords.contents(imported),
      imported.notKeptApart.length > 0 && uploadWords.notKeptApart(imported.notKeptApart),
    ];
  }
  const choice = stamp === undefined ? typedChoice(text) : await pressedChoice(turn, file, options, text);
  if (!choice) throw misuse(turn, 'import');
  return show(turn, upload, file, { ...options, columns: [...(options.columns ?? []), choice] });
}
