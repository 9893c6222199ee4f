import { render } from 'preact';
import { App } from '../shell/app.js';
import { isFramed } from '../shell/memory.js';

document.documentElement.classList.toggle('framed', isFramed);
render(<App />, document.getElementById('app') as HTMLElement);
