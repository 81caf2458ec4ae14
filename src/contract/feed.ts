/** The two public documents that a verifier reads. */
import * as z from 'zod';

export const jwks = z.object({
  keys: z.array(
    z.object({
      kty: z.literal('RSA'),
      alg: z.literal('RS256'),
      use: z.literal('sig'),
      kid: z.string(),
      n: z.string(),
      e: z.string(),
    }),
  ),
});

/** Sessions and users appear as digests of their ids, so the feed names nobody. */
export const feed = z.object({
  /** Ended sessions. */
  sessions: z.array(z.string()),
  /** For each user, the lowest `ver` claim that is still good. */
  users: z.record(z.string(), z.number()),
  /** The `kid` of every key that is still trusted. */
  keys: z.array(z.string()),
});

export type Jwks = z.infer<typeof jwks>;
export type Feed = z.infer<typeof feed>;
