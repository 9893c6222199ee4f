import { directs } from '../../adapters/slack/directs.js';
import { people } from '../../adapters/teams/address-book.js';
import { dropOffers } from '../../adapters/teams/file-offers.js';
import { partlySent } from '../../adapters/teams/send.js';
import { attachments } from '../../adapters/web/attachments.js';
import { sideConversations as webConversations } from '../../adapters/web/conversation.js';
import { sideConversations } from '../bot/conversation.js';
import type { SideRecords } from '../course/context.js';
import { sideLookUps } from '../course/people/look-up-limit.js';

/** Personal data that no feature owns belongs here, so that export, erasure and retention reach it. */
export const sideRecords: SideRecords = {
  byMember: [sideConversations, webConversations, { name: attachments.name }, sideLookUps],
  byAccount: [directs.name, people.name],
  byJob: [partlySent.name],
  dropDownloads: dropOffers,
};
