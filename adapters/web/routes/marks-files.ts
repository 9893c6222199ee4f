import { requireMarkedClass } from '../../../src/course/assessment/marks/marked-class.js';
import type { Context } from '../../../src/course/context.js';
import type { SetStaff } from '../../../src/course/team-sets/set-staff.js';
import { getSet } from '../../../src/course/team-sets/team-set.js';
import { fileStem } from '../../../src/file-stem.js';
import { withTheirTeams } from '../../../src/marks/known-members.js';
import type { KnownMember } from '../../../src/marks/types.js';
import type { SourceFile } from '../../../src/roster/table.js';
import { type EncodedFile, encodeFile } from '../encoded-file.js';

/** What an uploaded workbook is compared with. */
export const presentMembers = async (context: Context, staff: SetStaff): Promise<KnownMember[]> =>
  withTheirTeams((await requireMarkedClass(context, staff)).teams);

export async function named(
  context: Context,
  { setId }: SetStaff,
  file: SourceFile,
  namesSet: boolean,
): Promise<EncodedFile> {
  const { name, number } = await getSet(context, setId);
  return encodeFile(namesSet ? { ...file, name: `${fileStem(name) ?? `set-${number}`}-${file.name}` } : file);
}
