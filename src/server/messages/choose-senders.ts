import type { Settings } from '../settings/settings.ts';
import { inboxSender } from './inbox.ts';
import type { Senders } from './sender.ts';
import { smtp } from './senders/smtp.ts';

/** The sender of each channel. In local mode the inbox page stands in for any that is not set. */
export function chooseSenders(settings: Settings): Senders {
  const standIn = settings.local ? inboxSender(settings.DATA_DIR) : undefined;
  return { email: smtp(settings) ?? standIn };
}
