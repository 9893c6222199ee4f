import { once } from 'node:events';
import { createServer } from 'node:net';
import { BSON, Long } from 'bson';
import { Aggregator, Query } from 'mingo';

const opReply = 1;
const opQuery = 2004;
const opMsg = 2013;
const firstBatchSize = 101;
const maxDocumentBytes = 16 * 2 ** 20;

function readRequest(message) {
  const documentAt = (offset) => BSON.deserialize(message.subarray(offset, offset + message.readInt32LE(offset)));
  if (message.readInt32LE(12) === opQuery) return documentAt(message.indexOf(0, 20) + 9);
  let command = {};
  for (let offset = 20; offset < message.length; offset += 1 + message.readInt32LE(offset + 1)) {
    if (message[offset] === 0) {
      command = { ...documentAt(offset + 1), ...command };
      continue;
    }
    const nameEnd = message.indexOf(0, offset + 5);
    const documents = [];
    const end = offset + 1 + message.readInt32LE(offset + 1);
    for (let at = nameEnd + 1; at < end; at += message.readInt32LE(at)) documents.push(documentAt(at));
    command[message.toString('utf8', offset + 5, nameEnd)] = documents;
  }
  return command;
}

function writeReply(request, reply) {
  const legacy = request.readInt32LE(12) === opQuery;
  const head = Buffer.alloc(legacy ? 36 : 21);
  const body = BSON.serialize(reply);
  head.writeInt32LE(head.length + body.length, 0);
  head.writeInt32LE(request.readInt32LE(4), 8);
  head.writeInt32LE(legacy ? opReply : opMsg, 12);
  if (legacy) head.writeInt32LE(1, 32);
  return Buffer.concat([head, body]);
}

/**
 * A standalone MongoDB as its wire protocol shows it, in memory: unique `_id`s, the size limit, batched cursors, and an
 * error for any command or operator that it does not know. It has no replication, durability or query planner.
 */
export async function startFakeMongo() {
  const collections = new Map();
  const indexes = new Map();
  const cursors = new Map();
  const writeConcerns = [];
  let lastCursor = 0;

  function documentsOf(command, name) {
    const namespace = `${command.$db}.${name}`;
    if (!collections.has(namespace)) collections.set(namespace, new Map());
    return collections.get(namespace);
  }

  function matching(documents, filter = {}) {
    const candidates =
      typeof filter._id === 'string' ? [documents.get(filter._id)].filter(Boolean) : [...documents.values()];
    const query = new Query(filter);
    return candidates.filter(
      (document) => (typeof filter.kind !== 'string' || document.kind === filter.kind) && query.test(document),
    );
  }

  function cursorOver(command, name, found) {
    const rest = found.slice(firstBatchSize);
    if (rest.length > 0) cursors.set(++lastCursor, rest);
    return {
      cursor: {
        id: Long.fromNumber(rest.length > 0 ? lastCursor : 0),
        ns: `${command.$db}.${name}`,
        firstBatch: found.slice(0, firstBatchSize),
      },
    };
  }

  const hello = () => ({
    ismaster: true,
    isWritablePrimary: true,
    helloOk: true,
    minWireVersion: 0,
    maxWireVersion: 21,
    maxBsonObjectSize: maxDocumentBytes,
    maxMessageSizeBytes: 48_000_000,
    maxWriteBatchSize: 100_000,
    logicalSessionTimeoutMinutes: 30,
  });

  const commands = {
    hello,
    ismaster: hello,
    ping: () => ({}),
    endSessions: () => ({}),
    createIndexes(command, name) {
      indexes.set(name, [...(indexes.get(name) ?? []), ...command.indexes.map(({ key }) => key)]);
      return {};
    },
    insert(command, name) {
      const documents = documentsOf(command, name);
      const writeErrors = [];
      const before = documents.size;
      for (const [index, document] of command.documents.entries()) {
        if (documents.has(document._id)) writeErrors.push({ index, code: 11000, errmsg: 'E11000 duplicate key error' });
        else if (BSON.calculateObjectSize(document) > maxDocumentBytes)
          writeErrors.push({ index, code: 10334, errmsg: 'object to insert too large' });
        else documents.set(document._id, document);
        if (writeErrors.length > 0 && command.ordered !== false) break;
      }
      const n = documents.size - before;
      return writeErrors.length > 0 ? { n, writeErrors } : { n };
    },
    update(command, name) {
      const [{ q, u, multi, upsert }, ...more] = command.updates;
      if (multi || upsert || more.length > 0 || Object.keys(u).join() !== '$set')
        throw new Error('only one $set of one document is supported');
      const [found] = matching(documentsOf(command, name), q);
      if (found) documentsOf(command, name).set(found._id, { ...found, ...u.$set });
      return { n: found ? 1 : 0, nModified: found ? 1 : 0 };
    },
    delete(command, name) {
      const [{ q, limit }] = command.deletes;
      const found = matching(documentsOf(command, name), q).slice(0, limit || undefined);
      for (const { _id } of found) documentsOf(command, name).delete(_id);
      return { n: found.length };
    },
    find(command, name) {
      const { filter, sort, limit, projection } = command;
      const stages = [
        sort && { $sort: sort },
        limit && { $limit: limit },
        projection && { $project: projection },
      ].filter(Boolean);
      return cursorOver(command, name, new Aggregator(stages).run(matching(documentsOf(command, name), filter)));
    },
    aggregate: (command, name) =>
      cursorOver(command, name, new Aggregator(command.pipeline).run([...documentsOf(command, name).values()])),
    getMore(command, id) {
      const nextBatch = cursors.get(Number(id));
      cursors.delete(Number(id));
      return { cursor: { id: Long.ZERO, ns: `${command.$db}.${command.collection}`, nextBatch } };
    },
    distinct: (command, name) => ({
      values: [
        ...new Set(matching(documentsOf(command, name), command.query).map((document) => document[command.key])),
      ],
    }),
  };

  function run(command) {
    const [[verb, subject]] = Object.entries(command);
    if (['insert', 'update', 'delete'].includes(verb)) writeConcerns.push(command.writeConcern);
    try {
      const handler = commands[verb] ?? commands[verb.toLowerCase()];
      return handler
        ? { ...handler(command, subject), ok: 1 }
        : { ok: 0, code: 59, errmsg: `no such command: '${verb}'` };
    } catch (error) {
      return { ok: 0, code: 2, errmsg: error.message };
    }
  }

  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    let pending = Buffer.alloc(0);
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    socket.on('data', (data) => {
      pending = Buffer.concat([pending, data]);
      while (pending.length >= 4 && pending.length >= pending.readInt32LE(0)) {
        const message = pending.subarray(0, pending.readInt32LE(0));
        pending = pending.subarray(message.length);
        const wantsReply = message.readInt32LE(12) === opQuery || (message.readInt32LE(16) & 2) === 0;
        const reply = run(readRequest(message));
        if (wantsReply) socket.write(writeReply(message, reply));
      }
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const { port } = server.address();
  return {
    uri: (database = 'formteams') => `mongodb://127.0.0.1:${port}/${database}`,
    collections,
    indexes,
    writeConcerns,
    async stop() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
