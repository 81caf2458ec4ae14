import { AuthError, fieldError } from '../../contract/errors.ts';
import { outcome } from '../../contract/replies.ts';
import { loginBody } from '../../contract/requests.ts';
import { requireCaptcha } from '../abuse/captcha.ts';
import { counterKeyFor, ownerKey, throttleGuess } from '../abuse/throttle.ts';
import { recordEvent } from '../events/record.ts';
import type { Context } from '../http/context.ts';
import { route } from '../http/route.ts';
import { signIn } from '../sessions/sign-in.ts';
import type { UserDoc } from '../store/documents.ts';
import { getUser, identifierKey, requireIdentifier } from '../users/who.ts';
import { hashPassword, isOutdated, matchesPassword } from './hash.ts';

async function tryPassword(
  ctx: Context,
  user: UserDoc | undefined,
  password: string,
  counterKey: string,
): Promise<boolean> {
  const refund = await throttleGuess(ctx, 'passwordsPerAccount', counterKey);
  const matches = await matchesPassword(ctx.settings, password, user?.passwordHash).catch(
    (error: unknown) => {
      // A password that was never checked was no guess.
      refund();
      throw error;
    },
  );
  if (matches) refund();
  else ctx.later('event', () => recordEvent(ctx, 'login.failed', user?.id));
  return matches;
}

async function upgradeHash(ctx: Context, user: UserDoc, password: string): Promise<void> {
  const { id, passwordHash: old } = user;
  if (!old || !isOutdated(ctx.settings, old)) return;
  const passwordHash = await hashPassword(ctx.settings, password);
  // Conditional, so that it cannot undo a reset that happened meanwhile.
  await ctx.store.users.update({ id, passwordHash: old }, { set: { passwordHash } });
}

/** Checks the password of a user who is already signed in. A wrong one is an error on `field`. */
export async function requireOwnPassword(
  ctx: Context,
  user: UserDoc,
  password: string,
  field: string,
): Promise<void> {
  if (!(await tryPassword(ctx, user, password, ownerKey(user.id)))) {
    throw fieldError('invalid_credentials', field, 'That is not your password.');
  }
}

export const loginRoute = route({
  method: 'POST',
  path: '/login',
  summary: 'Sign in with a password',
  input: loginBody,
  reply: outcome,
  async handle(ctx, { password, captcha, ...who }) {
    const identifier = await requireIdentifier(ctx, who);
    await requireCaptcha(ctx, captcha);
    // What opening a session needs is read meanwhile, where it is not cached.
    ctx.later('warm_up', () => Promise.all([ctx.keyring.signing(), ctx.webhooks.get()]));
    const user = await getUser(ctx, identifier);
    const counterKey = counterKeyFor(ctx, identifierKey(identifier), user?.id);
    const matches = await tryPassword(ctx, user, password, counterKey);
    if (!user || !matches) throw new AuthError('invalid_credentials');

    await upgradeHash(ctx, user, password);
    return signIn(ctx, { user, amr: ['pwd'] });
  },
});
