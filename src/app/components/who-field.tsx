import type { ReactNode } from 'react';
import type { Who } from '../../contract/requests.ts';
import { useConfig } from '../state/config.tsx';
import { Field, type FieldProps, VERBATIM } from './field.tsx';

export interface WhoInput {
  /** Sorts what was typed into an address, a number or a username. */
  toWho(typed: string): Who;
  field: ReactNode;
}

/** One input for whichever identifiers are on. */
export function useWhoInput(allowUsername: boolean, props: Partial<FieldProps> = {}): WhoInput {
  const { channels, methods } = useConfig();
  const phone = channels.some((channel) => channel !== 'email');
  const username = allowUsername && methods.includes('username');
  const kinds = ['Email', phone && 'phone', username && 'username'].filter(Boolean);
  const label = kinds.join(', ').replace(/, (\w+)$/, ' or $1');

  function toWho(typed: string): Who {
    const text = typed.normalize('NFKC').trim();
    if (phone && /^(tel:)?[^\p{L}@]*\p{Nd}[^\p{L}@]*$/u.test(text)) return { phone: typed };
    return username && text && !text.includes('@', 1) ? { username: typed } : { email: typed };
  }

  const field = (
    <Field
      name="email"
      aliases={['phone', 'username']}
      label={label}
      inputMode="email"
      autoComplete="username"
      required
      {...VERBATIM}
      {...props}
    />
  );
  return { toWho, field };
}
