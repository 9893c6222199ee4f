import { describe } from 'vitest';
import { chatContract } from '../contracts/chat.js';
import { dialogueContract } from '../contracts/dialogue.js';
import { startTeamsDriver } from '../fakes/teams-driver.js';

describe('the chat contract, on Teams', () => chatContract(startTeamsDriver));
describe('the dialogue, on Teams', () => dialogueContract(startTeamsDriver));
