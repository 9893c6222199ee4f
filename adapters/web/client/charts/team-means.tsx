import type { JSX } from 'preact';
import { gradeText } from '../shell/wording.js';
import type { Method } from './methods.js';
import { Plot, scale, ticks } from './plot.js';

const rowHeight = 78;
const swarmHeight = 44;

/** Dots that would overlap are stacked, alternately above and below the line, and squeezed to fit their row. */
function swarm(positions: number[], diameter: number): { x: number; y: number }[] {
  const heights = new Map<number, number>();
  const stacked = positions
    .toSorted((a, b) => a - b)
    .map((x) => {
      const bin = Math.round(x / diameter);
      const below = heights.get(bin) ?? 0;
      heights.set(bin, below + 1);
      return { x, level: Math.ceil(below / 2) * (below % 2 === 0 ? 1 : -1) };
    });
  const gap = Math.min(diameter, swarmHeight / Math.max(...heights.values()));
  return stacked.map(({ x, level }) => ({ x, y: level * gap }));
}

const range = ({ teamMeans }: Method): [number, number] => [Math.min(...teamMeans), Math.max(...teamMeans)];

/** With `hidesGrades` there is no scale, which leaves the shapes to compare. */
export function TeamMeans({ methods, hidesGrades }: { methods: Method[]; hidesGrades: boolean }): JSX.Element {
  const [low, high] = [Math.min(...methods.flatMap(range)), Math.max(...methods.flatMap(range))];
  const margin = (high - low) * 0.04 || 1;
  const spanOf = (method: Method | undefined): string => (method ? range(method).map(gradeText).join(' to ') : '');
  const summary = hidesGrades
    ? "Each dot is one team's mean. The closer together they lie, the more level the teams."
    : `Each dot is one team's mean grade. Here they run from ${spanOf(methods[0])}, and in a random draw from ${spanOf(methods.at(-1))}.`;
  const bottom = methods.length * rowHeight;
  return (
    <Plot title="Team means" summary={summary} height={bottom + 22}>
      {(width) => {
        const x = scale([low - margin, high + margin], [12, width - 12]);
        return (
          <>
            {(hidesGrades ? [] : ticks(low - margin, high + margin, width / 70)).map((tick) => (
              <g key={tick} transform={`translate(${x(tick)} 0)`}>
                {methods.map(({ look }, row) => (
                  <line key={look} class="rule" y1={row * rowHeight + 22} y2={(row + 1) * rowHeight - 4} />
                ))}
                <text y={bottom + 14} text-anchor="middle">
                  {tick}
                </text>
              </g>
            ))}
            {methods.map(({ name, look, teamMeans }, row) => {
              const radius = teamMeans.length > 80 ? 2.5 : 4.5;
              return (
                <g key={look} class={radius < 3 ? 'crowd' : ''} transform={`translate(0 ${row * rowHeight})`}>
                  <text class="label" y="13">
                    {name}
                  </text>
                  <line class="rule" x2={width} y1="48" y2="48" />
                  {swarm(teamMeans.map(x), 2 * radius).map((dot, i) => (
                    <circle key={i} class={`dot ${look}`} cx={dot.x} cy={48 + dot.y} r={radius} />
                  ))}
                </g>
              );
            })}
          </>
        );
      }}
    </Plot>
  );
}
