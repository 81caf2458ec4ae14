/** RSA key pairs that make and replace themselves. */
import { createPrivateKey, generateKeyPair, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { AuthError } from '../../contract/errors.ts';
import type { Jwks } from '../../contract/feed.ts';
import {
  FEED_REACH_MS,
  KEY_BITS,
  KEY_CACHE_MS,
  KEY_PUBLISH_LEAD_MS,
  KEY_ROTATION_MS,
} from '../../contract/limits.ts';
import { digest } from '../secrets/digest.ts';
import type { Vault } from '../secrets/vault.ts';
import type { KeyDoc } from '../store/documents.ts';
import { unlessDuplicate } from '../store/query.ts';
import type { Store } from '../store/store.ts';

export interface SigningKey {
  kid: string;
  privateKey: KeyObject;
}

export interface Keyring {
  /** The key that signs now. */
  signing(): Promise<SigningKey>;
  /** Every key that is about to sign, signs, or has tokens still out. Always read afresh. */
  published(): Promise<Jwks>;
  /** Rotates if that is due, and deletes retired keys. */
  tidy(): Promise<void>;
}

interface Ring {
  readAt: number;
  /** Oldest first. */
  keys: KeyDoc[];
  signer: SigningKey;
}

/** A key is retired once a later one has been signing for longer than a token lives. */
function isRetired(key: KeyDoc, keys: KeyDoc[], now: number): boolean {
  return keys.some((later) => later.id > key.id && later.signsFrom + FEED_REACH_MS <= now);
}

export function createKeyring(store: Store, vault: Vault, now: () => number): Keyring {
  let ring: Ring | undefined;
  let reading: Promise<Ring> | undefined;

  async function addKey(after: KeyDoc | undefined, signsFrom: number): Promise<void> {
    const pair = await promisify(generateKeyPair)('rsa', { modulusLength: KEY_BITS });
    const { n = '', e = '' } = pair.publicKey.export({ format: 'jwk' });
    // The thumbprint of RFC 7638.
    const kid = digest(JSON.stringify({ e, kty: 'RSA', n }));
    const pem = pair.privateKey.export({ format: 'pem', type: 'pkcs8' }).toString();
    const id = String(Number(after?.id ?? 0) + 1).padStart(8, '0');
    const sealedPrivateKey = vault.seal(`key:${kid}`, pem);
    // A duplicate means that another instance got there first, and its key is the one.
    await unlessDuplicate(store.keys.insert({ id, kid, n, e, sealedPrivateKey, signsFrom }));
  }

  function getSigner(keys: KeyDoc[]): SigningKey | undefined {
    // The oldest key signs even if the clock of the instance that made it runs ahead of ours.
    const key = keys.findLast(({ signsFrom }) => signsFrom <= now()) ?? keys[0];
    if (!key || key.kid === ring?.signer.kid) return key && ring?.signer;
    const pem = vault.open(`key:${key.kid}`, key.sealedPrivateKey);
    return pem === undefined ? undefined : { kid: key.kid, privateKey: createPrivateKey(pem) };
  }

  /** Reads the keys, first making one if none can sign or the next is due. No schedule is needed. */
  async function read(mayAdd = true): Promise<Ring> {
    const readAt = now();
    const keys = await store.keys.list({}, { sortBy: 'id' });
    const signer = getSigner(keys);
    const newest = keys.at(-1);
    const due = !newest || readAt >= newest.signsFrom + KEY_ROTATION_MS - KEY_PUBLISH_LEAD_MS;
    if (mayAdd && (due || !signer)) {
      await addKey(newest, signer ? readAt + KEY_PUBLISH_LEAD_MS : readAt);
      return read(false);
    }
    if (!signer) throw new AuthError('unavailable', { cause: new Error('No key can sign') });
    ring = { readAt, keys, signer };
    return ring;
  }

  function reread(): Promise<Ring> {
    reading ??= read().finally(() => {
      reading = undefined;
    });
    return reading;
  }

  return {
    async signing() {
      return (ring && now() - ring.readAt < KEY_CACHE_MS ? ring : await reread()).signer;
    },
    async published() {
      const { keys } = await reread();
      const live = keys.filter((key) => !isRetired(key, keys, now())).reverse();
      return {
        keys: live.map(({ kid, n, e }) => ({ kty: 'RSA', alg: 'RS256', use: 'sig', kid, n, e })),
      };
    },
    async tidy() {
      const { keys } = await reread();
      for (const key of keys) {
        const label = `key:${key.kid}`;
        const pem = vault.open(label, key.sealedPrivateKey);
        if (isRetired(key, keys, now())) await store.keys.take({ id: key.id });
        else if (pem && !key.sealedPrivateKey.startsWith(vault.id)) {
          const sealedPrivateKey = vault.seal(label, pem);
          await store.keys.update({ id: key.id }, { set: { sealedPrivateKey } });
        }
      }
    },
  };
}
