import { describe } from 'vitest';
import { dialogueContract } from '../contracts/dialogue.js';
import { startMemoryDriver } from '../fakes/memory-driver.js';

describe('the dialogue, in memory', () => dialogueContract(startMemoryDriver));
