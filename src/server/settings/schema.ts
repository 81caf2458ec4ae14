/** Every setting, with its default and what it does. */
import * as z from 'zod';
import {
  EVENT_DEFAULT_RETENTION_DAYS,
  PASSWORD_DEFAULT_MIN_CHARS,
  PASSWORD_LOWEST_MIN_CHARS,
  SECRET_MIN_CHARS,
} from '../../contract/limits.ts';
import { isLoopback } from '../../verify/credentials.ts';
import { country, flag, listOf, oneOf, origin, urlWith, wholeNumber } from './values.ts';

function isSafeForCookies(url: string): boolean {
  return url.startsWith('https:') || isLoopback(new URL(url).hostname);
}

export const coreSettings = z.object({
  AUTH_SECRET: listOf(
    z.string().min(SECRET_MIN_CHARS, `must be at least ${SECRET_MIN_CHARS} characters`),
  )
    .optional()
    .describe(
      'Encrypts keys and codes. A comma-separated list, newest first. Made for you locally.',
    ),
  MONGODB_URI: z
    .string()
    .regex(/^mongodb(\+srv)?:\/\/\S+$/, 'must start with mongodb:// or mongodb+srv://')
    .refine((uri) => !/<.*>/.test(uri), 'still holds a <placeholder>')
    .optional()
    .describe('The database. Required on Netlify and Vercel; elsewhere SQLite stands in.'),
  APP_URL: origin
    .refine(isSafeForCookies, 'must use https, except on localhost')
    .optional()
    .describe("The site's address, used in links and as the issuer. The host's own by default."),
  APP_NAME: z.string().prefault('Latchkey').describe('The name in pages and messages.'),
  PASSWORD_MIN_LENGTH: wholeNumber(PASSWORD_LOWEST_MIN_CHARS, 64)
    .prefault(String(PASSWORD_DEFAULT_MIN_CHARS))
    .describe('The shortest new password, from 8 to 64.'),
  PASSWORD_HASH: oneOf('argon2id', 'bcrypt')
    .prefault('argon2id')
    .describe('The scheme for new hashes: `argon2id` or `bcrypt`.'),
  PWNED_PASSWORDS: flag
    .optional()
    .describe('Refuses breached passwords through Pwned Passwords. On, except in local mode.'),
  PHONE_DEFAULT_COUNTRY: country
    .optional()
    .describe('The country, such as `GB`, of a number typed without its country code.'),
  EVENT_RETENTION_DAYS: wholeNumber(1, 3650)
    .prefault(String(EVENT_DEFAULT_RETENTION_DAYS))
    .describe('How long security events are kept.'),
  LOG_LEVEL: oneOf('info', 'warn', 'error')
    .optional()
    .describe('`info` logs every request, and is the default except in local mode (`warn`).'),
});

export const nodeServerSettings = z.object({
  PORT: wholeNumber(1, 65535).prefault('8888').describe('The port of the Node server.'),
  HOST: z
    .string()
    .prefault('127.0.0.1')
    .describe('The interface of `npm run serve`. Local mode always uses loopback.'),
  DATA_DIR: z
    .string()
    .prefault('.data')
    .describe('Holds the SQLite file and, in local mode, the secret and the inbox.'),
  TRUST_PROXY: flag
    .prefault('0')
    .describe('Takes the client address from the last entry of `X-Forwarded-For`.'),
});

export const mailSettings = z.object({
  MAIL_FROM: z
    .string()
    .regex(/^([^<>\r\n]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/, 'must be an email address')
    .optional()
    .describe('The sender: `auth@example.com` or `Example <auth@example.com>`.'),
  SMTP_URL: urlWith(/^smtps?:\/\/./i, 'smtps://user:password@host:465')
    .optional()
    .describe('`smtps://user:password@host:465`, or `smtp://…:587`, which requires STARTTLS.'),
});

export const settingsSchema = z.object({
  ...coreSettings.shape,
  ...nodeServerSettings.shape,
  ...mailSettings.shape,
});
