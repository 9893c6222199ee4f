import type { ComponentChildren, JSX } from 'preact';
import { useAction } from './action.js';
import { Icon, type IconName } from './icon.js';

export interface ButtonProps {
  look?: 'primary' | 'plain' | 'quiet' | 'danger' | undefined;
  icon?: IconName | undefined;
  /** For a button whose text is missing or says too little. */
  label?: string;
  disabled?: boolean | undefined;
  /** While its promise is pending the button shows that it is busy. */
  onClick(): unknown;
  children?: ComponentChildren;
}

export function Button({ look = 'plain', icon, label, disabled, onClick, children }: ButtonProps): JSX.Element {
  const [run, isBusy] = useAction();
  return (
    <button
      type="button"
      class={`button ${look}`}
      aria-label={label}
      aria-busy={isBusy}
      disabled={disabled}
      onClick={() => run(onClick)}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
