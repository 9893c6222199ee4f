import type { ComponentChildren, JSX } from 'preact';

interface StepProps {
  eyebrow?: string;
  title: string;
  children: ComponentChildren;
}

/** The card that holds the one thing to do next. */
export function Step({ eyebrow = 'Next step', title, children }: StepProps): JSX.Element {
  return (
    <section class="card step stack">
      <div>
        <p class="eyebrow">{eyebrow}</p>
        <h2>{title}</h2>
      </div>
      {children}
    </section>
  );
}

export interface Figure {
  name: string;
  value: string;
  detail?: string | undefined;
  tone?: 'good' | 'warning' | undefined;
}

export function Figures({ figures }: { figures: Figure[] }): JSX.Element {
  return (
    <dl class="figures">
      {figures.map(({ name, value, detail, tone }) => (
        <div key={name} class={tone}>
          <dt>{name}</dt>
          <dd>
            <strong>{value}</strong> <small>{detail}</small>
          </dd>
        </div>
      ))}
    </dl>
  );
}
