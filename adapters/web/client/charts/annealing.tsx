import type { JSX } from 'preact';
import type { Formation } from '../../../../src/formation/types.js';
import { numeral } from '../shell/wording.js';
import { Plot, scale, ticks } from './plot.js';

type Point = Formation['curve'][number];

const [top, bottom, left] = [10, 200, 44];

export function Annealing({ curve }: { curve: Point[] }): JSX.Element {
  const energies = curve.map(({ energy }) => energy);
  const [peak, lowest] = [Math.max(...energies), Math.min(...energies)];
  const hottest = Math.max(...curve.map(({ temperature }) => temperature));
  const lastStep = curve.at(-1)?.step ?? 1;
  const figure = (energy: number): string => numeral(Number(energy.toPrecision(3)));
  const summary = `The paper's method swaps groups of three between teams. While it is hot it accepts swaps for the worse, and as it cools only better ones. Its cost began at ${figure(energies[0] ?? 0)} and was ${figure(lowest)} at best.`;
  const legend: [string, string][] = [
    ['energy', 'Cost: uneven grades, isolation and sizes'],
    ['heat', 'Temperature'],
  ];
  const y = scale([0, peak * 1.05 || 1], [bottom, top]);
  const yOfHeat = scale([0, hottest], [bottom, top]);
  return (
    <Plot title="Simulated annealing" summary={summary} height={bottom + 40} legend={legend}>
      {(width) => {
        // Nearly everything happens in the first tenth, so the axis is a square root's.
        const xOfRoot = scale([0, Math.sqrt(lastStep)], [left, width - 4]);
        const x = (step: number): number => xOfRoot(Math.sqrt(step));
        const line = (height: (point: Point) => number): string =>
          `M${curve.map((point) => `${x(point.step).toFixed(1)} ${height(point).toFixed(1)}`).join('L')}`;
        const energy = line((point) => y(point.energy));
        return (
          <>
            {ticks(0, peak * 1.05, 5).map((tick) => (
              <g key={tick} transform={`translate(0 ${y(tick)})`}>
                <line class="rule" x1={left} x2={width} />
                <text x={left - 8} y="4" text-anchor="end">
                  {numeral(tick)}
                </text>
              </g>
            ))}
            {(width > 420 ? [0, 100, 500, 1000, 2500, 5000, 7500] : [0, 500, 2500, 7500]).map((tick) => (
              <text key={tick} x={x(tick)} y={bottom + 17} text-anchor="middle">
                {numeral(tick)}
              </text>
            ))}
            <text x={(left + width) / 2} y={bottom + 35} text-anchor="middle">
              Swaps tried, with the early ones spread out
            </text>
            <path class="under" d={`${energy}V${bottom}H${left}z`} />
            <path class="heat" d={line((point) => yOfHeat(point.temperature))} />
            <path class="energy" d={energy} />
          </>
        );
      }}
    </Plot>
  );
}
