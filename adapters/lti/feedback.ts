import { unescapedHtml } from '../../src/course/lms/replies.js';

/** How Moodle's editors begin. Its quick feedback is plain text, in which a "<" is only that. */
const fromEditor = /^\s*<(p|div|ul|ol|h\d|table|blockquote|pre)[\s>]/i;

/** Moodle gives feedback as HTML and takes it back only as plain text, in which a student would see the tags. */
export function plainFeedback(feedback: string): string {
  if (!fromEditor.test(feedback)) return feedback;
  const text = feedback
    .replace(/\s+/g, ' ')
    .replace(/<a\s[^<>]*?href="([^"<>]*)"[^<>]*>([^<]*)/gi, (_, address: string, words: string) =>
      words === address ? words : `${words} (${address})`,
    )
    .replace(/<li\b[^<>]*>/gi, '- ')
    .replace(/<\/t[dh]>/gi, ' ')
    .replace(/<(br\b|\/(p|div|li|h\d|tr|blockquote|pre)\b)[^<>]*> ?/gi, '\n')
    .replace(/<[^<>]*>/g, '')
    .replaceAll('&nbsp;', ' ');
  return unescapedHtml(text).replace(/^ +/gm, '').trim();
}
