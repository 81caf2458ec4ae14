import type { ReactNode } from 'react';
import { Icon, type IconName } from '../components/icon.tsx';
import { Brand } from './brand.tsx';
import { Heading } from './heading.tsx';

interface CardProps {
  icon?: IconName;
  title: string;
  lead?: ReactNode;
  footer?: ReactNode;
  children?: ReactNode;
}

/** The frame of every page that is not behind the sign-in. */
export function Card({ icon, title, lead, footer, children }: CardProps): ReactNode {
  return (
    <div className="stage">
      <header>
        <Brand />
      </header>
      <main className="card">
        <div className="card-body">
          {icon && (
            <span className="card-icon">
              <Icon name={icon} />
            </span>
          )}
          <Heading title={title} lead={lead} />
          {children}
        </div>
        {footer && <p className="card-footer">{footer}</p>}
      </main>
    </div>
  );
}
