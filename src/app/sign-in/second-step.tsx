import { type ReactNode, useState } from 'react';
import type { MfaMethod, MfaRequired, Outcome } from '../../contract/replies.ts';
import { useAuth } from '../../react/index.ts';
import { Button } from '../components/button.tsx';
import { CodeField } from '../components/field.tsx';
import { Form } from '../components/form.tsx';

const SWITCH_TO: Record<MfaMethod, string> = {
  totp: 'Use your authenticator app',
  passkey: 'Use a passkey',
  email: 'Get a code by email',
  sms: 'Get a code by phone',
  recovery: 'Use a recovery code',
};

interface SecondStepProps {
  step: MfaRequired;
  onDone(outcome: Outcome): void;
}

function MethodForm({ step, onDone, method }: SecondStepProps & { method: MfaMethod }): ReactNode {
  const { verifyMfa } = useAuth();
  const { challenge } = step;
  return (
    <Form
      submit="Verify"
      onSubmit={async (value) =>
        onDone(await verifyMfa({ challenge, method, code: value('code') }))
      }
    >
      {method === 'recovery' ? (
        <CodeField
          label="Recovery code"
          hint="Each one works once."
          className="mono"
          inputMode="text"
          autoComplete="off"
        />
      ) : (
        <CodeField hint="The six digits in your authenticator app." />
      )}
    </Form>
  );
}

/** Asks for a second factor, and offers the others that the user has. */
export function SecondStep({ step, onDone }: SecondStepProps): ReactNode {
  const [method = 'recovery', setMethod] = useState(step.methods[0]);
  return (
    <>
      <MethodForm key={method} step={step} method={method} onDone={onDone} />
      <div className="alternatives">
        {step.methods
          .filter((other) => other !== method)
          .map((other) => (
            <Button key={other} look="link" onClick={() => setMethod(other)}>
              {SWITCH_TO[other]}
            </Button>
          ))}
      </div>
    </>
  );
}
