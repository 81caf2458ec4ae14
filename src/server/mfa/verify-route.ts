import { fieldError } from '../../contract/errors.ts';
import { outcome } from '../../contract/replies.ts';
import { mfaVerifyBody } from '../../contract/requests.ts';
import { counterKeyFor, throttleGuess } from '../abuse/throttle.ts';
import {
  requireChallenge,
  requireOwner,
  spendChallenge,
  takeTry,
} from '../challenges/challenge.ts';
import { recordEvent } from '../events/record.ts';
import { route } from '../http/route.ts';
import { announce } from '../messages/notices.ts';
import { digest } from '../secrets/digest.ts';
import { signIn } from '../sessions/sign-in.ts';
import { listMethods } from './methods.ts';
import { spendRecoveryCode } from './recovery-codes.ts';
import { spendTotp } from './totp.ts';

export const mfaVerifyRoute = route({
  method: 'POST',
  path: '/mfa/verify',
  summary: 'Finish a sign-in with a second factor',
  input: mfaVerifyBody,
  reply: outcome,
  async handle(ctx, { challenge: secret, method, code }) {
    const challenge = await requireChallenge(ctx, 'mfa', { id: digest(secret) });
    const user = await requireOwner(ctx, challenge);
    const { amr, methods, replaces } = challenge.data;
    if (!methods.includes(method)) {
      throw fieldError('invalid_input', 'method', 'That method cannot finish this sign-in.');
    }

    await takeTry(ctx, challenge);
    const counterKey = counterKeyFor(ctx, `user:${user.id}`, user.id);
    const refund = await throttleGuess(ctx, 'secondFactorsPerAccount', counterKey);
    const spend = method === 'totp' ? spendTotp : spendRecoveryCode;
    if (!listMethods(user).includes(method) || !(await spend(ctx, user, code))) {
      await recordEvent(ctx, 'mfa.failed', user.id, method);
      throw fieldError('invalid_code', 'code');
    }
    refund();

    await spendChallenge(ctx, challenge);
    if (method === 'recovery') await announce(ctx, user, 'recovery_codes.used');
    return signIn(ctx, {
      user,
      amr: [...amr, method === 'totp' ? 'otp' : method, 'mfa'],
      replaces,
    });
  },
});
