/** Turning second factors on and off. */
import { AuthError, fieldError } from '../../contract/errors.ts';
import { factors, recoveryCodes, totpSetup } from '../../contract/replies.ts';
import { totpConfirmBody } from '../../contract/requests.ts';
import { openChallenge, requireChallenge, spendChallenge } from '../challenges/challenge.ts';
import { route } from '../http/route.ts';
import { announce } from '../messages/notices.ts';
import { requireRecentSession, requireSession } from '../sessions/guards.ts';
import { hasSecondFactor, listFactors } from './methods.ts';
import { createRecoveryCodes } from './recovery-codes.ts';
import { createTotp, getStep, openTotp, sealTotp } from './totp.ts';

export const factorRoutes = [
  route({
    method: 'GET',
    path: '/mfa',
    summary: 'The second factors that are on',
    guard: requireSession,
    reply: factors,
    async handle(_ctx, _input, { user }) {
      return { methods: listFactors(user), recoveryCodesLeft: user.recoveryCodes?.length ?? 0 };
    },
  }),
  route({
    method: 'POST',
    path: '/mfa/totp',
    summary: 'Start setting up an authenticator app. Nothing changes until it is confirmed',
    guard: requireRecentSession,
    reply: totpSetup,
    async handle(ctx, _input, { user }) {
      const setup = createTotp(ctx.app.name, user);
      const sealedSecret = sealTotp(ctx.vault, user.id, setup.secret).totpSecret;
      await ctx.store.challenges.removeAll({ userId: user.id, purpose: 'totp_setup' });
      await openChallenge(ctx, 'totp_setup', user, { data: { sealedSecret } });
      return setup;
    },
  }),
  route({
    method: 'POST',
    path: '/mfa/totp/confirm',
    summary: 'Turn the authenticator app on, and get new recovery codes',
    guard: requireRecentSession,
    input: totpConfirmBody,
    reply: recoveryCodes,
    async handle(ctx, { code }, { user }) {
      const { id, sessionVersion } = user;
      const setup = await requireChallenge(ctx, 'totp_setup', { userId: id, sessionVersion });
      const secret = openTotp(ctx.vault, id, setup.data.sealedSecret) ?? '';
      const totpStep = secret ? getStep(secret, code, ctx.now()) : undefined;
      if (totpStep === undefined) throw fieldError('invalid_code', 'code');

      await spendChallenge(ctx, setup);
      const codes = createRecoveryCodes(id);
      const set = { ...sealTotp(ctx.vault, id, secret), totpStep, recoveryCodes: codes.stored };
      await ctx.store.users.update({ id }, { set });
      await announce(ctx, user, 'mfa.enabled', 'authenticator app');
      return { recoveryCodes: codes.shown };
    },
  }),
  route({
    method: 'DELETE',
    path: '/mfa/totp',
    summary: 'Turn the authenticator app off',
    guard: requireRecentSession,
    async handle(ctx, _input, { user }) {
      if (!user.totpSecret) return;
      const set = { totpSecret: undefined, totpSealedBy: undefined, recoveryCodes: undefined };
      await ctx.store.users.update({ id: user.id }, { set });
      await announce(ctx, user, 'mfa.disabled', 'authenticator app');
    },
  }),
  route({
    method: 'POST',
    path: '/mfa/recovery-codes',
    summary: 'Replace the recovery codes',
    guard: requireRecentSession,
    reply: recoveryCodes,
    async handle(ctx, _input, { user }) {
      if (!hasSecondFactor(user)) {
        throw new AuthError('conflict', { message: 'Turn on a second step first.' });
      }
      const codes = createRecoveryCodes(user.id);
      await ctx.store.users.update({ id: user.id }, { set: { recoveryCodes: codes.stored } });
      await announce(ctx, user, 'recovery_codes.replaced');
      return { recoveryCodes: codes.shown };
    },
  }),
];
