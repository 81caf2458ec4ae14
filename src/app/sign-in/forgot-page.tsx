import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useAuth } from '../../react/index.ts';
import { Form, type Values } from '../components/form.tsx';
import { useWhoInput } from '../components/who-field.tsx';
import { Card } from '../layout/card.tsx';
import { useFlow } from './flow.ts';
import { withNext } from './next.ts';

export function ForgotPage(): ReactNode {
  const { requestReset } = useAuth();
  const { next, askForCode } = useFlow();
  const who = useWhoInput(true, { autoFocus: true });

  async function submit(value: Values): Promise<void> {
    askForCode(await requestReset(who.toWho(value('email'))), 'reset', value('email'));
  }

  return (
    <Card
      icon="key"
      title="Reset your password"
      lead="We will send you a code with which to choose a new one."
      footer={<Link to={withNext('/login', next)}>Back to sign in</Link>}
    >
      <Form submit="Send code" onSubmit={submit}>
        {who.field}
      </Form>
    </Card>
  );
}
