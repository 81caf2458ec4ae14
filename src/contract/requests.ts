/** The bodies of the core routes. */
import * as z from 'zod';
import { code, email, name, password, phone, secret, username } from './fields.ts';
import { channel, mfaMethod } from './replies.ts';

/** Names an account. The server requires exactly one of the three. */
export const who = z.object({
  email: email.optional(),
  phone: phone.optional(),
  username: username.optional(),
});

/** Answers a message: `challenge` with `code`, or the link's `token`. */
export const answer = z.object({
  challenge: secret.optional(),
  code: code.optional(),
  token: secret.optional(),
});

export const signupBody = who.extend({ password, name: name.optional() });
export const signupVerifyBody = answer.extend({ password: password.optional() });
export const resendBody = z.object({ challenge: secret, channel: channel.optional() });
export const loginBody = who.extend({ password });
export const refreshBody = z.object({ refreshToken: secret.optional() });
export const logoutBody = refreshBody.extend({ everywhere: z.boolean().optional() });
export const verifyBody = z.object({ token: secret.optional() });
export const resetBody = who;
export const resetConfirmBody = answer.extend({ password });
export const totpConfirmBody = z.object({ code });
export const mfaVerifyBody = z.object({ challenge: secret, method: mfaMethod, code });
export const reauthenticateBody = z.object({ password });

export type Who = z.infer<typeof who>;
export type Answer = z.infer<typeof answer>;
