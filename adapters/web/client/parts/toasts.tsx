import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Icon } from './icon.js';

interface Toast {
  text: string;
  tone: 'news' | 'advice' | 'error';
}

let show: (change: (current: Toast | null) => Toast | null) => void = () => {};

/** News fades. Advice and errors stay until they are dismissed or replaced, or the view changes. */
export function toast(text: string, tone: Toast['tone'] = 'news'): void {
  show(() => ({ text, tone }));
}

export function dismissError(): void {
  show((current) => (current?.tone === 'error' ? null : current));
}

export function Toasts(): JSX.Element {
  const [current, setCurrent] = useState<Toast | null>(null);
  show = setCurrent;
  // What does not fade is about the view that was left. News may be about the step that led here.
  useEffect(() => addEventListener('hashchange', () => setCurrent((now) => (now?.tone === 'news' ? now : null))), []);
  useEffect(() => {
    if (current?.tone !== 'news') return;
    const timer = setTimeout(() => setCurrent(null), 5000);
    return () => clearTimeout(timer);
  }, [current]);
  return (
    <div class="toasts" role="status">
      {current && (
        <div class={`toast ${current.tone}`}>
          <span>{current.text}</span>
          <button type="button" aria-label="Dismiss" onClick={() => setCurrent(null)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </div>
  );
}
