import { type ComponentProps, type ReactNode, useId } from 'react';

interface ChoicesProps {
  legend: string;
  name: string;
  options: string[];
  chosen?: readonly string[];
}

/** Checkboxes. Read them with `listChosen`. */
export function Choices({ legend, name, options, chosen = [] }: ChoicesProps): ReactNode {
  return (
    <fieldset className="choices">
      <legend>{legend}</legend>
      {options.map((option) => (
        <label key={option}>
          <input
            type="checkbox"
            name={name}
            value={option}
            defaultChecked={chosen.includes(option)}
          />{' '}
          {option}
        </label>
      ))}
    </fieldset>
  );
}

export function listChosen(data: FormData, name: string): string[] {
  return data.getAll(name).map(String);
}

interface SelectProps extends ComponentProps<'select'> {
  label: string;
  /** Each value with its text. */
  options: [string, string][];
}

export function Select({ label, options, ...select }: SelectProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} {...select}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}
