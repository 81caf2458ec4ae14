/** The protected example. Your own routes can go here too. */
import * as z from 'zod';
import { route } from './http/route.ts';
import { requireUser } from './sessions/require-user.ts';

export const helloRoutes = [
  route({
    method: 'GET',
    path: '/api/hello',
    summary: 'A protected example',
    guard: ({ request }) => requireUser(request),
    reply: z.object({ message: z.string(), userId: z.string() }),
    async handle(_ctx, _input, { userId }) {
      return { message: 'Hello from a protected function.', userId };
    },
  }),
];
