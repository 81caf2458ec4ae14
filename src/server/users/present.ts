import type { User } from '../../contract/replies.ts';
import { hasSecondFactor } from '../mfa/methods.ts';
import type { UserDoc } from '../store/documents.ts';

/** A user as clients see them. */
export function presentUser(user: UserDoc): User {
  return {
    id: user.id,
    email: user.email ?? null,
    phone: user.phone ?? null,
    username: user.username ?? null,
    name: user.name ?? null,
    roles: user.roles,
    metadata: JSON.parse(user.metadata ?? '{}'),
    mfa: hasSecondFactor(user),
    createdAt: new Date(user.createdAt).toISOString(),
  };
}
