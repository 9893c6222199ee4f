import type { JSX } from 'preact';
import { count, numeral, percent } from '../shell/wording.js';
import type { Method } from './methods.js';
import { Plot } from './plot.js';

const rowHeight = 78;

export function NominationsMet({ methods }: { methods: Method[] }): JSX.Element {
  const shareOf = (method: Method | undefined): string => percent(method?.metrics.satisfaction ?? 0);
  const nominators = count(methods[0]?.metrics.nominators ?? 0, 'student');
  const summary = `Of the ${nominators} who named someone, ${shareOf(methods[0])} are with a nominee. In a random draw, ${shareOf(methods.at(-1))} are.`;
  const legend: [string, string][] = [
    ['both', 'Two nominees'],
    ['one', 'One'],
    ['neither', 'None'],
  ];
  return (
    <Plot title="Nominations met" summary={summary} height={methods.length * rowHeight - 12} legend={legend}>
      {(width) =>
        methods.map((method, row) => {
          const { nominators: all, satisfied, honoured } = method.metrics;
          // Each student names at most two, so every nomination honoured beyond a first is a second.
          const both = Math.min(satisfied, honoured - satisfied);
          const parts = [
            ['both', 0, both],
            ['one', both, satisfied - both],
            ['neither', satisfied, all - satisfied],
          ] as const;
          const x = (students: number): number => (students / (all || 1)) * width;
          return (
            <g key={method.look} transform={`translate(0 ${row * rowHeight})`}>
              <text class="label" y="13">
                {method.name}
              </text>
              <text class="label" x={width} y="13" text-anchor="end">
                {shareOf(method)}
              </text>
              {parts.map(([look, start, size]) => (
                <g key={look} class={`part ${look}`}>
                  <rect x={x(start)} y="24" width={Math.max(0, x(size) - 2)} height="30" rx="3" />
                  {x(size) > 14 + 8 * numeral(size).length && (
                    <text x={x(start) + 8} y="44">
                      {numeral(size)}
                    </text>
                  )}
                </g>
              ))}
            </g>
          );
        })
      }
    </Plot>
  );
}
