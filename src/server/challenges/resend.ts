import { AuthError } from '../../contract/errors.ts';
import { RESEND_GAP_MS, RESEND_MAX_TIMES } from '../../contract/limits.ts';
import { type Channel, codeSent } from '../../contract/replies.ts';
import { resendBody } from '../../contract/requests.ts';
import { throttleAddress, tooSoon } from '../abuse/throttle.ts';
import type { Context } from '../http/context.ts';
import { route } from '../http/route.ts';
import { isCodePurpose } from '../messages/code-letters.ts';
import { requireChannel } from '../messages/post.ts';
import { digest } from '../secrets/digest.ts';
import { contactOf } from '../users/who.ts';
import { requireSecrets, requireSent, type SentChallenge } from './delivery.ts';
import { postChallenge, throttleRecipient } from './send.ts';

/** Sends the same code again. The count of wrong tries and the expiry stay as they are. */
export async function resend(ctx: Context, sent: SentChallenge, channel: Channel): Promise<void> {
  const { id, purpose, resends, sentAt, counterKey, expiresAt } = sent;
  if (!isCodePurpose(purpose)) throw new AuthError('challenge_expired');
  requireSecrets(ctx, sent);
  if (channel !== sent.channel) requireChannel(ctx, channel, contactOf(sent.to));
  if (resends >= RESEND_MAX_TIMES) {
    const message = 'We cannot send this code again. Start again to get a new one.';
    const retryAfterSeconds = Math.ceil((expiresAt - ctx.now()) / 1000);
    throw new AuthError('rate_limited', { message, retryAfterSeconds });
  }
  const waitMs = sentAt + RESEND_GAP_MS - ctx.now();
  if (waitMs > 0) throw tooSoon(waitMs, 'A code is on its way.');

  const set = { resends: resends + 1, sentAt: ctx.now() };
  if (!(await ctx.store.challenges.update({ id, resends }, { set }))) {
    throw tooSoon(RESEND_GAP_MS, 'A code is on its way.');
  }
  await throttleRecipient(ctx, purpose, counterKey);
  postChallenge(ctx, purpose, { ...sent, channel }, expiresAt);
}

export const resendRoute = route({
  method: 'POST',
  path: '/resend',
  summary: 'Send the same code again',
  input: resendBody,
  reply: codeSent,
  async handle(ctx, { challenge, channel }) {
    await throttleAddress(ctx, 'messagesPerAddress');
    const sent = requireSent(await ctx.store.challenges.find({ id: digest(challenge) }));
    await resend(ctx, sent, channel ?? sent.channel);
    return { status: 'code_sent' as const, challenge, channel: channel ?? sent.channel };
  },
});
