import type { Input } from '../ports/chat.js';

const mostInputs = 20;
/** Slack gives no figure for `msg_blocks_too_long`. It has been reported from about 11,000 characters. */
const mostCharacters = 11_000;
/** What Slack's blocks add to an input's own words. */
const perInput = 300;

/** The chosen option is sent a second time. */
function sizeOf(input: Input): number {
  const options = 'options' in input ? input.options.map(({ label }) => label.length) : [];
  return perInput + input.label.length + options.reduce((sum, length) => sum + length, Math.max(0, ...options));
}

/** How many times a group of inputs fits one form. */
export function copiesThatFit(inputs: readonly Input[]): number {
  const size = inputs.reduce((sum, input) => sum + sizeOf(input), 0);
  return Math.max(1, Math.floor(Math.min(mostInputs / inputs.length, mostCharacters / size)));
}
