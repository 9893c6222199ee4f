import type { JSX } from 'preact';
import { type Criterion, generalLevels, maxCriteria } from '../../../../src/course/assessment/criteria.js';
import { Button } from '../parts/button.js';
import { Input } from '../parts/fields.js';

interface Props {
  criteria: Criterion[];
  /** Once students have been asked, only the words can change. */
  isFixed?: boolean;
  onChange(criteria: Criterion[]): void;
}

export function CriteriaEditor({ criteria, isFixed, onChange }: Props): JSX.Element {
  return (
    <>
      {criteria.map(({ name, levels }, i) => (
        <div key={i} class="criterion stack">
          <div class="criterion-name">
            <Input
              label={`Criterion ${i + 1}`}
              required
              value={name}
              onInput={(next) => onChange(criteria.with(i, { name: next, levels }))}
            />
            {!isFixed && criteria.length > 1 && (
              <Button
                look="quiet"
                icon="close"
                label={`Remove criterion ${i + 1}`}
                onClick={() => onChange(criteria.toSpliced(i, 1))}
              />
            )}
          </div>
          <details>
            <summary>
              Levels:{' '}
              <small>
                from "{levels[0]}" to "{levels.at(-1)}"
              </small>
            </summary>
            <div class="stack">
              {levels.map((level, j) => (
                <Input
                  key={j}
                  label={`Level ${j + 1} of criterion ${i + 1}`}
                  value={level}
                  onInput={(next) => onChange(criteria.with(i, { name, levels: levels.with(j, next) }))}
                />
              ))}
            </div>
          </details>
        </div>
      ))}
      {!isFixed && criteria.length < maxCriteria && (
        <div class="actions">
          <Button icon="plus" onClick={() => onChange([...criteria, { name: '', levels: generalLevels }])}>
            Add a criterion
          </Button>
        </div>
      )}
    </>
  );
}
