import { type ReactNode, useState } from 'react';
import type { MfaRequired, Outcome } from '../../contract/replies.ts';
import { useAuth } from '../../react/index.ts';
import { Form } from '../components/form.tsx';
import { AccountHint, PasswordField } from '../components/password-field.tsx';
import { SecondStep } from '../sign-in/second-step.tsx';

export function ProveYourself({
  onDone,
  onCancel,
}: {
  onDone(): void;
  onCancel(): void;
}): ReactNode {
  const { user, reauthenticate } = useAuth();
  const [secondStep, setSecondStep] = useState<MfaRequired>();

  function follow(outcome: Outcome): void {
    if (outcome.status === 'mfa_required') setSecondStep(outcome);
    else onDone();
  }

  if (secondStep) return <SecondStep step={secondStep} onDone={follow} />;
  return (
    <Form
      submit="Confirm"
      onCancel={onCancel}
      onSubmit={async (value) => follow(await reauthenticate({ password: value('password') }))}
    >
      <AccountHint account={user?.email ?? user?.phone} />
      <PasswordField autoFocus />
    </Form>
  );
}
