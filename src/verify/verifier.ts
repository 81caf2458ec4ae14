import { AuthError } from '../contract/errors.ts';
import { feed as feedSchema, type Jwks, jwks as jwksSchema } from '../contract/feed.ts';
import { FEED_TIMEOUT_MS } from '../contract/limits.ts';
import { cookiePrefix, getBearer, getCookie } from './credentials.ts';
import { type Caller, type Requirements, requireAccess } from './requirements.ts';
import { createTrust } from './trust.ts';

export interface VerifierOptions {
  /** Latchkey's URL, such as `https://example.com`. */
  issuer: string;
  /** Whom tokens must be meant for. Session tokens are meant for the issuer, the default. */
  audience?: string;
  /** The clock, for tests. */
  now?: () => number;
}

export interface Verifier {
  /** Checks a token. Throws an `AuthError` with status 401, 403 or 503. */
  verify(token: string, requirements?: Requirements): Promise<Caller>;
  /** The same, for the bearer token or access cookie of a request. */
  requireUser(request: { headers: Headers }, requirements?: Requirements): Promise<Caller>;
}

async function fetchJson(url: string): Promise<unknown> {
  const response = await fetch(url, { signal: AbortSignal.timeout(FEED_TIMEOUT_MS) });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return response.json();
}

/**
 * Checks Latchkey's tokens in a service that has only its URL. Make one and keep it: it holds the
 * keys and the revocation feed.
 *
 * @example
 * const verifier = createVerifier({ issuer: 'https://example.com' });
 * const { userId } = await verifier.requireUser(request);
 */
export function createVerifier(options: VerifierOptions): Verifier {
  const issuer = options.issuer.trim().replace(/\/+$/, '');
  const expected = { issuer, audience: options.audience ?? issuer };
  const cookieName = `${cookiePrefix(issuer)}lk_access`;
  let jwks: Jwks = { keys: [] };

  const trust = createTrust({
    now: options.now ?? Date.now,
    async load() {
      const feed = feedSchema.parse(await fetchJson(`${issuer}/api/auth/revocations`));
      const unknown = feed.keys.find((id) => !jwks.keys.some(({ kid }) => kid === id));
      if (unknown) {
        // The query gets past a CDN's copy from before this key was made.
        const url = `${issuer}/.well-known/jwks.json?kid=${encodeURIComponent(unknown)}`;
        jwks = jwksSchema.parse(await fetchJson(url));
      }
      return { jwks, feed };
    },
  });

  async function verify(token?: string, requirements: Requirements = {}): Promise<Caller> {
    if (!token) throw new AuthError('not_signed_in');
    return requireAccess(await trust.check(token, expected), requirements);
  }

  return {
    verify,
    requireUser: ({ headers }, requirements) =>
      verify(getBearer(headers) ?? getCookie(headers, cookieName), requirements),
  };
}
