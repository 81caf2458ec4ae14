import type * as z from 'zod';
import type * as bodies from '../contract/account.ts';
import type { AccountEvent, Session, WaysIn } from '../contract/account.ts';
import type { CodeSent, MfaMethod, Outcome, RecoveryCodes } from '../contract/replies.ts';
import type { Answer } from '../contract/requests.ts';
import type { Client } from './client.ts';
import { changeUser, postStep } from './steps.ts';

type Body<Name extends keyof typeof bodies> = z.input<(typeof bodies)[Name]>;

export interface AccountActions {
  startPasswordless(body: Body<'passwordlessBody'>): Promise<CodeSent>;
  verifyPasswordless(body: Answer): Promise<Outcome>;
  updateProfile(body: Body<'profileBody'>): Promise<void>;
  changePassword(body: Body<'passwordBody'>): Promise<void>;
  changeContact(body: Body<'contactBody'>): Promise<CodeSent>;
  verifyContact(body: Body<'contactVerifyBody'>): Promise<void>;
  removeContact(kind: 'email' | 'phone'): Promise<void>;
  getWaysIn(): Promise<WaysIn>;
  sendMfaCode(body: Body<'mfaSendBody'>): Promise<CodeSent>;
  addFactor(factor: 'email' | 'sms' | 'passkey'): Promise<RecoveryCodes>;
  preferFactor(method: MfaMethod): Promise<void>;
  listSessions(): Promise<{ sessions: Session[] }>;
  endSession(id: string): Promise<void>;
  endOtherSessions(): Promise<void>;
  listActivity(): Promise<{ events: AccountEvent[] }>;
  exportData(): Promise<object>;
  deleteAccount(): Promise<void>;
}

export function createAccountActions(client: Client): AccountActions {
  const { request } = client;
  return {
    startPasswordless: (body) => request('POST', '/passwordless', body),
    verifyPasswordless: (body) => postStep(client, '/passwordless/verify', body),
    updateProfile: (body) => changeUser(client, request('PATCH', '/me', body)),
    changePassword: (body) => request('POST', '/me/password', body),
    changeContact: (body) => request('POST', '/me/contact', body),
    verifyContact: (body) => changeUser(client, request('POST', '/me/contact/verify', body)),
    removeContact: (kind) => changeUser(client, request('DELETE', `/me/contact/${kind}`)),
    getWaysIn: () => request('GET', '/me/ways-in'),
    sendMfaCode: (body) => request('POST', '/mfa/send', body),
    addFactor: (factor) => changeUser(client, request('PUT', `/mfa/${factor}`)),
    preferFactor: (method) => request('PUT', '/mfa/preferred', { method }),
    listSessions: () => request('GET', '/sessions'),
    endSession: (id) => request('DELETE', `/sessions/${id}`),
    endOtherSessions: () => request('DELETE', '/sessions'),
    listActivity: () => request('GET', '/me/activity'),
    exportData: () => request('GET', '/me/export'),
    async deleteAccount() {
      await request('DELETE', '/me');
      client.setUser(null);
    },
  };
}
