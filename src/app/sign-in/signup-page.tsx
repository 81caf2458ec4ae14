import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useAuth } from '../../react/index.ts';
import { Field } from '../components/field.tsx';
import { Form, type Values } from '../components/form.tsx';
import { NewPasswordField } from '../components/password-field.tsx';
import { useWhoInput } from '../components/who-field.tsx';
import { Card } from '../layout/card.tsx';
import { useConfig } from '../state/config.tsx';
import { useFlow } from './flow.ts';
import { withNext } from './next.ts';
import { OtherWays } from './other-ways.tsx';

export function SignupPage(): ReactNode {
  const { signup } = useAuth();
  const { next, askForCode } = useFlow();
  const { signup: mode } = useConfig();
  const who = useWhoInput(false);

  async function submit(value: Values): Promise<void> {
    const body = { ...who.toWho(value('email')), password: value('password'), name: value('name') };
    askForCode(await signup(body), 'signup', value('email'));
  }

  if (mode !== 'open') {
    const lead =
      mode === 'invite'
        ? 'Accounts here are by invitation. Use the link in yours.'
        : 'No new accounts are being made.';
    return (
      <Card
        title="Sign-up is not open"
        lead={lead}
        footer={<Link to={withNext('/login', next)}>Sign in</Link>}
      />
    );
  }
  return (
    <Card
      title="Create your account"
      lead="We will send you a code to confirm it."
      footer={
        <>
          Already have an account? <Link to={withNext('/login', next)}>Sign in</Link>
        </>
      }
    >
      <Form submit="Create account" onSubmit={submit}>
        <Field name="name" label="Name (optional)" autoComplete="name" autoFocus />
        {who.field}
        <NewPasswordField />
      </Form>
      <OtherWays signingUp />
    </Card>
  );
}
