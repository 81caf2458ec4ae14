/** Messages that tell a user about a change to their account. */
import type { EventType } from '../../contract/events.ts';
import { recordEvent } from '../events/record.ts';
import type { Context } from '../http/context.ts';
import type { UserDoc } from '../store/documents.ts';
import { post } from './post.ts';

const NOTICES = {
  'password.reset': 'Your password was changed',
  'mfa.enabled': 'A second sign-in step was added',
  'mfa.disabled': 'A second sign-in step was removed',
  'recovery_codes.replaced': 'Your recovery codes were replaced',
  'recovery_codes.used': 'A recovery code was used to sign in',
} satisfies Partial<Record<EventType, string>>;

/** Records an event and tells the user about it, by email or else by phone. */
export async function announce(
  ctx: Context,
  user: UserDoc,
  type: keyof typeof NOTICES,
  detail?: string,
): Promise<void> {
  await recordEvent(ctx, type, user.id, detail);
  const to = user.email ?? user.phone;
  if (!to) return;
  const { name, url } = ctx.app;
  const subject = NOTICES[type];
  const when = new Date(ctx.now()).toUTCString();
  post(ctx, to, {
    subject,
    reason: `${subject}${detail ? ` (${detail})` : ''} at ${name} on ${when}.`,
    action: { label: 'Review your account', url: `${url}/account/security` },
    notes: [
      'If that was you, there is nothing to do.',
      `If it was not, reset your password now, which signs out every device: ${url}/forgot`,
    ],
    short: `${name}: ${subject}. Not you? Reset your password: ${url}/forgot`,
  });
}
