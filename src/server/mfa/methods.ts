import type { MfaMethod } from '../../contract/replies.ts';
import type { UserDoc } from '../store/documents.ts';

/** The second factors that a user has turned on. Recovery codes only stand in for these. */
export function listFactors(user: UserDoc): MfaMethod[] {
  return user.totpSecret ? ['totp'] : [];
}

export function hasSecondFactor(user: UserDoc): boolean {
  return listFactors(user).length > 0;
}

/** What can finish a sign-in. */
export function listMethods(user: UserDoc): MfaMethod[] {
  return [...listFactors(user), ...(user.recoveryCodes?.length ? ['recovery' as const] : [])];
}
