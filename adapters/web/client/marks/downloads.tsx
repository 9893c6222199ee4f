import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MarksFormat } from '../../../../src/marks/types.js';
import { Button } from '../parts/button.js';
import { Input } from '../parts/fields.js';

const formats: [MarksFormat, string][] = [
  ['xlsx', 'Excel'],
  ['csv', 'CSV'],
  ['canvas', 'Canvas gradebook'],
  ['moodle', 'Moodle gradebook'],
];

export function Downloads({
  onDownload,
}: {
  onDownload(format: MarksFormat, assignment: string): Promise<void>;
}): JSX.Element {
  const [assignment, setAssignment] = useState('Team project');
  return (
    <>
      <Input label="Name of the gradebook column" value={assignment} onInput={setAssignment} />
      <div class="actions">
        {formats.map(([format, name]) => (
          <Button key={format} icon="download" onClick={() => onDownload(format, assignment)}>
            {name}
          </Button>
        ))}
      </div>
    </>
  );
}
