/** A terminal would obey the control characters in a name. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** Lines with the columns aligned, for a terminal. */
export function textTable(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return rows.map(
    (row) => indent + printable(row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd(),
  );
}
