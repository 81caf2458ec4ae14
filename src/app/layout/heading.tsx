import { type ReactNode, useEffect, useRef } from 'react';
import { useConfig } from '../state/config.tsx';

/** A page's heading and title. It takes the focus if nothing has, so the new page is announced. */
export function Heading({ title, lead }: { title: string; lead?: ReactNode }): ReactNode {
  const { appName } = useConfig();
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · ${appName}`;
    if (!document.activeElement?.matches('input')) heading.current?.focus({ preventScroll: true });
  }, [title, appName]);

  return (
    <div className="heading">
      <h1 ref={heading} tabIndex={-1}>
        {title}
      </h1>
      {lead && <p className="muted">{lead}</p>}
    </div>
  );
}
