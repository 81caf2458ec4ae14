import { generateKeyPairSync, hash, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const encode = (bytes) => Buffer.from(bytes).toString('base64url');

/** A WebAuthn authenticator with one ES256 key, for server tests. Browser tests use Chromium's. */
export function createAuthenticator(origin) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const id = randomBytes(16);
  let uses = 0;

  function begin(type, challenge, rpId, flags, { verified = true, counter = ++uses, ...client }) {
    const data = Buffer.concat([
      hash('sha256', rpId, 'buffer'),
      Buffer.from([flags | (verified ? 5 : 1), 0, 0, 0, counter]),
    ]);
    return [data, Buffer.from(JSON.stringify({ type, challenge, origin, ...client }))];
  }
  const credential = (response) => ({
    id: encode(id),
    rawId: encode(id),
    type: 'public-key',
    response,
    clientExtensionResults: {},
  });

  return {
    create({ challenge, rp }, quirks = {}) {
      const [start, clientData] = begin('webauthn.create', challenge, rp.id, 0x40, {
        counter: 0,
        ...quirks,
      });
      const { x, y } = publicKey.export({ format: 'jwk' });
      const point = (value) => Uint8Array.from(Buffer.from(value, 'base64url'));
      const key = isoCBOR.encode(
        new Map([
          [1, 2],
          [3, -7],
          [-1, 1],
          [-2, point(x)],
          [-3, point(y)],
        ]),
      );
      const authData = Uint8Array.from(
        Buffer.concat([start, Buffer.alloc(16), Buffer.from([0, id.length]), id, key]),
      );
      const attestation = isoCBOR.encode(
        new Map(Object.entries({ fmt: 'none', attStmt: new Map(), authData })),
      );
      return credential({
        clientDataJSON: encode(clientData),
        attestationObject: encode(attestation),
      });
    },
    get({ challenge, rpId }, quirks = {}) {
      const [data, clientData] = begin('webauthn.get', challenge, rpId, 0, quirks);
      const signature = sign(
        'sha256',
        Buffer.concat([data, hash('sha256', clientData, 'buffer')]),
        privateKey,
      );
      return credential({
        clientDataJSON: encode(clientData),
        authenticatorData: encode(data),
        signature: encode(signature),
      });
    },
  };
}

/** Registers a passkey. `answer` and `logIn` then use it. */
export async function addPasskey(site, browser) {
  const authenticator = createAuthenticator(site.url);
  const response = authenticator.create((await browser.post('/passkeys/register/options')).body);
  const { passkey } = (await browser.post('/passkeys/register', { response, name: 'Laptop' })).body;
  const answer = async (quirks, challenge) =>
    authenticator.get(
      (await site.browser().post('/passkeys/login/options', { challenge })).body,
      quirks,
    );
  const logIn = async (quirks, at = site.browser()) =>
    at.post('/passkeys/login', { response: await answer(quirks) });
  return { id: passkey.id, passkey, answer, logIn };
}
