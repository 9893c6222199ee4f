import { describe } from 'vitest';
import { chatContract } from '../contracts/chat.js';
import { dialogueContract } from '../contracts/dialogue.js';
import { startSlackDriver } from '../fakes/slack-driver.js';

describe('Slack meets the chat contract', () => chatContract(startSlackDriver));
describe('Slack carries the dialogues', () => dialogueContract(startSlackDriver));
