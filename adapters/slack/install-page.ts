import type { Response } from 'express';
import { escaped } from '../../src/html.js';

const style =
  'color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; max-width: 34rem; margin: 2rem auto; padding: 0 1rem';

/** What the window of "Add to Slack" ends on. */
export function sendPage(response: Response, title: string, text: string): void {
  response
    .set({ 'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'", 'Cache-Control': 'no-store' })
    .send(
      `<!doctype html><html lang="en" style="${style}"><meta name="viewport" content="width=device-width"><title>${title}</title><main><h1>${title}</h1><p>${escaped(text)}</p></main>`,
    );
}
