import { userReply } from '../../contract/replies.ts';
import { route } from '../http/route.ts';
import { requireSession } from '../sessions/guards.ts';
import { presentUser } from './present.ts';

export const meRoute = route({
  method: 'GET',
  path: '/me',
  summary: 'The signed-in user',
  guard: requireSession,
  reply: userReply,
  handle: async (_ctx, _input, { user }) => ({ user: presentUser(user) }),
});
