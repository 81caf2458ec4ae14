import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addPasskey } from '../support/authenticator.ts';
import { latchkey } from '../support/cli.ts';
import { FIREBASE, HASHES, OLD_PASSWORD } from '../support/foreign-hashes.ts';
import {
  addTotp,
  getCode,
  logIn,
  newEmail,
  signUp,
  tokenOf,
  withApiKey,
} from '../support/people.ts';
import { createDatabase, startSite } from '../support/site.ts';

const site = await startSite();
const { bcrypt } = HASHES;
const CONFIG = `hash_config {\n  algorithm: SCRYPT,\n  base64_signer_key: ${FIREBASE.signerKey},\n  base64_salt_separator: Bw==,\n  rounds: 8,\n  mem_cost: 14,\n}`;
const run = (content, ...flags) =>
  latchkey(site.env, ['import', 'users', ...flags], { users: content, config: CONFIG });
const json = (value) => JSON.stringify(value, null, 2);
const CLERK =
  'id,first_name,last_name,username,primary_email_address,primary_phone_number,verified_email_addresses,unverified_email_addresses,verified_phone_numbers,unverified_phone_numbers,totp_secret,password_digest,password_hasher';

test.each([
  [
    'auth0',
    (email) =>
      JSON.stringify({
        _id: { $oid: '1' },
        email,
        email_verified: true,
        passwordHash: bcrypt,
        connection: 'db',
      }),
  ],
  [
    'firebase',
    (email) =>
      json({
        users: [
          {
            localId: '1',
            email,
            emailVerified: true,
            passwordHash: FIREBASE.hash,
            salt: FIREBASE.salt,
            providerUserInfo: [],
          },
        ],
      }),
  ],
  [
    'firebase',
    (email) =>
      `1,${email},true,${FIREBASE.hash},${FIREBASE.salt}${','.repeat(19)}1700000000000,,,false,\n`,
  ],
  [
    'clerk',
    (email) =>
      `${CLERK}\nuser_1,,,,${email},,${email}|other@example.com,,,,,"${HASHES.argon2id}",argon2id`,
  ],
  [
    'supabase',
    (email) =>
      `id,email,encrypted_password,email_confirmed_at,raw_user_meta_data,banned_until,deleted_at\n1,${email},${bcrypt},2024-01-02 03:04:05+00,"{""a"":1}",null,null`,
  ],
  [
    'netlify',
    (email) =>
      json([
        {
          id: '1',
          email,
          encrypted_password: bcrypt,
          confirmed_at: '2024-01-02T03:04:05Z',
          app_metadata: { roles: ['admin'] },
        },
      ]),
  ],
  [
    'django',
    (email) =>
      json([
        { model: 'auth.group', pk: 1, fields: {} },
        {
          model: 'auth.user',
          pk: 1,
          fields: { email, password: HASHES.djangoScrypt, is_active: true },
        },
      ]),
  ],
  [
    'better-auth',
    (email) =>
      json({
        user: [{ id: '1', email, emailVerified: true, updatedAt: 1 }],
        account: [{ userId: '1', providerId: 'credential', password: HASHES.betterAuth }],
      }),
  ],
  [
    'mongo',
    (email) =>
      JSON.stringify({
        _id: { $oid: '1' },
        email,
        password: bcrypt,
        createdAt: { $date: { $numberLong: '1700000000000' } },
      }),
  ],
  ['csv', (email) => `email,password_hash,name\n${email},${bcrypt},N`],
])('a %s export is recognised, and its user keeps their password (%#)', async (source, write) => {
  const email = newEmail();
  const { code, stdout } = await run(write(email), '--hash-config', 'config');
  expect([code, stdout]).toEqual([0, expect.stringContaining(`Imported 1 from ${source}.`)]);
  const login = { email, password: source === 'firebase' ? FIREBASE.password : OLD_PASSWORD };
  expect((await site.browser().post('/login', { email, password: 'other' })).is).toBe(
    '401 invalid_credentials',
  );
  await logIn(site, login);
  expect(await site.store.users.find({ email })).toMatchObject({
    roles: ['user'],
    passwordHash: expect.stringMatching(/^\$argon2id\$v=19\$m=19456/),
  });
  await logIn(site, login);
});

test.each([
  ['a byte-order mark and Windows line ends', (csv) => `\ufeff${csv.replaceAll('\n', '\r\n')}`],
  ['UTF-16 and tabs', (csv) => Buffer.from(`\ufeff${csv.replaceAll(',', '\t')}`, 'utf16le')],
  [
    'semicolons under a title',
    (csv) => `sep=;\nOur "users";;\n;;\n${csv.replaceAll(',', ';')}\n;;\n`,
  ],
  [
    'other header spellings',
    (csv) => csv.replace('email,password_hash,name', ' E-Mail , Password Hash ,NAME'),
  ],
])('a CSV with %s gives the same user', async (_, change) => {
  const email = newEmail();
  expect((await run(change(`email,password_hash,name\n\n${email},${bcrypt},Zoë\n`))).code).toBe(0);
  expect(await site.store.users.find({ email })).toMatchObject({
    name: 'Zoë',
    passwordHash: `imported:${bcrypt}`,
  });
});

test('a legacy code page is refused by line until it is named', async () => {
  const email = newEmail();
  const file = Buffer.from(`email,name\n${email},Zoë\n`, 'latin1');
  expect(await run(file)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Line 2 .*--encoding/),
  });
  await run(file, '--encoding', 'windows-1252');
  expect((await site.store.users.find({ email })).name).toBe('Zoë');
});

