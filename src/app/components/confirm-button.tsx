import type { ReactNode } from 'react';
import type { ButtonProps } from './button.tsx';
import { FormButton } from './form-button.tsx';

interface ConfirmButtonProps {
  look?: ButtonProps['look'];
  question: string;
  consequence: string;
  action(): Promise<unknown>;
  children: string;
}

/** A button for something that cannot be undone. It asks first. */
export function ConfirmButton({
  look,
  question,
  consequence,
  action,
  children,
}: ConfirmButtonProps): ReactNode {
  return (
    <FormButton
      label={children}
      look={look}
      title={question}
      submitLook="danger"
      onSubmit={() => action()}
    >
      <p className="muted">{consequence}</p>
    </FormButton>
  );
}
