import type { ChatServices } from '../../src/ports/integration.js';
import type { Graph } from './graph.js';
import type { Paced } from './pacing.js';
import type { Connector } from './sdk.js';
import type { TeamsSettings } from './settings.js';

/** What each part of the adapter works with. */
export interface Teams extends ChatServices {
  settings: TeamsSettings;
  connector: Connector;
  graph: Graph;
  paced: Paced;
}
