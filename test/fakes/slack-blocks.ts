const decode = (markup) => markup.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');

/** Markup as Slack shows it. Whatever it would act on comes out changed, so that a test notices. */
export const shownMarkup = (markup) =>
  decode(
    markup
      .replace(/<(https?:[^<>|]+)\|([^<>]+)>/g, '$2: $1')
      .replace(/<[@!#]([^<>]+)>/g, '(pinged $1)')
      .replace(/([*_~`])(\S[^\n]*?)\1/g, '$2'),
  );

const shownText = ({ type, text, emoji }) => {
  if (type === 'mrkdwn') return shownMarkup(text);
  return emoji === false ? text : text.replace(/:[a-z_]+:/g, '(emoji)');
};

const isText = (object, most, types = ['plain_text', 'mrkdwn']) =>
  types.includes(object?.type) && object.text?.length > 0 && object.text.length <= most && object.text.isWellFormed();

const isButton = ({ type, text, value = '', action_id = '', style = 'primary' }) =>
  type === 'button' &&
  isText(text, 75, ['plain_text']) &&
  value.length <= 2000 &&
  action_id.length <= 255 &&
  ['primary', 'danger'].includes(style);

const richElements = (block) => block.elements.flatMap(({ elements }) => elements);

const blockTypes = {
  header: { isValid: ({ text }) => isText(text, 150, ['plain_text']), lines: ({ text }) => [shownText(text)] },
  section: { isValid: ({ text }) => isText(text, 3000), lines: ({ text }) => [shownText(text)] },
  context: {
    isValid: ({ elements }) => elements.length > 0 && elements.length <= 10 && elements.every((e) => isText(e, 3000)),
    lines: ({ elements }) => elements.map(shownText),
  },
  rich_text: {
    isValid: (block) => richElements(block).every(({ type, url }) => type === 'link' && URL.canParse(url)),
    lines: (block) => richElements(block).map(({ text, url }) => `${text}: ${url}`),
  },
  actions: {
    isValid: ({ elements }) =>
      elements.length > 0 &&
      elements.length <= 25 &&
      elements.every(isButton) &&
      new Set(elements.map(({ action_id }) => action_id)).size === elements.length,
    lines: () => [],
  },
};

/** The error that Slack gives for these blocks, if any. */
export function blocksError(blocks) {
  if (blocks.length > 50 || !blocks.every((block) => blockTypes[block.type]?.isValid(block))) return 'invalid_blocks';
  return JSON.stringify(blocks).length > 12_000 ? 'msg_blocks_too_long' : null;
}

export const buttonsOf = ({ blocks = [] }) =>
  blocks.flatMap((block) => (block.type === 'actions' ? block.elements : []));

/** A stored message as its reader sees it. */
export function shown(message) {
  const { text = '', blocks, file } = message;
  const lines = blocks?.flatMap((block) => blockTypes[block.type].lines(block)) ?? [shownMarkup(text)];
  return {
    text: lines.join('\n').replace(/^• /gm, ''),
    buttons: buttonsOf(message).map((button) => shownText(button.text)),
    ...(file && { file: { name: file.name, bytes: file.bytes } }),
  };
}
