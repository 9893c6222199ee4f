import type { Presets } from '../course/lms/registry.js';
import {
  addressRule,
  canvasRegistration,
  isSafeAddress,
  moodleRegistration,
  moodleRoot,
  originOf,
} from '../course/lms/sites.js';
import type { Env, SettingsReading } from '../ports/integration.js';

/** Each variable, and those of which it needs at least one. */
const needs: [string, ...string[]][] = [
  ['MOODLE_URL', 'MOODLE_CLIENT_ID', 'MOODLE_TOKEN'],
  ['MOODLE_CLIENT_ID', 'MOODLE_URL'],
  ['MOODLE_TOKEN', 'MOODLE_URL'],
  ['MOODLE_GENDER_FIELD', 'MOODLE_TOKEN'],
  ['CANVAS_URL', 'CANVAS_CLIENT_ID', 'CANVAS_API_CLIENT_ID'],
  ['CANVAS_CLIENT_ID', 'CANVAS_URL'],
  ['CANVAS_SELF_HOSTED', 'CANVAS_CLIENT_ID'],
  ['CANVAS_ISSUER', 'CANVAS_CLIENT_ID'],
  ['CANVAS_API_CLIENT_ID', 'CANVAS_URL'],
  ['CANVAS_API_CLIENT_ID', 'CANVAS_API_CLIENT_SECRET'],
  ['CANVAS_API_CLIENT_SECRET', 'CANVAS_API_CLIENT_ID'],
];

function problemsOf(env: Env): string[] {
  return [
    ...['MOODLE_URL', 'CANVAS_URL']
      .filter((name) => env[name] && !isSafeAddress(env[name]))
      .map((name) => `${name} ${addressRule}.`),
    ...(/^(true|false)$/.test(env.CANVAS_SELF_HOSTED ?? 'false') ? [] : ['CANVAS_SELF_HOSTED must be true or false.']),
    ...needs
      .filter(([name, ...others]) => env[name] && !others.some((other) => env[other]))
      .map(([name, ...others]) => `${others.join(' or ')} must be set with ${name}.`),
  ];
}

/** One Moodle and one Canvas can be set here. The owner's page registers any number more. */
export function readLmsSettings(env: Env): SettingsReading<Presets> {
  const problems = problemsOf(env);
  if (problems.length > 0 || !(env.MOODLE_URL || env.CANVAS_URL)) return { settings: null, problems };

  const settings: Presets = { registrations: [], credentials: [] };
  if (env.MOODLE_URL && env.MOODLE_CLIENT_ID)
    settings.registrations.push(moodleRegistration(env.MOODLE_URL, env.MOODLE_CLIENT_ID, 'settings'));
  if (env.MOODLE_URL && env.MOODLE_TOKEN) {
    settings.credentials.push({
      product: 'moodle',
      siteUrl: moodleRoot(env.MOODLE_URL),
      token: env.MOODLE_TOKEN,
      genderField: env.MOODLE_GENDER_FIELD ?? null,
    });
  }
  if (env.CANVAS_URL && env.CANVAS_CLIENT_ID) {
    const site = { siteUrl: env.CANVAS_URL, clientId: env.CANVAS_CLIENT_ID, issuer: env.CANVAS_ISSUER };
    const selfHosted = env.CANVAS_SELF_HOSTED === 'true';
    settings.registrations.push(canvasRegistration({ ...site, selfHosted }, 'settings'));
  }
  if (env.CANVAS_URL && env.CANVAS_API_CLIENT_ID && env.CANVAS_API_CLIENT_SECRET) {
    settings.credentials.push({
      product: 'canvas',
      siteUrl: originOf(env.CANVAS_URL),
      clientId: env.CANVAS_API_CLIENT_ID,
      clientSecret: env.CANVAS_API_CLIENT_SECRET,
    });
  }
  return { settings, problems };
}
