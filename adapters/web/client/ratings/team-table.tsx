import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { type Column, Table } from '../parts/table.js';
import { count } from '../shell/wording.js';

interface Props<Team> {
  label: string;
  /** Those that stand out come first. */
  teams: Team[];
  standsOut(team: Team): boolean;
  /** Goes beside a team's name. */
  tags?(team: Team): ComponentChildren;
  columns: Column<Team>[];
  details(team: Team): ComponentChildren;
}

const fewestShown = 10;

/** The dialog is not in a row, since new answers reorder the rows while it is open. */
export function TeamTable<Team extends { key: number; name: string }>(props: Props<Team>): JSX.Element {
  const { label, teams, standsOut, tags, columns, details } = props;
  const [showsAll, setShowsAll] = useState(false);
  const [openKey, open] = useState<number | null>(null);
  const opened = teams.find(({ key }) => key === openKey);
  const rows = teams.filter((team, i) => showsAll || i < fewestShown || standsOut(team));
  const heading = (team: Team): JSX.Element => (
    <div class="team-heading">
      <Button look="quiet" onClick={() => open(team.key)}>
        {team.name}
      </Button>
      {tags?.(team)}
    </div>
  );
  return (
    <>
      <Table<Team> label={label} rows={rows} columns={[{ head: 'Team', cell: heading }, ...columns]} />
      {rows.length < teams.length && (
        <div class="actions">
          <Button onClick={() => setShowsAll(true)}>Show the other {count(teams.length - rows.length, 'team')}</Button>
        </div>
      )}
      {opened && (
        <Dialog title={opened.name} isWide onClose={() => open(null)}>
          {details(opened)}
        </Dialog>
      )}
    </>
  );
}
