import type { ComponentChildren, JSX } from 'preact';

const teams = [
  {
    x: 88,
    y: 92,
    turn: 0.2,
    ties: [
      [0, 1],
      [1, 2],
      [0, 2],
      [3, 4],
      [4, 5],
    ],
  },
  {
    x: 252,
    y: 76,
    turn: 0.7,
    ties: [
      [0, 3],
      [1, 2],
      [4, 5],
    ],
  },
  {
    x: 186,
    y: 218,
    turn: 0.45,
    ties: [
      [0, 1],
      [2, 4],
      [3, 4],
      [5, 0],
    ],
  },
] as const;

const seats = [0, 1, 2, 3, 4, 5];

/** Three teams of six, with lines between those who chose each other. */
function Picture(): JSX.Element {
  return (
    <svg class="welcome-picture" viewBox="0 0 340 296" aria-hidden="true">
      {teams.map(({ x, y, turn, ties }, number) => {
        const seatAt = (seat: number): { cx: number; cy: number } => {
          const angle = turn + (seat * Math.PI) / 3;
          return { cx: 42 * Math.cos(angle), cy: 42 * Math.sin(angle) };
        };
        return (
          <g key={number} transform={`translate(${x} ${y})`}>
            <circle r="68" class="ring" />
            {ties.map(([a, b]) => (
              <line key={`${a}-${b}`} x1={seatAt(a).cx} y1={seatAt(a).cy} x2={seatAt(b).cx} y2={seatAt(b).cy} />
            ))}
            {seats.map((seat) => (
              <circle
                key={seat}
                r="11"
                class={(seat + number) % 3 === 0 ? 'person warm' : 'person'}
                {...seatAt(seat)}
              />
            ))}
          </g>
        );
      })}
    </svg>
  );
}

export function Welcome({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <section class="welcome">
      <div class="stack">
        <h1>Fair teams, with someone you asked for</h1>
        <p class="lead">
          Students name up to two classmates. formteams looks for teams in which they get one of them, nobody is the
          only woman or man, and mean grades are level.
        </p>
        {children}
        <small>The sample has 119 invented students who have already chosen. It sends no messages.</small>
      </div>
      <Picture />
    </section>
  );
}
