import type { ReactNode } from 'react';
import type { AccountEvent } from '../../contract/account.ts';
import { Row } from '../components/section.tsx';
import { Time } from '../components/time.tsx';

type Client = Pick<AccountEvent, 'browser' | 'system'>;

export function nameDevice({ browser, system }: Client): string | undefined {
  return [browser, system].filter(Boolean).join(' on ') || undefined;
}

export function EventRow({
  event,
  children,
}: {
  event: AccountEvent;
  children?: ReactNode;
}): ReactNode {
  const facts = [event.actorId && 'By an admin', nameDevice(event), event.ip]
    .filter(Boolean)
    .map((fact) => ` · ${fact}`);
  return (
    <Row
      title={event.description}
      detail={
        <>
          <Time at={event.at} />
          {facts.join('')}
        </>
      }
    >
      {children}
    </Row>
  );
}
