import type { JSX } from 'preact';
import type { ExportFormat } from '../../../../src/reports/formats.js';
import { Button } from '../parts/button.js';
import { download, useCourse } from './course-context.js';

const files: { format: ExportFormat; name: string; detail: string }[] = [
  { format: 'students', name: 'Team list for students', detail: 'Excel. No grades, gender or choices.' },
  { format: 'staff', name: 'Staff workbook', detail: 'Excel. Statistics, unmet choices and settings.' },
  { format: 'csv', name: 'Plain list', detail: 'CSV. A row for each student.' },
  { format: 'canvas', name: 'Canvas groups', detail: "CSV for Canvas's group import." },
  { format: 'moodle', name: 'Moodle groups', detail: "CSV for Moodle's user upload." },
];

export function Downloads(): JSX.Element {
  const { path } = useCourse();
  return (
    <ul class="rows">
      {files.map(({ format, name, detail }) => (
        <li key={format}>
          <span>
            {name}
            <small>{detail}</small>
          </span>
          <Button
            look="quiet"
            icon="download"
            label={`Download: ${name}`}
            onClick={() => download(`${path}/board/exports/${format}`)}
          />
        </li>
      ))}
    </ul>
  );
}
