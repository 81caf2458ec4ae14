import { type ReactNode, useState } from 'react';
import { Button } from './button.tsx';

export function CopyButton({ text, label = 'Copy' }: { text: string; label?: string }): ReactNode {
  const [said, setSaid] = useState<string>();

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setSaid('Copied');
    } catch {
      setSaid('Select it and copy by hand');
    }
  }

  return (
    <Button aria-live="polite" onClick={copy} onBlur={() => setSaid(undefined)}>
      {said ?? label}
    </Button>
  );
}
