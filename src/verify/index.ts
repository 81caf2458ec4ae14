/** `latchkey/verify`: token checking for any service. It loads no database or mail code. */
export { AuthError } from '../contract/errors.ts';
export type { Claims } from './access-token.ts';
export type { Caller, Requirements } from './requirements.ts';
export { createVerifier, type Verifier, type VerifierOptions } from './verifier.ts';
