import './theme/tokens.css';
import './theme/base.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { App } from './app/app';
import { listenForCommands } from './commands/registry';
import { Boundary } from './controls/boundary';
import { queryClient } from './service/calls';
import { keepFresh } from './service/freshness';

keepFresh();
listenForCommands();

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <QueryClientProvider client={queryClient}>
      <Boundary>
        <App />
      </Boundary>
    </QueryClientProvider>,
  );
}
