import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

/** A real OpenID provider. It is on 127.0.0.1 and Latchkey on localhost, so they are two sites. */
export async function startOidc(siteUrl) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: 'latchkey',
        client_secret: 'a-b_c+d/e',
        redirect_uris: [`${siteUrl}/api/auth/oauth/oidc/callback`],
      },
    ],
    claims: { email: ['email', 'email_verified'] },
    pkce: { required: () => true },
    ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
    // The login typed on its page is the subject, and the address if it looks like one.
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({
        sub,
        email: sub.includes('@') ? sub : undefined,
        email_verified: !sub.startsWith('unproved'),
      }),
    }),
  });
  server.on('request', provider.callback());
  const env = {
    OAUTH_OIDC_ISSUER: issuer,
    OAUTH_OIDC_CLIENT_ID: 'latchkey',
    OAUTH_OIDC_CLIENT_SECRET: 'a-b_c+d/e',
    OAUTH_OIDC_NAME: 'Example ID',
  };
  return { env, close: () => server.close().closeAllConnections() };
}
