// Loaded into the server. It counts the rows that SQLite gives and changes, and writes the counts to a file on SIGUSR2.
import { renameSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const counts = { read: 0, written: 0 };

const tallies = {
  // A query that finds nothing costs something too.
  all: (rows) => (counts.read += Math.max(1, rows.length)),
  get: () => counts.read++,
  run: ({ changes }) => (counts.written += changes),
};

function counting(statement) {
  for (const [method, tally] of Object.entries(tallies)) {
    const plain = statement[method].bind(statement);
    function value(...args) {
      const result = plain(...args);
      tally(result);
      return result;
    }
    Object.defineProperty(statement, method, { value });
  }
  return statement;
}

if (isMainThread) {
  // The driver's methods are read-only, so its class is replaced as it is loaded.
  const { dlopen } = process;
  process.dlopen = (module, ...rest) => {
    dlopen(module, ...rest);
    const { DatabaseSync } = module.exports;
    if (!DatabaseSync) return;
    module.exports.DatabaseSync = class extends DatabaseSync {
      prepare(...args) {
        return counting(super.prepare(...args));
      }
    };
  };
  process.on('SIGUSR2', () => {
    writeFileSync('rows.part', JSON.stringify(counts));
    renameSync('rows.part', 'rows.json');
  });
}
