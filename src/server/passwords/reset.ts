import { AuthError } from '../../contract/errors.ts';
import { codeSent, outcome } from '../../contract/replies.ts';
import { resetBody, resetConfirmBody } from '../../contract/requests.ts';
import { throttleAddress } from '../abuse/throttle.ts';
import { requireAnswer } from '../challenges/answer.ts';
import { requireOwner } from '../challenges/challenge.ts';
import { sendChallenge } from '../challenges/send.ts';
import { route } from '../http/route.ts';
import { announce } from '../messages/notices.ts';
import { endEverything } from '../sessions/end.ts';
import { signIn } from '../sessions/sign-in.ts';
import { getUser, requireIdentifier } from '../users/who.ts';
import { hashNewPassword } from './policy.ts';

export const resetRoutes = [
  route({
    method: 'POST',
    path: '/reset',
    summary: 'Start a password reset. The answer is the same whether or not the account exists',
    input: resetBody,
    reply: codeSent,
    async handle(ctx, who) {
      const identifier = await requireIdentifier(ctx, who);
      await throttleAddress(ctx, 'messagesPerAddress');
      const user = await getUser(ctx, identifier);
      return sendChallenge(ctx, { purpose: 'reset', identifier, user, data: {}, dud: !user });
    },
  }),
  route({
    method: 'POST',
    path: '/reset/confirm',
    summary: 'Set a new password and end every other session',
    input: resetConfirmBody,
    reply: outcome,
    async handle(ctx, { password, ...answer }) {
      const challenge = await requireAnswer(ctx, 'reset', answer);
      const { id, sessionVersion } = await requireOwner(ctx, challenge);
      const passwordHash = await hashNewPassword(ctx, password, challenge.to);

      // Raising the version spends this challenge, and every other reset link, in the same write.
      const user = await endEverything(ctx, { id, sessionVersion }, { passwordHash });
      if (!user) throw new AuthError('challenge_expired');
      await announce(ctx, user, 'password.reset');
      return signIn(ctx, { user, amr: challenge.inboxes });
    },
  }),
];
