/** Everything that is recorded about an account, with the words that describe it to a person. */
export const EVENTS = {
  'user.created': 'Account created',
  'session.created': 'Signed in',
  'session.ended': 'Signed out',
  'session.ended_all': 'Signed out everywhere',
  'session.replayed': 'Session ended because an old token was used again',
  'login.failed': 'Failed sign-in',
  'password.reset': 'Password reset',
  'mfa.enabled': 'Second step added',
  'mfa.disabled': 'Second step removed',
  'mfa.failed': 'Wrong second step',
  'recovery_codes.replaced': 'Recovery codes replaced',
  'recovery_codes.used': 'Recovery code used',
} as const;

export type EventType = keyof typeof EVENTS;
