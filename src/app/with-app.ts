import { type App, assemble } from './assemble.js';
import { type Config, loadConfig, publicUrlOf } from './config.js';
import { openStore } from './store.js';

/** For commands that work on a server's data and connections, beside it or while it is stopped. They run no jobs. */
export async function withApp<T>(work: (app: App, config: Config) => Promise<T>): Promise<T> {
  const config = loadConfig();
  const store = await openStore(config);
  try {
    const app = await assemble({ ...config, logLevel: 'silent' }, store, publicUrlOf(config));
    await app.runner.stop();
    return await work(app, config);
  } finally {
    await store.close();
  }
}
