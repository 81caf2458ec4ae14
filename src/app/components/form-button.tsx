import { type ReactNode, useState } from 'react';
import { Button, type ButtonProps } from './button.tsx';
import { Dialog } from './dialog.tsx';
import { Form, type Values } from './form.tsx';

interface FormButtonProps {
  label: string;
  look?: ButtonProps['look'];
  title: string;
  /** The label of the submit button, where it differs from `label`. */
  submit?: string;
  submitLook?: ButtonProps['look'];
  onSubmit(value: Values, data: FormData): Promise<unknown>;
  children: ReactNode;
}

/** A button that opens a form in a dialog, which closes once the form has worked. */
export function FormButton({
  label,
  look,
  title,
  submit = label,
  submitLook,
  onSubmit,
  children,
}: FormButtonProps): ReactNode {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button look={look} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && (
        <Dialog title={title} onClose={close}>
          <Form
            submit={submit}
            look={submitLook}
            onSubmit={(value, data) => onSubmit(value, data).then(close)}
            onCancel={close}
          >
            {children}
          </Form>
        </Dialog>
      )}
    </>
  );
}
