import { describe } from 'vitest';
import { chatContract } from '../contracts/chat.js';
import { dialogueContract } from '../contracts/dialogue.js';
import { startWebDriver } from '../fakes/web-driver.js';

describe('the web as a chat platform', () =>
  chatContract(startWebDriver, { rooms: false, directory: false, mentions: false }));

describe('the dialogue on the web', () => dialogueContract(startWebDriver));
