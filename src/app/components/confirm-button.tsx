import { type ReactNode, useState } from 'react';
import { Button, type ButtonProps } from './button.tsx';
import { Dialog } from './dialog.tsx';
import { Form } from './form.tsx';

interface ConfirmButtonProps extends ButtonProps {
  question: string;
  consequence: string;
  action(): Promise<unknown>;
  children: string;
}

/** A button for something that cannot be undone. It asks first. */
export function ConfirmButton({
  question,
  consequence,
  action,
  ...button
}: ConfirmButtonProps): ReactNode {
  const [asking, setAsking] = useState(false);
  const close = (): void => setAsking(false);
  return (
    <>
      <Button {...button} onClick={() => setAsking(true)} />
      {asking && (
        <Dialog title={question} onClose={close}>
          <Form
            submit={button.children}
            look="danger"
            onSubmit={() => action().then(close)}
            onCancel={close}
          >
            <p className="muted">{consequence}</p>
          </Form>
        </Dialog>
      )}
    </>
  );
}