test('bad rows are named by line, good ones come in, and neither a dry run nor a second run changes anything', async () => {
  const [first, last] = [newEmail(), newEmail()];
  const rows = [
    `${first},${bcrypt},"Two\nlines"`,
    'nobody,,',
    `${newEmail()},hunter2,`,
    `${first},,`,
    `${newEmail()},${bcrypt.replace('05', '31')},`,
    `${newEmail()},,A,B`,
    `${last},,`,
  ];
  const file = ['email,password_hash,name', ...rows].join('\n');
  const dry = await run(file, '--dry-run');
  expect([dry.stdout, await site.store.users.find({ email: first })]).toEqual([
    expect.stringContaining('would import 2'),
    undefined,
  ]);

  const { code, stdout, stderr } = await run(file);
  expect([code, stderr.match(/^Line \d+/gm).join()]).toEqual([
    1,
    'Line 4,Line 5,Line 6,Line 7,Line 8',
  ]);
  expect(stdout).toMatch('Imported 2 from csv. Already there: 0. Bad rows: 5.');
  expect(stderr).not.toContain('hunter2');
  const before = await site.store.users.find({ email: first });
  expect((await run(file)).stdout).toMatch('Imported 0 from csv. Already there: 2.');
  expect(await site.store.users.find({ email: first })).toEqual(before);
});

test('a broken JSON line costs that line alone', async () => {
  const line = () => JSON.stringify({ email: newEmail(), name: 'a "{" \\', password: bcrypt });
  const { stdout, stderr } = await run(
    [line(), line().slice(0, 30), 'junk', line(), '7', line()].join('\n'),
  );
  expect([stdout, stderr.match(/^Line \d+/gm)]).toEqual([
    expect.stringContaining('Imported 3'),
    ['Line 2', 'Line 5'],
  ]);
});

test('an address that its source never proved gets a code, and a stranger keeps no password on it', async () => {
  const [honest, squatted] = [newEmail(), newEmail()];
  await run(
    [honest, squatted]
      .map((email) => JSON.stringify({ email, email_verified: false, passwordHash: bcrypt }))
      .join('\n'),
  );
  const browser = site.browser();
  const answer = await getCode(site, browser, '/login', { email: honest, password: OLD_PASSWORD });
  expect((await browser.post('/passwordless/verify', answer)).is).toBe('200 signed_in');
  await logIn(site, { email: honest, password: OLD_PASSWORD });

  const login = { email: squatted, password: OLD_PASSWORD };
  await site.browser().post('/login', login);
  expect(
    (await site.browser().post('/passwordless/verify', { token: tokenOf(site.inbox(squatted)[0]) }))
      .is,
  ).toBe('200 signed_in');
  expect((await site.browser().post('/login', login)).is).toBe('401 invalid_credentials');
});

test('bans and authenticator apps come along, and deleted users do not', async () => {
  const [banned, deleted, careful] = [newEmail(), newEmail(), newEmail()];
  await run(
    `email,encrypted_password,banned_until,deleted_at\n${banned},${bcrypt},2999-01-01,\n${deleted},${bcrypt},,2024-01-01`,
  );
  await run(`${CLERK}\nuser_2,,,,${careful},,,,,,${'JBSWY3DP'.repeat(2)},${bcrypt},bcrypt`);
  const replies = await Promise.all(
    [banned, deleted, careful].map((email) =>
      site.browser().post('/login', { email, password: OLD_PASSWORD }),
    ),
  );
  expect(replies.map(({ is }) => is)).toEqual([
    '403 account_disabled',
    '401 invalid_credentials',
    '200 mfa_required',
  ]);
});

test('an export restores whole into SQLite under another secret, and back again', async () => {
  const first = await startSite();
  const { browser, login } = await signUp(first);
  await browser.patch('/me', { username: 'whole', metadata: { a: [1] } });
  const [passkey, { key }] = [await addPasskey(first, browser), await withApiKey(first, browser)];
  const { nextCode, recoveryCodes } = await addTotp(first, browser);
  await first.store.identities.insert({
    id: 'i',
    userId: (await browser.get('/me')).body.user.id,
    provider: 'x',
    subject: '1',
    createdAt: 1,
  });
  await latchkey(first.env, ['export', 'backup']);
  const file = join(first.env.DATA_DIR, 'backup');
  expect([
    statSync(file).mode & 0o777,
    (await latchkey(first.env, ['export', 'backup'])).code,
  ]).toEqual([0o600, 1]);

  const middle = {
    ...(await createDatabase(null)),
    AUTH_SECRET: 'another secret that is of a good length',
  };
  expect(await latchkey(middle, ['import', file])).toMatchObject({ code: 0, stderr: '' });
  const last = await startSite({ APP_URL: first.url }, { clock: first.clock });
  await latchkey(last.env, ['import', 'again'], {
    again: (await latchkey(middle, ['export'])).stdout,
  });
  expect(JSON.parse((await latchkey(last.env, ['export'])).stdout)).toEqual(
    JSON.parse(readFileSync(file)),
  );

  for (const [method, code] of [
    ['totp', nextCode()],
    ['recovery', recoveryCodes[0]],
  ]) {
    const { challenge } = (await last.browser().post('/login', login)).body;
    expect((await last.browser().post('/mfa/verify', { challenge, method, code })).is).toBe(
      '200 signed_in',
    );
  }
  expect((await passkey.logIn({}, last.browser())).is).toBe('200 signed_in');
  expect((await last.browser().post('/verify', { token: key })).is).toBe('200');
});
