import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { WorkbookPreview } from '../../../../src/course/assessment/marks/workbook.js';
import { hasCode } from '../../../../src/errors.js';
import type { EncodedFile } from '../../encoded-file.js';
import { useCourse } from '../course/course-context.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Notes } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { toast } from '../parts/toasts.js';
import { call } from '../shell/api.js';
import { count } from '../shell/wording.js';

function Effects({ preview }: { preview: WorkbookPreview }): JSX.Element {
  const { added, replaced, changesScheme, changesWeights, warnings } = preview;
  return (
    <>
      <p>
        This adds {count(added, 'score')} and replaces {count(replaced.length, 'score')}. A blank in the file erases
        nothing.
        {changesScheme && " Marks will follow the paper's scheme. Any team marks that you typed are kept, unused."}
        {changesWeights && " The file's weights replace the present ones."}
      </p>
      <Notes noun="thing to check" nouns="things to check" notes={warnings} />
      {replaced.length > 0 && (
        <Table
          label="Scores that are replaced"
          rows={replaced}
          columns={[
            { head: 'Whose', cell: ({ name }) => name },
            { head: 'For', cell: ({ criterion }) => criterion },
            { head: 'Stored', class: 'number', cell: ({ was }) => was },
            { head: 'In the file', class: 'number', cell: ({ score }) => score },
          ]}
        />
      )}
    </>
  );
}

export function SaveWorkbook({ file, onSaved }: { file: EncodedFile; onSaved(): Promise<void> }): JSX.Element {
  const path = `${useCourse().setPath}/markbook/workbook`;
  const [preview, setPreview] = useState<WorkbookPreview | null>(null);
  const look = async (): Promise<void> => setPreview(await call<WorkbookPreview>('POST', path, { marks: file }));
  const close = (): void => setPreview(null);
  async function save(token: string): Promise<void> {
    await call('POST', path, { marks: file, token }).catch(async (error: unknown) => {
      if (hasCode(error, 'conflict')) await look();
      throw error;
    });
    toast("Saved the workbook's scores.");
    await onSaved();
  }
  return (
    <div class="actions">
      <Button look="primary" onClick={look}>
        Save into the marks above
      </Button>
      {preview && (
        <Dialog title="Save the workbook's scores?" onClose={close}>
          <Effects preview={preview} />
          <div class="actions end">
            <Button onClick={close}>Cancel</Button>
            <Button look="primary" onClick={() => save(preview.token)}>
              Save the scores
            </Button>
          </div>
        </Dialog>
      )}
    </div>
  );
}
