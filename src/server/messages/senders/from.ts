import type { Settings } from '../../settings/settings.ts';
import type { Message } from '../sender.ts';

/** The address in `MAIL_FROM`, under its own name or else the application's. */
export function fromOf(
  { MAIL_FROM }: Settings,
  message: Message,
): { name: string; address: string } {
  const [, name, address] = /^"?(.*?)"?\s*<(.+)>$/.exec(MAIL_FROM ?? '') ?? [];
  return { name: name || message.fromName, address: address ?? MAIL_FROM ?? 'latchkey@localhost' };
}
