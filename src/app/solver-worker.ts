import { type SolveRequest, solve } from '../course/forming/solve.js';
import { prepare } from '../formation/topics/program.js';
import { answerRequests } from './thread.js';

answerRequests(async (request: SolveRequest) => {
  await prepare(request.problem);
  return solve(request);
});
