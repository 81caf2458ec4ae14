// Better Auth as a function, at its best: no telemetry, no rate limiter, no transactions.
import { betterAuth } from 'better-auth';
import { mongodbAdapter } from 'better-auth/adapters/mongodb';
import { MongoClient } from 'mongodb';

export function createPeer(uri, cookieCache = false) {
  const client = new MongoClient(uri);
  const auth = betterAuth({
    baseURL: 'https://example.com',
    secret: 'f3a9c1e7b5d24680aceb13579bdf02468ace',
    database: mongodbAdapter(client.db()),
    emailAndPassword: { enabled: true },
    session: { cookieCache: { enabled: cookieCache, maxAge: 3600 } },
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    logger: { disabled: true },
  });
  return { auth, client };
}

let peer;
export default function handler(request) {
  peer ??= createPeer(process.env.PEER_URI);
  return peer.auth.handler(request);
}
