import { escaped } from '../../src/html.js';
import type { Block } from '../../src/ports/chat.js';
import type { Letter } from '../../src/ports/mail.js';

function blockText(block: Block): string {
  if (block.kind === 'list') return block.items.map((item) => `- ${item}`).join('\n');
  // On a line of its own, so that no mail program takes a full stop into the address.
  return block.kind === 'link' ? `${block.label}:\n${block.url}` : block.text;
}

export const textOf = ({ blocks, footer }: Letter): string =>
  `${blocks.map(blockText).join('\n\n')}\n\n-- \n${footer.map(blockText).join('\n\n')}\n`;

const withBreaks = (text: string): string => escaped(text).replace(/\r?\n/g, '<br>');

// Many mail programs drop a style sheet, so every style is inline. Nothing is loaded from outside.
const styles = {
  page: 'max-width:560px;margin:0 auto;padding:24px 16px;font:16px/1.5 system-ui,Segoe UI,Arial,sans-serif;color:#1b2523;overflow-wrap:anywhere',
  text: 'margin:0 0 16px',
  small: 'margin:0 0 8px;font-size:14px;color:#556070',
  button:
    'display:inline-block;padding:12px 20px;border-radius:8px;background:#11665a;color:#ffffff;font-weight:600;text-decoration:none',
  rule: 'margin:24px 0 16px;border:0;border-top:1px solid #d9dee5',
};

function blockHtml(block: Block, isSmall: boolean): string {
  const style = isSmall || block.kind === 'note' ? styles.small : styles.text;
  switch (block.kind) {
    case 'heading':
      return `<h1 style="${style};font-size:20px">${withBreaks(block.text)}</h1>`;
    case 'list':
      return `<ul style="${style}">${block.items.map((item) => `<li dir="auto">${withBreaks(item)}</li>`).join('')}</ul>`;
    case 'link':
      return `<p style="${style}"><a href="${escaped(block.url)}" style="${isSmall ? 'color:inherit' : styles.button}">${withBreaks(block.label)}</a></p>`;
    default:
      return `<p style="${style}">${withBreaks(block.text)}</p>`;
  }
}

export const htmlOf = ({ subject, blocks, footer }: Letter): string =>
  [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta name="viewport" content="width=device-width,initial-scale=1"><title>${escaped(subject)}</title></head>`,
    `<body style="margin:0;background:#ffffff"><div style="${styles.page}">`,
    ...blocks.map((block) => blockHtml(block, false)),
    `<hr style="${styles.rule}">`,
    ...footer.map((block) => blockHtml(block, true)),
    '</div></body></html>',
  ].join('\n');
