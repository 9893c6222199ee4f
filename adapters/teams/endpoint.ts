import express, { type Request, type Response, Router } from 'express';
import { hasCode } from '../../src/errors.js';
import { aboutPage, aboutPath } from './about.js';
import { activitySchema, isFromTenant } from './activity.js';
import { noteActivity } from './address-book.js';
import type { Teams } from './context.js';
import { routesOf } from './inbound.js';
import type { Sdk } from './sdk.js';

export const messagesPath = '/teams/messages';

export function createEndpoint(teams: Teams, verify: Sdk['verify']): Router {
  const routes = routesOf(teams);

  /** Answers 200 only when the event is stored. Teams sends it again after a 5xx. */
  async function answer(request: Request, response: Response): Promise<Response> {
    const { authorization } = request.headers;
    if (!authorization) return response.sendStatus(401);
    const activity = activitySchema.safeParse(request.body).data;
    if (!activity) return response.sendStatus(400);
    const turn = await verify(authorization, activity, request.body);
    if (!turn) {
      teams.log.warn({}, 'refused a Teams activity with a bad token');
      return response.sendStatus(401);
    }
    if (!isFromTenant(activity, teams.settings.tenantId)) {
      teams.log.warn({ tenant: activity.channelData?.tenant?.id }, 'refused a Teams activity from another tenant');
      return response.sendStatus(403);
    }
    await noteActivity(teams.store, activity);
    const { status, body } = await turn(routes);
    return body ? response.status(status).json(body) : response.status(status).end();
  }

  return Router()
    .post(messagesPath, express.json({ limit: '1mb' }), async (request, response) => {
      try {
        await answer(request, response);
      } catch (error) {
        if (!hasCode(error, 'unavailable')) throw error;
        teams.log.warn({ reason: error.message }, 'could not take a Teams activity');
        response.sendStatus(503);
      }
    })
    .get(aboutPath, (_request, response) => {
      response
        .set('Content-Security-Policy', "default-src 'none'; style-src 'unsafe-inline'")
        .type('html')
        .send(aboutPage);
    });
}
