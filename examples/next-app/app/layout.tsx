import type { ReactNode } from 'react';
import { Header } from './header';
import './styles.css';

export const metadata = { title: 'Clubhouse' };

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <Header />
        <main>{children}</main>
      </body>
    </html>
  );
}
