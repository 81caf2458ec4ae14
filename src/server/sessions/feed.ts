import type { Feed, Jwks } from '../../contract/feed.ts';
import { FEED_REACH_MS } from '../../contract/limits.ts';
import { feedDigest } from '../../verify/trust.ts';
import type { Keyring } from '../keys/keyring.ts';
import { above } from '../store/query.ts';
import type { Store } from '../store/store.ts';

/**
 * The revocation feed, with the keys that go with it. It is read from the sessions and users
 * themselves, so the one write that ends something also publishes that.
 */
export async function readFeed(
  store: Store,
  keyring: Keyring,
  now: number,
): Promise<{ feed: Feed; jwks: Jwks }> {
  const recently = above(now - FEED_REACH_MS);
  const [sessions, users, jwks] = await Promise.all([
    store.sessions.list({ endedAt: recently }),
    store.users.list({ voidedAt: recently }),
    keyring.published(),
  ]);
  const feed = {
    sessions: sessions.map(({ id }) => feedDigest(id)),
    users: Object.fromEntries(users.map(({ id, tokenVersion }) => [feedDigest(id), tokenVersion])),
    keys: jwks.keys.map(({ kid }) => kid),
  };
  return { feed, jwks };
}
