import type { Context } from '../course/context.js';
import type { Binding } from '../jobs/job.js';
import { inboxHandler } from './inbox.js';
import { replyHandler } from './replies.js';

export { receive } from './inbox.js';
export { compose } from './notices.js';

export const botHandlers: Binding<Context>[] = [inboxHandler, replyHandler];
