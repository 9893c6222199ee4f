import type { Context } from '../course/context.js';
import type { Binding } from '../jobs/job.js';
import { overflowHandler } from './flooding.js';
import { incomingHandler } from './incoming.js';
import { replyHandler } from './replies.js';
import { suggestHandler } from './staff/accounts.js';

export { receive } from './incoming.js';
export { composeMail } from './letters.js';
export { compose } from './notices.js';

export const botHandlers: Binding<Context>[] = [incomingHandler, overflowHandler, replyHandler, suggestHandler];
