export { type ErrorCode, FormteamsError } from './errors.js';
export { type Advice, advise } from './formation/advice.js';
export { type Alternative, alternatives } from './formation/alternatives.js';
export { assess } from './formation/assess.js';
export { explain } from './formation/explain.js';
export { form } from './formation/form.js';
export { type ProblemInput, problemOf, type StudentInput } from './formation/input.js';
export { assignTopics, repair } from './formation/repair.js';
export { prepare } from './formation/topics/program.js';
export type {
  Assessment,
  Availability,
  Explanation,
  Formation,
  FormationSettings,
  Gender,
  Metrics,
  Move,
  Problem,
  Repair,
  RepairMode,
  Rules,
  Shortfall,
  Span,
  Student,
  Team,
  TeamStats,
  Topic,
} from './formation/types.js';
export { peerFactors } from './marks/peers/factors.js';
export type { PeerFactor, RatedTeam, Rating } from './marks/peers/types.js';
