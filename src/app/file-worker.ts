import { deserialize } from 'node:v8';
import { type FileCall, fileFunctions } from './file-functions.js';
import { answerRequests } from './thread.js';

answerRequests(async ({ group, name, packed }: FileCall) =>
  Reflect.apply(Reflect.get(fileFunctions[group], name), undefined, deserialize(packed)),
);
