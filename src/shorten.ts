/** Cuts text to `limit` UTF-16 units, which is how Teams counts, and never through a character. */
export function shorten(text: string, limit: number, ellipsis = '…'): string {
  if (text.length <= limit) return text;
  return text.slice(0, limit - ellipsis.length).replace(/[\uD800-\uDBFF]$/, '') + ellipsis;
}
