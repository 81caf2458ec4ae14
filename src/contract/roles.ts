/** A role is a set of scopes. Add yours here. */
export const ROLES: Record<string, readonly string[]> = {
  user: ['profile'],
  admin: ['admin', 'otp'],
};

/** What a new account gets. */
export const DEFAULT_ROLES: readonly string[] = ['user'];

/** Every scope that these roles grant. A role that is no longer declared grants none. */
export function scopesOf(roles: readonly string[]): string[] {
  const declared = Object.entries(ROLES).filter(([role]) => roles.includes(role));
  return [...new Set(declared.flatMap(([, scopes]) => scopes))];
}

/** The roles all of whose scopes are among these. */
export function rolesWithin(roles: readonly string[], scopes: readonly string[]): string[] {
  return roles.filter((role) => {
    const granted = scopesOf([role]);
    return granted.length > 0 && granted.every((scope) => scopes.includes(scope));
  });
}
