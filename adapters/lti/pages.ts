import { createHash } from 'node:crypto';
import type { Response } from 'express';
import { type ErrorCode, FormteamsError } from '../../src/errors.js';
import { escaped } from '../../src/html.js';

export interface Page {
  status?: number;
  title: string;
  text: string;
  /** Opens in a new window. */
  link?: { label: string; url: string };
  form?: Form;
  script?: Script;
}

export interface Form {
  action: string;
  /** Hidden. */
  fields: Record<string, string>;
  /** Each is a button that posts its value as `choice`. One with `asks` has a box for `text` beside it. */
  choices?: { value: string; label: string; asks?: string }[];
}

/** `source` is fixed text, and finds `data` in the variable of that name. */
export interface Script {
  source: string;
  data?: object;
}

const style = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
body { margin: 0; background: Canvas; }
main { max-width: 34rem; margin: 2.5rem auto; padding: 0 1.25rem; overflow-wrap: anywhere; }
h1 { font-size: 1.4rem; line-height: 1.25; }
a, button, input { box-sizing: border-box; padding: 0.7rem 1.1rem; border: 1px solid GrayText; border-radius: 0.4rem; font: inherit; }
a { display: inline-block; border: 0; background: #0b5cad; color: #fff; text-decoration: none; }
form { display: flex; flex-wrap: wrap; gap: 0.5rem; margin: 0.5rem 0; }
button { flex: 1 1 auto; cursor: pointer; text-align: start; }
input { flex: 99 1 12rem; }`;

/** Tells the LMS that a dynamic registration is over. */
export const endRegistration: Script = {
  source: "(window.opener || window.parent).postMessage({ subject: 'org.imsglobal.lti.close' }, '*');",
};

export const postAtOnce: Script = { source: 'document.forms[0].submit();' };

const allowed = (source: string): string => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;

function formHtml(action: string, fields: Form['fields'], controls = ''): string {
  const hidden = Object.entries(fields).map(
    ([name, value]) => `<input type="hidden" name="${escaped(name)}" value="${escaped(value)}">`,
  );
  return `<form method="post" action="${escaped(action)}">${hidden.join('')}${controls}</form>`;
}

/** A form for each choice, so that Enter in a box presses its own button. */
function formsHtml({ action, fields, choices }: Form): string {
  const forms = choices?.map(({ value, label, asks }) => {
    const box = asks
      ? `<input name="text" required maxlength="255" aria-label="${escaped(asks)}" placeholder="${escaped(asks)}">`
      : '';
    return formHtml(action, { ...fields, choice: value }, `${box}<button>${escaped(label)}</button>`);
  });
  return forms?.join('') ?? formHtml(action, fields);
}

/** Any LMS may frame these pages. Their forms act only on what a verified launch put in them. */
export function sendPage(response: Response, { status = 200, title, text, link, form, script }: Page): void {
  const source = script && `const data = JSON.parse(document.currentScript.dataset.given);${script.source}`;
  const parts = [
    '<!doctype html><html lang="en"><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escaped(title)}</title><style>${style}</style>`,
    `<main><h1>${escaped(title)}</h1><p>${escaped(text)}</p>`,
    link ? `<p><a href="${escaped(link.url)}" target="_blank" rel="noopener">${escaped(link.label)}</a></p>` : '',
    form ? formsHtml(form) : '',
    '</main>',
    script ? `<script data-given="${escaped(JSON.stringify(script.data ?? {}))}">${source}</script>` : '',
  ];
  const policy = `default-src 'none'; base-uri 'none'; style-src ${allowed(style)}; script-src ${source ? allowed(source) : "'none'"}`;
  response.status(status).set('Content-Security-Policy', policy).type('html').send(parts.join(''));
}

const errorHeads: Partial<Record<ErrorCode, Pick<Page, 'status' | 'title'>>> = {
  'wrong-state': { status: 409, title: 'Not ready yet' },
  forbidden: { status: 403, title: 'formteams cannot open' },
  unavailable: { status: 502, title: 'Try again in a moment' },
};

export function errorPage(error: unknown): Page {
  if (!(error instanceof FormteamsError))
    return { status: 500, title: 'Something went wrong', text: 'Try again. The server log has the details.' };
  return { status: 400, title: 'That did not work', ...errorHeads[error.code], text: error.message };
}

const openAgain = 'Open formteams from your course again.';

const rejections: [RegExp, string][] = [
  [/^(MISSING_VALIDATION_COOKIE|NONCE_ALREADY_RECEIVED)$/, `This launch has expired or was already used. ${openAgain}`],
  [
    /^(TOKEN_TOO_OLD|jwt expired|jwt not active)$/,
    `This launch took too long. ${openAgain} If it keeps happening, the clocks of the LMS and of this server differ.`,
  ],
  [
    /^UNREGISTERED_PLATFORM$/,
    'The launch names a client id that is not registered here. In Moodle this happens when the activity still holds an LTI 1.1 consumer key: add the activity afresh.',
  ],
  [/^NO_SUB_CLAIM$/, `Sign in to your LMS first. ${openAgain}`],
  [/^NO_LTIK_OR_IDTOKEN_FOUND$/, 'Open formteams from its link in your course.'],
];

export function rejectionPage(code: string): Page {
  const text =
    rejections.find(([pattern]) => pattern.test(code))?.[1] ??
    `The launch could not be verified (${code.slice(0, 200)}). ${openAgain} If it keeps happening, ask this server's owner to run formteams doctor.`;
  return { status: 401, title: 'formteams could not sign you in', text };
}
