/** What is stored. Times are milliseconds since 1970. An empty field is left out, never null. */
import type { EventType } from '../../contract/events.ts';
import type { Channel, MfaMethod } from '../../contract/replies.ts';

/** A user's mailbox, or their phone however it is reached. */
export type Inbox = 'email' | 'sms';

export interface UserDoc {
  id: string;
  createdAt: number;
  /** An address or number is stored only once it is proved. */
  email?: string;
  phone?: string;
  username?: string;
  name?: string;
  roles: string[];
  /** JSON text, so that no key of it means anything to a database. */
  metadata?: string;
  passwordHash?: string;
  disabledAt?: number;

  /** Sessions, half-finished sign-ins and reset links from a lower version are dead. */
  sessionVersion: number;
  /** Access tokens from a lower version are void. */
  tokenVersion: number;
  /** When `tokenVersion` last rose. The revocation feed reads this. */
  voidedAt?: number;

  totpSecret?: string;
  /** Which `AUTH_SECRET` sealed `totpSecret`. */
  totpSealedBy?: string;
  /** The last time step used. Only a later one is accepted. */
  totpStep?: number;
  /** Digests of the unused recovery codes. */
  recoveryCodes?: string[];
}

export interface SessionDoc {
  id: string;
  userId: string;
  sessionVersion: number;
  amr: string[];
  createdAt: number;
  /** The number of the newest refresh token, and when it was issued. */
  generation: number;
  rotatedAt: number;
  ip?: string;
  userAgent?: string;
  /** An ended session stays until its last token has expired. The revocation feed reads this. */
  endedAt?: number;
  expiresAt: number;
}

/** A message's code and link, and what its sending has used up. */
export interface Delivery {
  to: string;
  channel: Channel;
  /** The code and the link's token, encrypted, so that a resend repeats them. */
  sealed: string;
  linkDigest?: string;
  /** A reset link outlives its code. */
  codeExpiresAt: number;
  /** Every inbox that the code went to. None of them can then be the second factor. */
  inboxes: Inbox[];
  /** It hides whether an account exists: it acts like any other, but nothing can answer it. */
  dud: boolean;
  /** Whose throttles it counts against. */
  counterKey: string;
  resends: number;
  sentAt: number;
}

/** What each kind of challenge remembers. */
export interface Purposes {
  signup: { passwordHash: string; name?: string; newUserId: string };
  reset: Record<string, never>;
  mfa: { amr: string[]; methods: MfaMethod[]; replaces?: string };
  totp_setup: { sealedSecret: string };
}

export type Purpose = keyof Purposes;

export interface ChallengeDoc<P extends Purpose = Purpose> extends Partial<Delivery> {
  /** The digest of the challenge, which only the client holds. */
  id: string;
  purpose: P;
  userId?: string;
  /** The user's `sessionVersion` when it was opened. */
  sessionVersion?: number;
  data: Purposes[P];
  tries: number;
  expiresAt: number;
}

export interface KeyDoc {
  /** Its place in the succession of keys. Racing instances pick the same one, and one wins. */
  id: string;
  kid: string;
  /** The public key's modulus and exponent. */
  n: string;
  e: string;
  sealedPrivateKey: string;
  signsFrom: number;
}

export interface CounterDoc {
  id: string;
  count: number;
  expiresAt: number;
}

export interface EventDoc {
  id: string;
  type: EventType;
  at: number;
  userId?: string;
  detail?: string;
  ip?: string;
  userAgent?: string;
  expiresAt: number;
}

export interface Documents {
  users: UserDoc;
  sessions: SessionDoc;
  challenges: ChallengeDoc;
  keys: KeyDoc;
  counters: CounterDoc;
  events: EventDoc;
}
