import { existsSync } from 'node:fs';

/** The environment wins over `.env`. */
export function loadEnvFile(): void {
  if (existsSync('.env')) process.loadEnvFile('.env');
}
