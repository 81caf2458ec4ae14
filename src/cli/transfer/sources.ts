/** Each system's export, read into one form. Field names arrive folded to bare lower case. */
import { Failure } from '../failure.ts';
import { type Fields, flag, foldFields, moment, object, RowError, text } from './row.ts';

/** A person as a source describes them, not yet checked. */
export interface Incoming {
  id?: string;
  email?: string;
  /** Only a definite `false` counts as not proved. */
  emailProved?: boolean;
  phone?: string;
  username?: string;
  name?: string;
  hash?: string;
  totpSecret?: string;
  metadata?: Fields;
  disabled?: boolean;
  createdAt?: number;
}

export interface Extras {
  /** The start of a `$fbscrypt$` hash, with the project's parameters. */
  firebasePrefix?: string;
  /** Better Auth's hashes by user id, where they are rows of their own. */
  hashesByUser: Map<string, string>;
}

/** Returns nothing for a row that is not a live user. */
type Source = (row: Fields, extras: Extras) => Incoming | undefined;

function fullName(row: Fields): string {
  return [text(row, 'firstname'), text(row, 'lastname')].filter(Boolean).join(' ');
}

/** The fields that most sources name alike. */
function plain(row: Fields): Incoming {
  return {
    id: text(row, 'userid', 'id'),
    email: text(row, 'email', 'emailaddress'),
    emailProved: flag(row, 'emailverified'),
    phone: text(row, 'phone', 'phonenumber'),
    username: text(row, 'username'),
    name: text(row, 'name', 'fullname', 'displayname') ?? fullName(row),
    hash: text(row, 'passwordhash', 'password', 'hash', 'hashedpassword', 'passworddigest'),
    disabled: flag(row, 'disabled'),
    createdAt: moment(row, 'createdat'),
  };
}

const auth0: Source = (row) => ({
  ...plain(row),
  phone: flag(row, 'phoneverified') ? text(row, 'phonenumber') : undefined,
  metadata: object(row, 'usermetadata'),
  disabled: flag(row, 'blocked'),
});

const firebase: Source = (row, { firebasePrefix }) => {
  const { hash, ...person } = plain(row);
  // What Firebase writes, in base 64, when the exporter may not see hashes.
  if (hash === 'UkVEQUNURUQ=')
    throw new RowError('its hash is redacted; export as an owner of the project');
  if (hash && !firebasePrefix) {
    throw new Failure(
      'Firebase hashes need --hash-config <file>: the "Password hash parameters" from its console.',
    );
  }
  return {
    ...person,
    id: text(row, 'localid'),
    hash: hash && `${firebasePrefix}$${text(row, 'salt')}$${hash}`,
  };
};

function clerkHash(digest: string, hasher = ''): string {
  if (hasher === 'pbkdf2_sha256') return digest.replace(/^pbkdf2_sha256\$/, 'pbkdf2_sha256_b64$');
  if (hasher === 'scrypt_firebase') {
    const [key, salt, signerKey, separator, rounds, memory] = digest.split('$');
    return `$fbscrypt$v=1,n=${memory},r=${rounds},p=1,ss=${separator},sk=${signerKey}$${salt}$${key}`;
  }
  if (/^(|bcrypt|argon2id?|\w+_django)$/.test(hasher)) return digest;
  throw new RowError('its password_hasher is not one that can be checked here');
}

const clerk: Source = (row) => {
  const { hash, ...person } = plain(row);
  const list = (name: string): string[] =>
    text(row, name)
      ?.toLowerCase()
      .split(/\s*[|,]\s*/) ?? [];
  const email = text(row, 'primaryemailaddress') ?? list('verifiedemailaddresses')[0];
  const phone = text(row, 'primaryphonenumber') ?? list('verifiedphonenumbers')[0];
  return {
    ...person,
    email,
    emailProved: !list('unverifiedemailaddresses').includes(email?.toLowerCase() ?? ''),
    phone: list('unverifiedphonenumbers').includes(phone ?? '') ? undefined : phone,
    hash: hash && clerkHash(hash, text(row, 'passwordhasher')),
    totpSecret: text(row, 'totpsecret'),
  };
};

/** Supabase grew out of Netlify's GoTrue, and their rows are nearly alike. */
const gotrue: Source = (row) => {
  if (text(row, 'deletedat')) return undefined;
  const metadata = object(row, 'rawusermetadata') ?? object(row, 'usermetadata');
  const confirmation = ['emailconfirmedat', 'confirmedat'].find((name) => name in row);
  const isBanned =
    text(row, 'banneduntil') &&
    (moment(row, 'banneduntil') ?? Number.POSITIVE_INFINITY) > Date.now();
  return {
    ...plain(row),
    emailProved: confirmation ? !!text(row, confirmation) : undefined,
    phone: text(row, 'phoneconfirmedat') && text(row, 'phone')?.replace(/^\+?/, '+'),
    name: [metadata?.full_name, metadata?.name].find((name) => typeof name === 'string'),
    hash: text(row, 'encryptedpassword'),
    metadata,
    disabled: !!isBanned,
  };
};

const django: Source = (row) => {
  const fields = foldFields(object(row, 'fields') ?? row);
  // A full `dumpdata` holds every model.
  if (!('password' in fields)) return undefined;
  const { hash, ...person } = plain(fields);
  return {
    ...person,
    id: text(row, 'pk', 'id'),
    hash: hash?.startsWith('!') ? undefined : hash,
    disabled: flag(fields, 'isactive') === false,
    createdAt: moment(fields, 'datejoined'),
  };
};

const betterAuth: Source = (row, { hashesByUser }) => {
  if (!('email' in row)) return undefined;
  const person = plain(row);
  return {
    ...person,
    phone: flag(row, 'phonenumberverified') ? person.phone : undefined,
    hash: person.hash ?? hashesByUser.get(person.id ?? ''),
    disabled: flag(row, 'banned'),
  };
};

export const SOURCES = {
  auth0,
  firebase,
  clerk,
  supabase: gotrue,
  netlify: gotrue,
  django,
  'better-auth': betterAuth,
  mongo: plain as Source,
  csv: plain as Source,
};

export type SourceName = keyof typeof SOURCES;

/** The source, by the fields of a file's first record. */
export function detectSource(row: Fields): SourceName {
  const has = (...names: string[]): boolean => names.some((name) => name in row);
  const starts = (name: string, pattern: RegExp): boolean => pattern.test(String(row[name]));
  if (has('localid')) return 'firebase';
  if (has('primaryemailaddress', 'passwordhasher')) return 'clerk';
  if (has('encryptedpassword'))
    return has('emailconfirmedat', 'rawusermetadata') ? 'supabase' : 'netlify';
  if (has('appmetadata') && has('confirmedat')) return 'netlify';
  if ((has('model') && has('fields')) || has('datejoined')) return 'django';
  if (has('providerid') || starts('password', /^[\da-f]{32}:/)) return 'better-auth';
  if (has('connection', 'blocked') || starts('userid', /\|/)) return 'auth0';
  const isDocument = typeof row.id === 'object';
  if (isDocument && has('emailverified') && has('passwordhash')) return 'auth0';
  if (has('emailverified') && has('updatedat') && !has('password', 'passwordhash'))
    return 'better-auth';
  return isDocument ? 'mongo' : 'csv';
}
