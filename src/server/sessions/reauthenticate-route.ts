import { outcome } from '../../contract/replies.ts';
import { reauthenticateBody } from '../../contract/requests.ts';
import { route } from '../http/route.ts';
import { requireOwnPassword } from '../passwords/login.ts';
import { requireSession } from './guards.ts';
import { signIn } from './sign-in.ts';

export const reauthenticateRoute = route({
  method: 'POST',
  path: '/reauthenticate',
  summary: 'Prove who you are again. A new session replaces this one',
  guard: requireSession,
  input: reauthenticateBody,
  reply: outcome,
  async handle(ctx, { password }, { user, session }) {
    await requireOwnPassword(ctx, user, password, 'password');
    return signIn(ctx, { user, amr: ['pwd'], replaces: session.id });
  },
});
