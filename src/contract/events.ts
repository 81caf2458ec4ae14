/** Everything that is recorded about an account, with the words that describe it to a person. */
export const EVENTS = {
  'user.created': 'Account created',
  'user.updated': 'Profile changed',
  'user.deleted': 'Account deleted',
  'user.exported': 'Data downloaded',
  'contact.changed': 'Email or phone changed',
  'contact.removed': 'Email or phone removed',
  'session.created': 'Signed in',
  'session.new_device': 'Signed in from a new device',
  'session.ended_others': 'Signed out of other devices',
  'session.ended': 'Signed out',
  'session.ended_all': 'Signed out everywhere',
  'session.replayed': 'Session ended because an old token was used again',
  'login.failed': 'Failed sign-in',
  'password.reset': 'Password reset',
  'password.changed': 'Password changed',
  'passkey.added': 'Passkey added',
  'passkey.removed': 'Passkey removed',
  'identity.linked': 'Account linked',
  'identity.unlinked': 'Account unlinked',
  'mfa.enabled': 'Second step added',
  'mfa.disabled': 'Second step removed',
  'mfa.failed': 'Wrong second step',
  'recovery_codes.replaced': 'Recovery codes replaced',
  'recovery_codes.used': 'Recovery code used',
} as const;

export type EventType = keyof typeof EVENTS;
