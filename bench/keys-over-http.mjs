// The floor for a function that asks a warm server for the keys and the feed, with no driver.
import { createPublicKey } from 'node:crypto';
import { get } from 'node:http';
import { json } from 'node:stream/consumers';
import jwt from 'jsonwebtoken';

const load = (path) =>
  new Promise((resolve, reject) => {
    get(process.env.WARM_URL + path, (reply) => resolve(json(reply))).on('error', reject);
  });

export default async function handler(request) {
  const [{ keys }] = await Promise.all(
    ['/.well-known/jwks.json', '/api/auth/revocations'].map(load),
  );
  const key = createPublicKey({ key: keys[0], format: 'jwk' });
  const token = /lk_access=([^;]+)/.exec(request.headers.get('Cookie'))[1];
  return Response.json(jwt.verify(token, key, { algorithms: ['RS256'] }));
}
