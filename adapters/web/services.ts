import type { MarkFiles } from '../../src/marks/files.js';
import type { ChatServices } from '../../src/ports/integration.js';

export interface WebServices extends ChatServices {
  marks: MarkFiles;
}
