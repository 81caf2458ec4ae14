/** The one road to a session. Every way of signing in ends here. */
import { AuthError } from '../../contract/errors.ts';
import { SESSION_IDLE_MS } from '../../contract/limits.ts';
import type { Outcome, SignedIn } from '../../contract/replies.ts';
import { rememberBrowser } from '../abuse/known-browser.ts';
import { openChallenge } from '../challenges/challenge.ts';
import { describeClient, recordEvent } from '../events/record.ts';
import type { Context } from '../http/context.ts';
import { hasSecondFactor, listMethods } from '../mfa/methods.ts';
import { randomSecret } from '../secrets/random.ts';
import type { SessionDoc, UserDoc } from '../store/documents.ts';
import { endSessions } from './end.ts';
import { issueTokens } from './issue.ts';
import { getRefreshToken, sessionIdOf } from './refresh-token.ts';

/** What somebody has proved so far. */
export interface Proof {
  /** As read when the proof was checked: if the password has changed since, the session is dead. */
  user: UserDoc;
  /** The methods used. `mfa` is among them once two factors are proved. */
  amr: string[];
  /** The session that this sign-in renews. */
  replaces?: string;
}

async function openSession(ctx: Context, { user, amr, replaces }: Proof): Promise<SignedIn> {
  const now = ctx.now();
  const secret = randomSecret();
  const session: SessionDoc = {
    id: sessionIdOf(secret),
    userId: user.id,
    sessionVersion: user.sessionVersion,
    amr,
    createdAt: now,
    generation: 0,
    rotatedAt: now,
    expiresAt: now + SESSION_IDLE_MS,
    ...describeClient(ctx),
  };
  await Promise.all([
    ctx.store.sessions.insert(session),
    recordEvent(ctx, 'session.created', user.id, amr.join(' ')),
  ]);
  const outcome = await issueTokens(ctx, { user, session }, secret);

  // The cookies are about to be overwritten, and nobody would be left to end their session.
  const previous = replaces ?? getRefreshToken(ctx)?.sessionId;
  if (previous) await endSessions(ctx, { id: previous });
  return { ...outcome, ...rememberBrowser(ctx, user.id) };
}

/** Refuses a disabled user, asks for a second factor if one is due, and only then opens a session. */
export async function signIn(ctx: Context, proof: Proof): Promise<Outcome> {
  const { user, amr, replaces } = proof;
  if (user.disabledAt) throw new AuthError('account_disabled');
  if (amr.includes('mfa') || !hasSecondFactor(user)) return openSession(ctx, proof);

  const methods = listMethods(user);
  const challenge = await openChallenge(ctx, 'mfa', user, { data: { amr, methods, replaces } });
  return { status: 'mfa_required', challenge, methods };
}
