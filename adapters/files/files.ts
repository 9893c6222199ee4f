import type { Files } from '../../src/ports/services.js';
import { readRoster } from '../../src/roster/read.js';
import type { Table } from '../../src/roster/table.js';
import { readTopicList } from '../../src/roster/topic-table.js';
import { exportTeams } from './export.js';
import { readTables } from './read.js';
import { writeCsv } from './write.js';

/** What `context.files` does, in whichever thread calls it. */
export const files: Files = {
  readTables,
  async readRoster(sources, options) {
    const tables: Table[] = [];
    for (const source of sources) tables.push(...(await readTables(source)));
    return readRoster(tables, options);
  },
  readTopics: async (source, size) => readTopicList(await readTables(source), size),
  writeCsv: async (rows) => writeCsv(rows),
  exportTeams,
};
