import { type ComponentProps, type ReactNode, useId } from 'react';
import { useFieldError } from './form.tsx';

export interface FieldProps extends ComponentProps<'input'> {
  name: string;
  label: string;
  hint?: string;
  /** Other names under which the server may report this input. */
  aliases?: string[];
  /** Shown at the end of the label's line. */
  aside?: ReactNode;
  /** Shown inside the input, at its end. */
  adornment?: ReactNode;
}

/** An input with its label, hint and error, tied together for screen readers. */
export function Field({
  label,
  hint,
  aliases = [],
  aside,
  adornment,
  ...input
}: FieldProps): ReactNode {
  const id = useId();
  const error = useFieldError([input.name, ...aliases]);
  const note = error ?? hint;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="field-input">
        <input id={id} aria-invalid={!!error} aria-describedby={note && `${id}-note`} {...input} />
        {adornment}
      </div>
      {note && (
        <p
          key={note}
          id={`${id}-note`}
          className={error ? 'field-error' : 'hint'}
          role={error && 'alert'}
        >
          {note}
        </p>
      )}
      {/* Last in the markup, so that Tab goes from one input straight to the next. */}
      {aside && <div className="field-aside">{aside}</div>}
    </div>
  );
}

/** For addresses, codes and the like, which a phone's keyboard must not correct. */
export const VERBATIM = { autoCapitalize: 'none', autoCorrect: 'off', spellCheck: false } as const;

/** Takes a typed, pasted or autofilled one-time code. The server drops spaces and dashes. */
export function CodeField(props: Partial<FieldProps>): ReactNode {
  return (
    <Field
      name="code"
      label="Code"
      className="code-input"
      inputMode="numeric"
      autoComplete="one-time-code"
      required
      autoFocus
      {...VERBATIM}
      {...props}
    />
  );
}
